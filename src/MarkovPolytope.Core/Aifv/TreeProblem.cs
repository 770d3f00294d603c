using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Aifv;

/// <summary>The AIFV problem of bare probabilities. The compressor uses it as it is, to save building an exact source for each block.</summary>
internal sealed class TreeProblem(
    double[] fallingProbabilities,
    int treeCount,
    AifvSource? source = null,
    int maxLength = TreeRules.NoLimit
) : MarkovProblem(NumberedTypes(treeCount))
{
    // Above this, even one type has too many shapes to list.
    private const int MostSymbolsToList = 24;

    public RankedProbabilities Symbols { get; } = new(fallingProbabilities);

    /// <summary>The exact weights; null if they will not be needed.</summary>
    public AifvSource? Source => source;

    public TreeRules Rules { get; } = new(maxLength, source?.EscapeRank ?? -1);

    public TreeShape HuffmanShape => field ??= Huffman.Within(source!, maxLength);

    /// <summary>Under a limit a tree can cost bits more than tree 0, but no more than a balanced tree of leaves costs in all.</summary>
    internal override Box Domain { get; } =
        Box.Cube(
            treeCount,
            0,
            maxLength == TreeRules.NoLimit
                ? 1
                : Math.Min(maxLength, Math.Max(treeCount, TreeRules.LeastLimit(fallingProbabilities.Length) + 1))
        );

    internal override double[] StartingPoint => IdealPoint(TypeCount);

    internal override bool SupportsExact => source is not null;

    /// <summary>Tree d lacks a share 2^−(d+1) of the code space, which would cost an ideal code this many bits. Here h(x) ≥ entropy.</summary>
    public static double[] IdealPoint(int treeCount) =>
        [0, .. Enumerable.Range(1, treeCount - 1).Select(degree => -Math.Log2(1 - Math.ScaleB(1, -degree - 1)))];

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) => new TreeOracle(this, limits);

    internal override IEnumerable<MarkovState> EnumerateStates(int type) =>
        Symbols.Count > MostSymbolsToList
            ? throw SolverErrors.MethodNotApplicable.With(
                $"Exhaustive lists the trees of at most {MostSymbolsToList} symbols, and this source has {Symbols.Count:N0}. Use Auto."
            )
            : ShapeEnumerator
                .All(Symbols.Count, TypeCount, type, Rules)
                .Select(shape => TreeState.Of(shape, TypeCount, Symbols, source));
}
