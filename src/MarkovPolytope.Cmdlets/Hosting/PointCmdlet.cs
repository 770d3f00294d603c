using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Families;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that looks at the polytope of a problem, or of the problem that a code solves, over a point x.</summary>
public abstract class PointCmdlet : MarkovCmdlet
{
    private protected PointCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Problem))]
    [Revived]
    public MarkovProblem? Problem { get; set; }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Code))]
    [Revived]
    public LosslessCode? Code { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Problem))]
    [Parameter(Position = 1, ParameterSetName = nameof(Code))]
    [AllowEmptyCollection]
    [InvariantNumber]
    public double[]? X { get; set; }

    protected override void ProcessRecord() =>
        Attempt((object?)Code ?? Problem, () =>
            WriteObject(
                Code is null ? Look(Problem!, X!) : Look(CodeFamily.Of(Code).ProblemOf(Code), X ?? [.. Code.Point.X])
            )
        );

    private protected abstract object Look(MarkovProblem problem, double[] x);
}
