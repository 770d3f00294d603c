using System.IO.Compression;
using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression;
using MarkovPolytope.Formats.Families;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Compress, "AifvFile", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AifvFileResult))]
public sealed class CompressAifvFileCommand : TranscodingCmdlet
{
    [Parameter]
    public CompressionLevel CompressionLevel { get; set; }

    [Parameter]
    [AifvCodeOnly]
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

/// <summary>Explains why another family's code, or a file, will not do. PowerShell would only fail to convert it.</summary>
file sealed class AifvCodeOnlyAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        object? value = new RevivedAttribute().Transform(engineIntrinsics, inputData);
        return ScriptValues.Unwrap(value) switch
        {
            LosslessCode other and not AifvCode => throw Refusal(
                $"This is {CodeFamily.Of(other).CodeKind.Noun}, which a .aifv file cannot hold. Encode with ConvertTo-AifvEncoded instead."
            ),
            string or FileInfo => throw Refusal(
                "This is the name of a file. If the file holds an AIFV code, use -Code (Import-AifvCode FILE)."
            ),
            _ => value,
        };
    }

    private static ArgumentTransformationMetadataException Refusal(string reason) =>
        new($"Compress-AifvFile takes only AIFV codes, such as New-AifvCode makes. {reason}");
}
