using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Aifv;

/// <summary>A binary AIFV-m code: m trees for one source.</summary>
public sealed class AifvCode : LosslessCode, IEquatable<AifvCode>
{
    // A code from elsewhere is checked against a search of its own, short enough for reading a property.
    private const long CheckingBudget = TreeOracle.DefaultWorkBudget / 8;

    private readonly Lazy<Fraction> exactCost;
    private readonly MarkovSolution? solution;
    private readonly bool exact;

    /// <param name="source">The symbols.</param>
    /// <param name="trees">The trees.</param>
    /// <param name="solution">The search that bounds the optimum; null to search when the bound is first wanted.</param>
    /// <param name="exact">Whether only an exact proof counts.</param>
    private AifvCode(AifvSource source, AifvTree[] trees, MarkovSolution? solution, bool exact)
        : base(source)
    {
        (this.solution, this.exact) = (solution, exact);
        Trees = ResultList.Of(trees);
        MarkovState[] states = Array.ConvertAll(trees, tree => tree.State);
        ChainAnalysis<double> chain = ChainAnalyser.Analyse<double>(states);
        exactCost = new(() => ChainAnalyser.Analyse<Fraction>(states).Cost);
        Cost = exact ? ExactCost.ToDouble() : chain.Cost;
        StationaryDistribution = new StationaryDistribution(chain.Distribution);
        HuffmanCost = new SymbolSums(source, source.HuffmanShape.Slots).AverageLength;
        Notes = solution?.Notes ?? [];
    }

    /// <summary>The number m of trees.</summary>
    public int TreeCount => Trees.Count;

    /// <summary>The cost as a fraction.</summary>
    public Fraction ExactCost => exactCost.Value;

    /// <summary>The cost less the entropy.</summary>
    public double Redundancy => Math.Max(0, Cost - Entropy);

    /// <summary>The cost of a Huffman code for the same source.</summary>
    public double HuffmanCost { get; }

    /// <summary>The trees, by type. Encoding starts in tree 0.</summary>
    public IReadOnlyList<AifvTree> Trees { get; }

    /// <summary>Designs the cheapest code for a source. A search that ends early still gives a code no worse than Huffman's.</summary>
    /// <param name="source">The symbols and their weights.</param>
    /// <param name="treeCount">m, from 1 (Huffman) to 8.</param>
    /// <param name="options">The method and the limits; null for the defaults.</param>
    /// <param name="cancellation">Stops the search with <see cref="OperationCanceledException"/>.</param>
    public static AifvCode Design(
        AifvSource source,
        int treeCount = TreeDefinition.DefaultTreeCount,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        MarkovSolution solution = ChainSolver.Solve(new AifvProblem(source, treeCount), options, cancellation);
        AifvTree[] trees = [.. solution.States.Select(state => LayOut(((TreeState)state).Shape))];
        var code = new AifvCode(source, trees, solution, options?.Exact == true);
        return code.Cost <= code.HuffmanCost * (1 + Tolerances.Tie)
            ? code
            : new AifvCode(source, [LayOut(source.HuffmanShape), .. trees[1..]], solution, options?.Exact == true);

        AifvTree LayOut(TreeShape shape) => new(source, shape.Type, treeCount, TreeLayout.Build(shape));
    }

    /// <summary>Whether both have the same source and the same codewords.</summary>
    public bool Equals(AifvCode? other) =>
        other is not null && Source.Equals(other.Source) && AllBits().SequenceEqual(other.AllBits());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as AifvCode);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Source, TreeCount);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"AIFV-{TreeCount} code for {Source}, {Cost:0.######} bits a symbol");

    /// <summary>A code from elsewhere, about whose optimality nothing is known yet.</summary>
    internal static AifvCode FromTrees(AifvSource source, AifvTree[] trees) => new(source, trees, null, exact: false);

    internal override EncodedMessage ReadBytes(ReadOnlySpan<byte> packed, int symbolCount) =>
        AifvEncoded.FromEncodedBytes(this, packed, symbolCount);

    internal override EncodedMessage ReadBits(string bits, int symbolCount) =>
        AifvEncoded.FromEncodedBits(this, bits, symbolCount);

    private protected override EncodedMessage Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols) =>
        new AifvEncoded(this, symbols.Length, MessageCoder.For(this).Encode(symbols));

    private protected override CodeProof Prove() =>
        CodeProof.From(
            solution
                ?? ChainSolver.Solve(
                    new AifvProblem(Source, TreeCount),
                    new SolveOptions { WorkBudget = CheckingBudget }
                ),
            Cost,
            exact ? ExactCost : null
        );

    private IEnumerable<string> AllBits() => Trees.SelectMany(tree => tree.Codewords).Select(codeword => codeword.Bits);
}
