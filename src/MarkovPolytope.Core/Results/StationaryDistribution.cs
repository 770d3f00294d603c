using System.Collections.ObjectModel;

namespace MarkovPolytope.Chains;

/// <summary>The long-run share π of steps that a chain spends in each type.</summary>
public sealed class StationaryDistribution : ReadOnlyCollection<double>
{
    internal StationaryDistribution(double[] shares)
        : base(shares) { }

    /// <inheritdoc/>
    public override string ToString() => ResultList.Join(this);
}
