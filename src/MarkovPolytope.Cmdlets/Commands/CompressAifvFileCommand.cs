using System.IO.Compression;
using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Compression;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Compress, "AifvFile", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AifvFileResult))]
public sealed class CompressAifvFileCommand : TranscodingCmdlet
{
    [Parameter]
    public CompressionLevel CompressionLevel { get; set; }

    [Parameter]
    [Revived]
    [ValidateNotNull]
    public AifvCode? Code { get; set; }

    [Parameter]
    [WholeNumber]
    public int? TreeCount { get; set; }

    private protected override bool Compresses => true;

    private protected override string DefaultName(string sourceName) => sourceName + Extension;

    private protected override Stream Wrap(Stream compressed) =>
        new AifvStream(
            compressed,
            new AifvCompressionOptions
            {
                CompressionLevel = CompressionLevel,
                Code = Code,
                TreeCount = TreeCount,
                Cancellation = Cancellation,
            },
            leaveOpen: true
        );
}
