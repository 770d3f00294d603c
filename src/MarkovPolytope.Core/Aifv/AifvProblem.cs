using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>The problem of the cheapest AIFV-m code for a source. Its states are the paper's extended trees, which may leave nodes unused.</summary>
public sealed class AifvProblem : MarkovProblem, IEquatable<AifvProblem>
{
    private readonly TreeProblem trees;

    /// <summary>The problem of a source with <paramref name="treeCount"/> trees, from 1 to 8.</summary>
    public AifvProblem(AifvSource source, int treeCount)
        : this(source ?? throw new ArgumentNullException(nameof(source)), source, treeCount, null) { }

    private AifvProblem(AifvSource source, AifvSource alphabet, int treeCount, int? maxLength)
        : base(NumberedTypes(TypesThatFit(alphabet, treeCount, maxLength)))
    {
        (Source, Alphabet, TreeLimit, MaxLength) = (source, alphabet, treeCount, maxLength);
        trees = new TreeProblem(alphabet.Probabilities, TypeCount, alphabet, maxLength ?? TreeRules.NoLimit);
    }

    /// <summary>The symbols that have codewords of their own, and their weights.</summary>
    public AifvSource Source { get; }

    /// <summary>The most bits in a codeword, not counting an escape's raw bits; null if there is no limit.</summary>
    public int? MaxLength { get; }

    /// <summary>The escape, if there is one.</summary>
    public AifvEscape? Escape => Alphabet.Escape;

    /// <summary>The source, with the escape ranked among its symbols. Trees follow these ranks.</summary>
    internal AifvSource Alphabet { get; }

    internal int EscapeRank => Alphabet.EscapeRank;

    internal TreeRules Rules => trees.Rules;

    /// <summary>The number of trees that was asked for. A length limit may leave room for fewer.</summary>
    internal int TreeLimit { get; }

    /// <summary>The best code of one tree.</summary>
    internal TreeShape HuffmanShape => trees.HuffmanShape;

    internal override Box Domain => trees.Domain;

    internal override double[] StartingPoint => trees.StartingPoint;

    /// <summary>This problem among the codes in which no tree has a longer codeword. Trees that cannot keep to it are left out.</summary>
    public AifvProblem WithMaxLength(int maxLength) => With(TreeLimit, maxLength);

    /// <summary>This problem with an escape, so that any other value of so many bits can be encoded too.</summary>
    /// <param name="bits">The raw bits: at most 8 for bytes, 21 for characters and 32 for numbers.</param>
    /// <param name="weight">How often values outside the source occur; by default as often as its rarest symbol, but at most a ten-thousandth of its total.</param>
    /// <param name="isSigned">Whether the raw bits are in two's complement; by default, if the symbols are signed.</param>
    /// <param name="maxSymbolCount">Only so many of the likeliest symbols keep a codeword. The weight of the others goes to the escape.</param>
    /// <returns>A problem without an escape, if every value of so many bits has a codeword.</returns>
    public AifvProblem WithEscape(int bits, Fraction? weight = null, bool? isSigned = null, int? maxSymbolCount = null)
    {
        if (maxSymbolCount < 1)
        {
            throw CodeErrors.InvalidEscape.With($"At least 1 symbol must keep its codeword, not {maxSymbolCount}.");
        }

        AifvEscape escape = AifvEscape.For(Source, bits, weight ?? AifvEscape.UsualWeight(Source), isSigned);
        AifvSource kept = Source.Likeliest(maxSymbolCount ?? Source.Count);
        for (int rank = kept.Count; rank < Source.Count; rank++)
        {
            weight = escape.Holds(Source.Values.ByRank[rank], kept.SymbolKind)
                ? (weight ?? 0) + Source.Weights[rank]
                : throw CodeErrors.InvalidEscape.With(
                    $"The symbol {VisibleText.QuoteSymbol(Source.Symbols[rank])} would lose its codeword, but the escape has only {escape}."
                );
        }

        bool isNeeded = kept.Values.ByRank.Count(value => escape.Holds(value, kept.SymbolKind)) < 1L << bits;
        escape = AifvEscape.For(kept, bits, weight ?? escape.Weight, escape.IsSigned);
        return new(kept, isNeeded ? kept.AlphabetWith(escape) : kept, TreeLimit, MaxLength);
    }

    /// <summary>Whether both have the same source, tree count, length limit and escape.</summary>
    public bool Equals(AifvProblem? other) =>
        other is not null
        && (TypeCount, MaxLength) == (other.TypeCount, other.MaxLength)
        && Equals(Escape, other.Escape)
        && Source.Equals(other.Source);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as AifvProblem);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Source, TypeCount);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"AIFV-{TypeCount} trees for {Subject}");

    /// <summary>What the trees are for, in words.</summary>
    internal string Subject =>
        FormattableString.Invariant(
            $"{Source}{(Escape is null ? "" : " and an escape")}{(MaxLength is { } bits ? $" within {bits} bits" : "")}"
        );

    internal AifvProblem With(int treeCount, int? maxLength) =>
        (treeCount, maxLength) == (TreeLimit, MaxLength) ? this : new(Source, Alphabet, treeCount, maxLength);

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) => trees.CreateOracle(limits);

    internal override IEnumerable<MarkovState>? EnumerateStates(int type) => trees.EnumerateStates(type);

    private static int TypesThatFit(AifvSource alphabet, int treeCount, int? maxLength)
    {
        TreeDefinition.CheckTreeCount(treeCount);
        int least = TreeRules.LeastLimit(alphabet.Count);
        return maxLength < least
            ? throw CodeErrors.MaxLengthTooSmall.With(
                $"No code for {alphabet.Count:N0} symbols{(alphabet.Escape is null ? "" : ", counting the escape,")} keeps to {maxLength} bits. The least limit is {least}."
            )
            : new TreeRules(maxLength ?? TreeRules.NoLimit, -1).TypesThatFit(treeCount, alphabet.Count);
    }
}
