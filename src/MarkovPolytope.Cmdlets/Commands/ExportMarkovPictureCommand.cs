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

    [Parameter]
    public SwitchParameter Polytope { get; set; }

    [Parameter]
    public SwitchParameter Diagram { get; set; }

    [Parameter]
    [WholeNumber]
    [ValidateRange(1, DiagramBuilder.MostStates)]
    public int MaxStates { get; set; } = DiagramBuilder.UsualStateCount;

    private bool AsksForPlot => Steps || Polytope;

    protected override void ProcessRecord() => Export(InputObject, "Export the picture", extension =>
        {
            Func<string> draw = DrawingIn(PictureFormat.Of(extension));
            return AsText(writer => writer.Write(draw()));
        });

    /// <summary>A small problem in the paper's form is about its polytope, and a table is about its states.</summary>
    private static bool IsUsuallyPlotted(ListedProblem problem, PictureFormat format) =>
        problem is { TypeCount: 2 or 3, Annotations.UsesTableWords: false } && format.Plot is not null;

    private Func<string> DrawingIn(PictureFormat format) =>
        ScriptValues.Unwrap(InputObject) switch
        {
            _ when Diagram && AsksForPlot => throw FormatErrors.NotDrawable.With(
                $"-Diagram draws states, and -Polytope and -Steps draw a polytope. Give one or the other."
            ),
            MarkovSolution solution when AsksForPlot => Plotting(format, solution.Problem, () => solution),
            ListedProblem listed when Diagram || !(AsksForPlot || IsUsuallyPlotted(listed, format)) => () =>
                Drawn(format, () => DiagramBuilder.Of(listed, MaxStates, Cancellation)),
            MarkovProblem or LosslessCode when Diagram => throw FormatErrors.NotDrawable.With(
                $"-Diagram needs a problem whose states are listed, a solution or a measured chain."
            ),
            MarkovProblem problem => Plotting(format, problem, () => ChainSolver.Solve(problem, null, Cancellation)),
            _ when AsksForPlot => throw FormatErrors.NotDrawable.With(
                $"{(Steps ? "-Steps" : "-Polytope")} needs a solution from Find-MinCostChain, or a problem."
            ),
            LosslessCode code => () => format.Trees(CodeFamily.Of(code).PictureOf(code)),
            MarkovChain chain => () => Drawn(format, () => DiagramBuilder.Of(chain, MaxStates, Cancellation)),
            var other => throw FormatErrors.NotDrawable.With(
                $"A code, a problem, a solution or a chain can be drawn, but not a {PSObject.AsPSObject(other).TypeNames[0]}."
            ),
        };

    private string Drawn(PictureFormat format, Func<StateDiagram> describe)
    {
        const string Activity = "Draw a state diagram";
        StateDiagram diagram = WithProgress(Activity, () => ("Pick the states", -1), describe);
        Array.ForEach(diagram.Omissions, WriteWarning);
        return WithProgress(Activity, () => ("Place the states", -1), () => format.Diagram(diagram, Cancellation));
    }

    private Func<string> Plotting(PictureFormat format, MarkovProblem problem, Func<MarkovSolution> solve)
    {
        Func<ProblemPicture, string> plot = format.RequirePlot();
        ProblemPicture.RequireDrawable(problem);
        return () => plot(ProblemPicture.Of(solve(), Steps, Cancellation));
    }
}
