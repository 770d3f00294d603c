using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Contexts.Coding;
using MarkovPolytope.Contexts.Search;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Contexts;

/// <summary>A code for a source with memory: trees for each context, which write one stream of bits.</summary>
public sealed class ContextCode : LosslessCode, IEquatable<ContextCode>
{
    // Reading a property must be quick, and exact elimination on more trees is not.
    private const int MostTreesForExactCost = 64;

    private readonly Lazy<ContextSolution> solution;
    private readonly Lazy<Fraction?> exactCost;
    private readonly Lazy<ContextEncoder> encoder;
    private readonly Lazy<ContextDecoder> decoder;

    /// <param name="problem">The source and the number of modes.</param>
    /// <param name="trees">Trees that have passed <see cref="ContextDefinition"/>.</param>
    /// <param name="design">The search that found them; null to search when a bound is first wanted.</param>
    /// <param name="cancellation">Stops the evaluation.</param>
    private ContextCode(
        ContextProblem problem,
        IReadOnlyList<TreeDraft> trees,
        ContextSolution? design,
        CancellationToken cancellation
    )
        : base(problem.Source.Symbols)
    {
        (Problem, Entropy) = (problem, problem.Source.Entropy);
        Trees = ResultList.Of(trees.Select((_, type) => new ContextTree(problem.Source, trees, type)).ToArray());
        ChainAnalysis<double> chain = ChainAnalyser.Analyse<double>(TreeStates, cancellation);
        Fraction? known = design is { Options.Exact: true, Chain.IsOptimal: true } ? ExactCostOf(cancellation) : null;
        exactCost = new(() => known ?? (Trees.Count <= MostTreesForExactCost ? ExactCostOf(default) : null));
        Cost = known?.ToDouble() ?? chain.Gains[0];
        StationaryDistribution = new StationaryDistribution(chain.Distribution);
        HuffmanCost = Contexts
            .Select(
                (context, index) =>
                    problem.Source.Shares[index]
                    * context.HuffmanLengths.Zip(context.Source.Probabilities, (length, p) => length * p).Sum()
            )
            .Sum();
        solution = new(() => design ?? ContextSolution.Of(problem, new SolveOptions(), default));
        encoder = new(() => new ContextEncoder(this));
        decoder = new(() => new ContextDecoder(this));
        Notes = design is null ? [] : Note.Restated(design.Chain.NoteData, Outcome, Gap);
    }

    /// <summary>The source, with its contexts. <see cref="LosslessCode.Source"/> has its symbols alone.</summary>
    public ContextSource ContextSource => Problem.Source;

    /// <summary>The contexts. A message starts in the first.</summary>
    public IReadOnlyList<SourceContext> Contexts => ContextSource.Contexts;

    /// <summary>How many symbols before it a symbol's codeword may depend on.</summary>
    public int Order => ContextSource.Order;

    /// <summary>The number m of modes, and so the most trees that a context has.</summary>
    public int TreeCount => Problem.TreeCount;

    /// <summary>The cost as a fraction. With more than 64 trees it is null, unless it was proved in exact arithmetic.</summary>
    public Fraction? ExactCost => exactCost.Value;

    /// <summary>The cost less the entropy.</summary>
    public double Redundancy => Math.Max(0, Cost - Entropy);

    /// <summary>The cost of one Huffman code for each context.</summary>
    public double HuffmanCost { get; }

    /// <summary>The pairs of a context and a symbol that have no codeword. A message that holds one is refused.</summary>
    public int UnseenPairCount => ContextSource.UnseenPairCount;

    /// <summary>The trees that can be reached. Encoding starts in the first.</summary>
    public IReadOnlyList<ContextTree> Trees { get; }

    internal ContextProblem Problem { get; }

    internal MarkovState[] TreeStates => [.. Trees.Select(tree => tree.State)];

    /// <summary>What proves the lower bound.</summary>
    internal ContextBound Evidence => solution.Value.Bound;

    internal ContextDecoder Decoder => decoder.Value;

    /// <summary>Designs the cheapest code, or the best that is found within the limits. It is never worse than Huffman's codes.</summary>
    /// <param name="problem">The source and the number of modes.</param>
    /// <param name="options">The method and the limits; null for the defaults.</param>
    /// <param name="cancellation">Stops the search with <see cref="OperationCanceledException"/>.</param>
    public static ContextCode Design(
        ContextProblem problem,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        var design = ContextSolution.Of(problem, (options ?? new SolveOptions()).ForCode(), cancellation);
        ContextCode code = CodeOf(type => (SlotState)design.Chain.States[type]);
        var slots = new Slots(problem.TreeCount);
        return code.Cost <= code.HuffmanCost * (1 + Tolerances.Optimality)
            ? code
            : CodeOf(type =>
                SlotState.Of(
                    problem.Source,
                    slots,
                    type,
                    Array.ConvertAll(code.Contexts[type / problem.TreeCount].HuffmanLengths, length =>
                        slots.Of(length, 0)
                    )
                )
            );

        ContextCode CodeOf(Func<int, SlotState> stateOf)
        {
            List<TreeDraft> trees = ContextSolution.TreesOf(problem, stateOf);
            new ContextDefinition(problem, trees, null).Check();
            return new(problem, trees, design, cancellation);
        }
    }

    /// <summary>Whether both have the same source, tree count and trees.</summary>
    public bool Equals(ContextCode? other) =>
        other is not null && Problem.Equals(other.Problem) && AllWords().SequenceEqual(other.AllWords());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ContextCode);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Problem, Trees.Count);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Problem}, {Cost:0.######} bits a symbol");

    /// <summary>A code from elsewhere, checked against the definition. Nothing is known yet of its optimality.</summary>
    internal static ContextCode FromTrees(
        ContextProblem problem,
        IReadOnlyList<TreeDraft> trees,
        Func<int, int?, string>? placeOf = null
    )
    {
        new ContextDefinition(problem, trees, placeOf).Check();
        return new(problem, trees, null, default);
    }

    /// <summary>A symbol as the coders take it: a byte as itself, and any other as its rank.</summary>
    internal int NumberOf(object symbol) => symbol is byte value ? value : Source.RankOf(symbol);

    internal override EncodedMessage ReadBytes(ReadOnlySpan<byte> packed, int symbolCount) =>
        ContextEncoded.FromEncodedBytes(this, packed, symbolCount);

    internal override EncodedMessage ReadBits(string bits, int symbolCount) =>
        ContextEncoded.FromEncodedBits(this, bits, symbolCount);

    private protected override EncodedMessage Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols) =>
        new ContextEncoded(this, symbols.Length, encoder.Value.Encode(symbols), null);

    private protected override CodeProof Prove() => solution.Value.ProofOf(this);

    private Fraction? ExactCostOf(CancellationToken cancellation) =>
        ChainAnalyser.Analyse<Fraction>(TreeStates, cancellation).Gains[0];

    private IEnumerable<(string, int, int)> AllWords() =>
        Trees.SelectMany(tree => tree.Codewords).Select(word => (word.Bits, word.NextMode, word.NextTree));
}
