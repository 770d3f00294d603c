using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Export, "MarkovProblem", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportMarkovProblemCommand : ExportCmdlet
{
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Revived]
    public MarkovProblem Problem { get; set; } = null!;

    protected override void ProcessRecord() =>
        Export(Problem, "Export the problem", () => Files.Write(Problem, WantsJson, Cancellation));
}
