using System.IO.Compression;
using System.Management.Automation;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Proofs;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Export, "MarkovProof", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportMarkovProofCommand : ExportCmdlet
{
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public PSObject InputObject { get; set; } = null!;

    protected override void ProcessRecord() => Export(InputObject, "Export the proof", extension =>
        {
            Func<MarkovProof> prove = ProofInput.Prover(InputObject, Cancellation);
            return stream =>
            {
                MarkovProof proof = WithProgress("Export the proof", () => ("Making the certificate", -1), prove);
                if (proof.Caveat is { } caveat)
                {
                    WriteWarning(caveat);
                }

                using Stream? zipped =
                    extension == ".gz" ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true) : null;
                proof.WriteTo(zipped ?? stream);
            };
        });
}
