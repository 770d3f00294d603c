using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsDiagnostic.Test, "SeparationOracle", DefaultParameterSetName = nameof(Problem))]
[OutputType(typeof(Separation))]
public sealed class TestSeparationOracleCommand : PointCmdlet
{
    [Parameter(Mandatory = true, Position = 2)]
    [InvariantNumber]
    public double Y { get; set; }

    private protected override object Look(MarkovProblem problem, double[] x) =>
        Polytope.Separate(problem, x, Y, Cancellation);
}
