using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Parsing.Search;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Parsing;

/// <summary>
/// The problem of the longest mean parse for a source. Its states are parsing trees. Solvers minimise, so a state costs
/// the mean length of its words, negated, and a solution's reward is the mean parse.
/// </summary>
public sealed class ParsingProblem : MarkovProblem, IEquatable<ParsingProblem>
{
    private readonly Lazy<double?> tunstallLength;

    /// <summary>The problem of a source with <paramref name="wordCount"/> codewords, from 2 to 65,536.</summary>
    public ParsingProblem(
        AifvSource source,
        int wordCount = ParsingDefinition.DefaultWordCount,
        ParsingForm form = ParsingForm.Aivf
    )
        : base(TypesOf(source, wordCount, form))
    {
        (Source, WordCount, Form) = (source, wordCount, form);
        Measure = new TreeMeasure(source, TypeCount);
        tunstallLength = new(() =>
            wordCount < source.Count ? null : -Measure.StateOf(TunstallTree.Of(source.Probabilities, wordCount)).Cost
        );
    }

    /// <summary>The symbols and their weights.</summary>
    public AifvSource Source { get; }

    /// <summary>The number D of codewords.</summary>
    public int WordCount { get; }

    /// <summary>Which trees are allowed.</summary>
    public ParsingForm Form { get; }

    internal TreeMeasure Measure { get; }

    internal string FormName => Form == ParsingForm.Tunstall ? "Tunstall" : "AIVF";

    /// <summary>With one or two symbols, no node but a leaf can lack a child.</summary>
    internal bool HasOnlyTunstallTrees => Form == ParsingForm.Tunstall || Source.Count <= 2;

    internal double? TunstallLength => tunstallLength.Value;

    /// <summary>A mean parse that some code reaches. Trees of leaves alone rule out D − 1 symbols with each codeword.</summary>
    internal double SureLength => TunstallLength ?? 1 / Math.Ceiling((Source.Count - 1.0) / (WordCount - 1));

    /// <summary>
    /// An ideal code spends the entropy H on a symbol, but only H_k on one that is known to be none of the first k.
    /// So tree k is behind by H_k / H − 1 symbols, though by no more than it takes to name the symbol.
    /// </summary>
    internal override double[] StartingPoint
    {
        get
        {
            var x = new double[TypeCount];
            double information = 0;
            for (int rank = Source.Count - 1; rank > 0 && TypeCount > 1; rank--)
            {
                double tail = Measure.Tails[rank];
                information -= Source.Probabilities[rank] * Math.Log2(Source.Probabilities[rank]);
                if (rank < TypeCount)
                {
                    double bits = Math.Max(0, (information / tail) + Math.Log2(tail));
                    x[rank] = (bits / Math.Max(Source.Entropy, Math.Log2(WordCount) / WordCount)) - 1;
                }
            }

            return x;
        }
    }

    /// <summary>Every tree is back in tree 0 before long: a symbol takes at most n codewords, each worth at most D symbols.</summary>
    internal override IEnumerable<Box> SearchBoxes
    {
        get
        {
            double first = 2 + (2 * StartingPoint.Max());
            for (double most = first; most < 32 * Math.Max(first, (double)WordCount * Source.Count); most *= 32)
            {
                yield return Box.Cube(TypeCount, -most, most);
            }
        }
    }

    /// <summary>Whether both have the same source, word count and form.</summary>
    public bool Equals(ParsingProblem? other) =>
        other is not null && (WordCount, Form) == (other.WordCount, other.Form) && Source.Equals(other.Source);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ParsingProblem);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Source, WordCount, Form);

    /// <inheritdoc/>
    public override string ToString() => Describe("trees");

    internal string Describe(string noun) =>
        FormattableString.Invariant(
            $"{FormName} {noun} of {WordCount} words{(Form == ParsingForm.NoEmptyWord ? ", none empty," : "")} for {Source}"
        );

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) => new ParsingOracle(this, limits);

    internal override IEnumerable<MarkovState>? EnumerateStates(int type) =>
        Source.Count == 1
            ? [Measure.StateOf(TunstallTree.Of(Source.Probabilities, WordCount))]
            : new TreeEnumerator(Source.Count, Form).All(type, WordCount).Select(Measure.StateOf);

    private static IReadOnlyList<string> TypesOf(AifvSource source, int wordCount, ParsingForm form)
    {
        ArgumentNullException.ThrowIfNull(source);
        ParsingDefinition.CheckSize(source.Count, wordCount, form);
        return NumberedTypes(ParsingDefinition.TreeCount(source.Count, form));
    }
}
