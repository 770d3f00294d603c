using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Cmdlets.Binding;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>A cmdlet that looks at a problem's polytope over a point x.</summary>
public abstract class PointCmdlet : MarkovCmdlet
{
    private protected PointCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Revived]
    public MarkovProblem Problem { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1)]
    [AllowEmptyCollection]
    [InvariantNumber]
    public double[] X { get; set; } = [];
}
