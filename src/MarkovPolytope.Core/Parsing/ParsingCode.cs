using System.Numerics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Parsing.Coding;
using MarkovPolytope.Parsing.Trees;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Parsing;

/// <summary>A code that turns runs of symbols into codewords of one fixed length: an AIVF code, or Tunstall's.</summary>
public sealed class ParsingCode : LosslessCode, IEquatable<ParsingCode>
{
    // A code from elsewhere is checked against a search of its own, short enough for reading a property.
    private const long CheckingBudget = 100_000_000;

    private readonly Lazy<Fraction?> exactLength;
    private readonly Lazy<WordEncoder> encoder;
    private readonly Lazy<WordDecoder> decoder;
    private readonly MarkovSolution? solution;

    /// <param name="problem">The source, the word count and the form.</param>
    /// <param name="trees">Trees that keep to the definition.</param>
    /// <param name="solution">The search that found them; null to search when a bound is first wanted.</param>
    /// <param name="provedLength">Their mean parse, if that search was in fractions.</param>
    internal ParsingCode(
        ParsingProblem problem,
        IReadOnlyList<ParseRoot> trees,
        MarkovSolution? solution = null,
        Fraction? provedLength = null
    )
        : base(problem.Source)
    {
        (Problem, this.solution) = (problem, solution);
        ParseRoot[] roots = CanonicalForest.Of(trees);
        Trees = ResultList.Of(Array.ConvertAll(roots, root => new ParsingTree(problem, root)));
        ChainAnalysis<double> chain = ChainAnalyser.Analyse<double>([.. Trees.Select(tree => tree.State)]);
        exactLength = new(() => provedLength ?? ExactLength.Of(Source, problem.Measure, roots));
        ParseLength = provedLength?.ToDouble() ?? -chain.Cost;
        Cost = CostOf(ParseLength);
        StationaryDistribution = new StationaryDistribution(chain.Distribution);
        encoder = new(() => new WordEncoder(this));
        decoder = new(() => new WordDecoder(this));
        Steps = ResultList.Of([.. solution?.Steps.Select(step => InBits(step, WordCount)) ?? []]);
        Notes = solution is null ? [] : NotesInBits(solution);
    }

    /// <summary>The number D of codewords.</summary>
    public int WordCount => Problem.WordCount;

    /// <summary>Which trees were allowed.</summary>
    public ParsingForm Form => Problem.Form;

    /// <summary>The mean number of symbols for a codeword in the long run. The cost is log₂ D over this.</summary>
    public double ParseLength { get; }

    /// <summary>
    /// The mean parse as a fraction. Unless exact arithmetic was asked for, it is null above 64 symbols, and where words
    /// of thousands of symbols would make it slow to find.
    /// </summary>
    public Fraction? ExactParseLength => exactLength.Value;

    /// <summary>The mean parse of Tunstall's code with as many codewords; null if there are fewer of them than symbols.</summary>
    public double? TunstallParseLength => Problem.TunstallLength;

    /// <summary>The cost less the entropy.</summary>
    public double Redundancy => Math.Max(0, Cost - Entropy);

    /// <summary>The trees, by type. Parsing starts in tree 0.</summary>
    public IReadOnlyList<ParsingTree> Trees { get; }

    /// <summary>x and both bounds on the cost, in bits a symbol, at each step of the design; none for an imported code.</summary>
    public IReadOnlyList<SolverStep> Steps { get; }

    internal ParsingProblem Problem { get; }

    /// <summary>The nodes of all the trees: the subtrees, those with fewer words first, and then the roots.</summary>
    internal ParseForest Forest => Trees[0].Root.Forest;

    /// <summary>⌈log₂ D⌉.</summary>
    internal int CodewordBits => BitOperations.Log2((uint)WordCount - 1) + 1;

    internal WordDecoder Decoder => decoder.Value;

    /// <summary>Designs the code with the longest mean parse. A search that ends early still gives a code no worse than Tunstall's.</summary>
    /// <param name="source">The symbols and their weights.</param>
    /// <param name="wordCount">D, from 2 to 65,536.</param>
    /// <param name="form">Which trees are allowed.</param>
    /// <param name="options">The method and the limits, with the tolerance in bits a symbol; null for the defaults.</param>
    /// <param name="cancellation">Stops the search with <see cref="OperationCanceledException"/>.</param>
    public static ParsingCode Design(
        AifvSource source,
        int wordCount = ParsingDefinition.DefaultWordCount,
        ParsingForm form = ParsingForm.Aivf,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var problem = new ParsingProblem(source, wordCount, form);
        options = ForSolver((options ?? new SolveOptions()).ForCode(), problem);
        MarkovSolution solution = ChainSolver.Solve(problem, options, cancellation);
        if (solution.Reward < problem.TunstallLength * (1 - Tolerances.Optimality))
        {
            // Tunstall's own tree may have too few words to stand in, and the default method is quick.
            return new ParsingCode(problem, TreesOf(QuickSearch(problem, cancellation)), solution);
        }

        return new ParsingCode(problem, TreesOf(solution), solution, options.Exact ? -solution.ExactCost : null);

        static ParseRoot[] TreesOf(MarkovSolution found) =>
            [.. found.States.Select(state => ((ParsingState)state).Tree)];
    }

    /// <summary>Whether both have the same source, form and words.</summary>
    public bool Equals(ParsingCode? other) =>
        other is not null && Problem.Equals(other.Problem) && CanonicalForest.AreEqual(Forest, other.Forest);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ParsingCode);

    /// <inheritdoc/>
    public override int GetHashCode() => Problem.GetHashCode();

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Problem.Describe("code")}, {Cost:0.######} bits a symbol");

    internal override EncodedMessage ReadBytes(ReadOnlySpan<byte> packed, int symbolCount) =>
        ParsingEncoded.FromEncodedBytes(this, packed, symbolCount);

    internal override EncodedMessage ReadBits(string bits, int symbolCount) =>
        ParsingEncoded.FromEncodedBits(this, bits, symbolCount);

    internal override EncodedMessage ReadCodewords(ReadOnlySpan<int> codewords, int symbolCount) =>
        ParsingEncoded.FromCodewords(this, codewords, symbolCount);

    private protected override EncodedMessage Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols) =>
        new ParsingEncoded(this, symbols.Length, encoder.Value.Encode(symbols));

    private protected override CodeProof Prove()
    {
        MarkovSolution search = solution ?? QuickSearch(Problem, CancellationToken.None);
        double longest = -search.LowerBound;
        bool isOptimal = solution?.IsOptimal ?? longest - ParseLength <= Tolerances.Optimality * ParseLength;
        return new CodeProof(search.Point, CostOf(longest), isOptimal, search.Outcome);
    }

    private static MarkovSolution QuickSearch(ParsingProblem problem, CancellationToken cancellation) =>
        ChainSolver.Solve(problem, new SolveOptions { WorkBudget = CheckingBudget }, cancellation);

    /// <summary>The caller speaks of bits a symbol, and the solver of symbols a codeword.</summary>
    private static SolveOptions ForSolver(SolveOptions options, ParsingProblem problem)
    {
        double length = problem.SureLength,
            bits = Math.Log2(problem.WordCount);
        return options with
        {
            // With the optimum at least this length, a gap of t symbols is at most bits·t / (length·(length − t)).
            Tolerance = options.Tolerance > 0 ? length / (1 + (bits / length / options.Tolerance)) : options.Tolerance,
            Progress = options.Progress is { } progress ? new StepsInBits(progress, problem.WordCount) : null,
        };
    }

    private static SolverStep InBits(SolverStep step, int wordCount) =>
        new(
            step.Number,
            [0, .. step.X],
            Math.Log2(wordCount) / -step.LowerBound,
            Math.Log2(wordCount) / -step.UpperBound,
            step.Detail
        );

    private double CostOf(double length) => Math.Log2(WordCount) / length;

    private string[] NotesInBits(MarkovSolution search) =>
        [.. Note.Restated(search.NoteData, search.Outcome, Cost - CostOf(-search.LowerBound), "bits a symbol")];

    private sealed class StepsInBits(IProgress<SolverStep> listener, int wordCount) : IProgress<SolverStep>
    {
        public void Report(SolverStep value) => listener.Report(InBits(value, wordCount));
    }
}
