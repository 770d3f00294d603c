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

    /// <param name="problem">The symbols, and the rules that the trees keep to.</param>
    /// <param name="trees">The trees.</param>
    /// <param name="solution">The search that bounds the optimum; null to search when the bound is first wanted.</param>
    /// <param name="exact">Whether only an exact proof counts.</param>
    private AifvCode(AifvProblem problem, AifvTree[] trees, MarkovSolution? solution, bool exact)
        : base(problem.Source)
    {
        (Problem, this.solution, this.exact) = (problem, solution, exact);
        TreeDefinition.CheckLengths(trees, problem.Rules.MaxLength);
        Trees = ResultList.Of(trees);
        MarkovState[] states = Array.ConvertAll(trees, tree => tree.State);
        ChainAnalysis<double> chain = ChainAnalyser.Analyse<double>(states);
        exactCost = new(() => ChainAnalyser.Analyse<Fraction>(states).Cost);
        Cost = exact ? ExactCost.ToDouble() : chain.Cost;
        Entropy = Alphabet.Entropy;
        StationaryDistribution = new StationaryDistribution(chain.Distribution);
        HuffmanCost = new SymbolSums(Alphabet, problem.HuffmanShape.Slots).AverageLength;
        Notes = solution is null ? [] : [.. NoteOnTreeCount(problem), .. solution.Notes];
    }

    /// <summary>The number m of trees.</summary>
    public int TreeCount => Trees.Count;

    /// <summary>The cost as a fraction.</summary>
    public Fraction ExactCost => exactCost.Value;

    /// <summary>The cost less the entropy.</summary>
    public double Redundancy => Math.Max(0, Cost - Entropy);

    /// <summary>The cost of the best code of one tree, with the same source, length limit and escape.</summary>
    public double HuffmanCost { get; }

    /// <summary>The trees, by type. Encoding starts in tree 0.</summary>
    public IReadOnlyList<AifvTree> Trees { get; }

    /// <summary>The limit on the bits of a codeword that the code was designed for; null if there was none.</summary>
    public int? MaxLength => Problem.MaxLength;

    /// <summary>The escape, if the code has one. Its raw bits count in every cost, and in the entropy.</summary>
    public AifvEscape? Escape => Problem.Escape;

    internal AifvProblem Problem { get; }

    /// <summary>The source, with the escape ranked among its symbols. The codewords of a tree follow these ranks.</summary>
    internal AifvSource Alphabet => Problem.Alphabet;

    internal int EscapeRank => Problem.EscapeRank;

    internal override bool HasEscape => Escape is not null;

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
    ) => Solve(new AifvProblem(source, treeCount), options, cancellation);

    /// <summary>Designs the cheapest code for a problem, which may have a length limit and an escape.</summary>
    /// <param name="problem">The source and the rules.</param>
    /// <param name="options">The method and the limits; null for the defaults.</param>
    /// <param name="cancellation">Stops the search with <see cref="OperationCanceledException"/>.</param>
    public static AifvCode Solve(
        AifvProblem problem,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        MarkovSolution solution = ChainSolver.Solve(problem, options?.ForCode(), cancellation);
        AifvTree[] trees = [.. solution.States.Select(state => LayOut(((TreeState)state).Shape))];
        var code = new AifvCode(problem, trees, solution, options?.Exact == true);
        return code.Cost <= code.HuffmanCost * (1 + Tolerances.Tie)
            ? code
            : new AifvCode(problem, [LayOut(problem.HuffmanShape), .. trees[1..]], solution, options?.Exact == true);

        AifvTree LayOut(TreeShape shape) =>
            new(problem.Alphabet, shape.Type, problem.TypeCount, TreeLayout.Build(shape));
    }

    /// <summary>Whether both have the same source, escape and codewords.</summary>
    public bool Equals(AifvCode? other) =>
        other is not null
        && Source.Equals(other.Source)
        && Equals(Escape, other.Escape)
        && AllBits().SequenceEqual(other.AllBits());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as AifvCode);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Source, TreeCount);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"AIFV-{TreeCount} code for {Problem.Subject}, {Cost:0.######} bits a symbol");

    /// <summary>A code from elsewhere, about whose optimality nothing is known yet.</summary>
    internal static AifvCode FromTrees(AifvProblem problem, AifvTree[] trees) =>
        new(problem, trees, null, exact: false);

    internal override EncodedMessage EncodeValues(ReadOnlySpan<int> values) =>
        HasEscape
            ? new AifvEncoded(this, values.Length, EscapeCoder.For(this).Encode(values))
            : base.EncodeValues(values);

    internal override bool CanEncode(int value) => base.CanEncode(value) || Escape?.Holds(value, SymbolKind) == true;

    internal override double LongRunCost((int Value, double Probability)[] data)
    {
        var weights = new double[Alphabet.Count];
        foreach (var (value, probability) in data)
        {
            weights[
                Source.Values.RankOf(value) is >= 0 and int rank ? Alphabet.RankOf(Source.Symbols[rank]) : EscapeRank
            ] += probability;
        }

        // On other weights some trees may never lead back to tree 0, so the start matters.
        return ChainAnalyser.Analyse<double>([.. Trees.Select(tree => tree.StateUnder(weights))]).Gains[0]
            + (Escape is null ? 0 : Escape.Bits * weights[EscapeRank]);
    }

    internal override EncodedMessage ReadBytes(ReadOnlySpan<byte> packed, int symbolCount) =>
        AifvEncoded.FromEncodedBytes(this, packed, symbolCount);

    internal override EncodedMessage ReadBits(string bits, int symbolCount) =>
        AifvEncoded.FromEncodedBits(this, bits, symbolCount);

    private protected override EncodedMessage Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols) =>
        new AifvEncoded(this, symbols.Length, MessageCoder.For(this).Encode(symbols));

    private protected override CodeProof Prove() =>
        CodeProof.From(
            solution ?? ChainSolver.Solve(Problem, new SolveOptions { WorkBudget = CheckingBudget }),
            Cost,
            exact ? ExactCost : null
        );

    private static IEnumerable<string> NoteOnTreeCount(AifvProblem problem)
    {
        if (problem.TypeCount < problem.TreeLimit)
        {
            int needed = Enumerable
                .Range(problem.Rules.MaxLength, TreeDefinition.MaxTreeCount + 1)
                .First(limit => problem.WithMaxLength(limit).TypeCount == problem.TreeLimit);
            yield return FormattableString.Invariant(
                $"Tree {problem.TypeCount} cannot keep to {problem.MaxLength} bits, so the code has {problem.TypeCount} of the {problem.TreeLimit} trees. All of them need a limit of {needed}."
            );
        }
    }

    private IEnumerable<string> AllBits() => Trees.SelectMany(tree => tree.Codewords).Select(codeword => codeword.Bits);
}
