using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>The AIFV problem of bare probabilities. The compressor uses it as it is, to save building an exact source for each block.</summary>
internal sealed class TreeProblem(double[] fallingProbabilities, int treeCount, AifvSource? source = null)
    : MarkovProblem(NumberedTypes(treeCount))
{
    // Above this, even one type has too many shapes to list.
    private const int MostSymbolsToList = 24;

    private readonly RankedProbabilities symbols = new(fallingProbabilities);

    internal override Box Domain { get; } = Box.Cube(treeCount, 0, 1);

    internal override double[] StartingPoint => IdealPoint(TypeCount);

    internal override bool SupportsExact => source is not null;

    /// <summary>Tree d lacks a share 2^−(d+1) of the code space, which would cost an ideal code this many bits. Here h(x) ≥ entropy.</summary>
    public static double[] IdealPoint(int treeCount) =>
        [0, .. Enumerable.Range(1, treeCount - 1).Select(degree => -Math.Log2(1 - Math.ScaleB(1, -degree - 1)))];

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) =>
        new TreeOracle(symbols, source, TypeCount, limits);

    internal override IEnumerable<MarkovState>? EnumerateStates(int type) =>
        symbols.Count > MostSymbolsToList
            ? null
            : ShapeEnumerator
                .All(symbols.Count, TypeCount, type)
                .Select(shape => TreeState.Of(shape, TypeCount, symbols, source));
}
