using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;
using MarkovPolytope.Codes;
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

    protected override void ProcessRecord() => Export(InputObject, "Export the picture", extension =>
        {
            Func<string> draw = DrawingIn(PictureFormat.Of(extension));
            return AsText(writer => writer.Write(draw()));
        });

    private Func<string> DrawingIn(PictureFormat format) =>
        ScriptValues.Unwrap(InputObject) switch
        {
            MarkovSolution solution when Steps => Plotting(format, solution.Problem, () => solution),
            MarkovProblem problem => Plotting(format, problem, () => ChainSolver.Solve(problem, null, Cancellation)),
            _ when Steps => throw FormatErrors.NotDrawable.With(
                $"-Steps needs a solution from Find-MinCostChain, or a problem."
            ),
            LosslessCode code => () => format.Trees(CodeFamily.Of(code).PictureOf(code)),
            MarkovChain chain => () => format.Chain(ChainPicture.Of(chain)),
            var other => throw FormatErrors.NotDrawable.With(
                $"A code, a problem, a solution or a chain can be drawn, but not a {PSObject.AsPSObject(other).TypeNames[0]}."
            ),
        };

    private Func<string> Plotting(PictureFormat format, MarkovProblem problem, Func<MarkovSolution> solve)
    {
        Func<ProblemPicture, string> plot = format.RequirePlot();
        ProblemPicture.RequireDrawable(problem);
        return () => plot(ProblemPicture.Of(solve(), Steps, Cancellation));
    }
}
