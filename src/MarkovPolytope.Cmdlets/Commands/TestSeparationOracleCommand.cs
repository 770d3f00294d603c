using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsDiagnostic.Test, "SeparationOracle")]
[OutputType(typeof(Separation))]
public sealed class TestSeparationOracleCommand : MarkovCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Revived]
    public MarkovProblem Problem { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1)]
    [AllowEmptyCollection]
    [InvariantNumber]
    public double[] X { get; set; } = [];

    [Parameter(Mandatory = true, Position = 2)]
    [InvariantNumber]
    public double Y { get; set; }

    protected override void ProcessRecord() => Attempt(Problem, () => WriteObject(Polytope.Separate(Problem, X, Y, Cancellation)));
}
