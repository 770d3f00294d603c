using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;
using MarkovPolytope.Cmdlets.Hosting;

namespace MarkovPolytope.Cmdlets.Commands;

[Cmdlet(VerbsDiagnostic.Test, "SeparationOracle")]
[OutputType(typeof(Separation))]
public sealed class TestSeparationOracleCommand : PointCmdlet
{
    [Parameter(Mandatory = true, Position = 2)]
    [InvariantNumber]
    public double Y { get; set; }

    protected override void ProcessRecord() =>
        Attempt(Problem, () => WriteObject(Polytope.Separate(Problem, X, Y, Cancellation)));
}
