using MarkovPolytope.Chains;

namespace MarkovPolytope.Aifv;

/// <summary>The problem of the cheapest AIFV-m code for a source. Its states are the paper's extended trees, which may leave nodes unused.</summary>
public sealed class AifvProblem : MarkovProblem, IEquatable<AifvProblem>
{
    private readonly TreeProblem trees;

    /// <summary>The problem of a source with <paramref name="treeCount"/> trees, from 1 to 8.</summary>
    public AifvProblem(AifvSource source, int treeCount)
        : base(NumberedTypes(TreeDefinition.CheckTreeCount(treeCount)))
    {
        ArgumentNullException.ThrowIfNull(source);
        Source = source;
        trees = new TreeProblem(source.Probabilities, treeCount, source);
    }

    /// <summary>The symbols and their weights.</summary>
    public AifvSource Source { get; }

    internal override Box Domain => trees.Domain;

    internal override double[] StartingPoint => trees.StartingPoint;

    /// <summary>Whether both have the same source and tree count.</summary>
    public bool Equals(AifvProblem? other) =>
        other is not null && TypeCount == other.TypeCount && Source.Equals(other.Source);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as AifvProblem);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Source, TypeCount);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"AIFV-{TypeCount} trees for {Source}");

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) => trees.CreateOracle(limits);

    internal override IEnumerable<MarkovState>? EnumerateStates(int type) => trees.EnumerateStates(type);
}
