using System.IO.Compression;
using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Compression;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Expand, "AifvFile", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AifvFileResult))]
public sealed class ExpandAifvFileCommand : TranscodingCmdlet
{
    [Parameter]
    [WholeNumber]
    [ValidateRange(0L, long.MaxValue)]
    public long? MaxOutputLength { get; set; }

    private protected override bool Compresses => false;

    private protected override string DefaultName(string sourceName) =>
        sourceName.EndsWith(Extension, StringComparison.OrdinalIgnoreCase)
        && sourceName[..^Extension.Length] is var stem
        && stem.Trim('.').Length > 0
            ? stem
            : sourceName + ".out";

    private protected override Stream Wrap(Stream compressed) =>
        new AifvStream(compressed, CompressionMode.Decompress, leaveOpen: true) { MaxOutputLength = MaxOutputLength };
}
