using MarkovPolytope.Chains;
using MarkovPolytope.Codes.Grammar;
using MarkovPolytope.Contexts.Search;

namespace MarkovPolytope.Contexts;

/// <summary>The problem of the cheapest code for a source with memory. With m trees, type c·m + k is context c in mode k.</summary>
public sealed class ContextProblem : MarkovProblem, IEquatable<ContextProblem>
{
    internal const int DefaultTreeCount = 3;

    /// <param name="source">The contexts and their symbols.</param>
    /// <param name="treeCount">m, the number of modes: from 1 (a Huffman code for each context) to 8.</param>
    public ContextProblem(ContextSource source, int treeCount = DefaultTreeCount)
        : base(NameTypes(source, treeCount)) => (Source, TreeCount) = (source, treeCount);

    /// <summary>The contexts and their symbols.</summary>
    public ContextSource Source { get; }

    /// <summary>The number m of modes, and so the most trees that a context has.</summary>
    public int TreeCount { get; }

    internal TreeGrammar Grammar =>
        field ??= TreeGrammar.OfAifvModes(new ChannelPart(ChannelEdge.Bits, [0]), '0', TreeCount);

    /// <summary>Is given each oracle that is made, by a design that wants its bound.</summary>
    internal Action<ContextOracle>? OnOracle { get; init; }

    internal override double[] StartingPoint => [.. Source.Contexts.SelectMany(_ => Grammar.IdealPoint)];

    internal override IEnumerable<Box> SearchBoxes =>
        Enumerable.Range(1, 6).Select(i => Box.Cube(TypeCount, -Math.Pow(8, i), Math.Pow(8, i)));

    /// <summary>Whether both have the same source and tree count.</summary>
    public bool Equals(ContextProblem? other) =>
        other is not null && TreeCount == other.TreeCount && Source.Equals(other.Source);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ContextProblem);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Source, TreeCount);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"Context code with {TreeCount} modes for {Source}");

    internal override IStateOracle<double> CreateOracle(SearchLimits limits)
    {
        var oracle = new ContextOracle(this, limits);
        OnOracle?.Invoke(oracle);
        return oracle;
    }

    private static string[] NameTypes(ContextSource source, int treeCount)
    {
        ArgumentNullException.ThrowIfNull(source);
        int[] modes = [.. Enumerable.Range(0, TreeGrammar.CheckTreeCount(treeCount))];
        return
        [
            .. from context in source.Contexts
            from mode in modes
            select FormattableString.Invariant($"{context.Name} {{{mode}}}"),
        ];
    }
}
