using System.Management.Automation;
using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsData.Export, "MarkovPicture", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportMarkovPictureCommand : ExportCmdlet
{
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [Revived]
    public object InputObject { get; set; } = "";

    [Parameter]
    public SwitchParameter Steps { get; set; }

    protected override void ProcessRecord() => Export(InputObject, "Export the picture", () => Encoding.UTF8.GetBytes(
                ScriptValues.Unwrap(InputObject) switch
                {
                    MarkovSolution solution when Steps => ProblemPicture.Draw(solution, showSteps: true, Cancellation),
                    MarkovProblem problem => ProblemPicture.Draw(
                        ChainSolver.Solve(ProblemPicture.RequireDrawable(problem), null, Cancellation),
                        Steps,
                        Cancellation
                    ),
                    _ when Steps => throw FormatErrors.NotDrawable.With(
                        $"-Steps needs a solution from Find-MinCostChain, or a problem."
                    ),
                    AifvCode code => TreeSvg.Draw(AifvPicture.Of(code)),
                    MarkovChain chain => ChainPicture.Draw(chain),
                    var other => throw FormatErrors.NotDrawable.With(
                        $"A code, a problem, a solution or a chain can be drawn, but not a {PSObject.AsPSObject(other).TypeNames[0]}."
                    ),
                }
            ));
}
