using System.Buffers;
using System.Numerics;
using System.Text;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>A memoryless source: symbols with exact, positive weights.</summary>
/// <remarks>
/// Symbols are ranked by falling weight, and equal weights by symbol, so a code never depends on the order
/// of a dictionary. Symbols of weight 0 are left out.
/// </remarks>
public sealed partial class AifvSource : IEquatable<AifvSource>
{
    internal const int MaxSymbolCount = 65_536;

    // Exact costs use the weights over one common denominator; this caps their memory.
    private const int MaxScaledWeightBits = 4_096;

    // The search multiplies probabilities by small factors, and must stay clear of underflow.
    private const double MinProbability = 1e-306;

    private readonly Dictionary<object, int> ranks;

    /// <param name="kind">The kind of the symbols.</param>
    /// <param name="weights">Each symbol is a byte for <see cref="SymbolKind.Byte"/>, and otherwise a string.</param>
    /// <param name="escape">An escape to rank among the symbols.</param>
    internal AifvSource(SymbolKind kind, IEnumerable<KeyValuePair<object, Fraction>> weights, AifvEscape? escape = null)
    {
        var entries = PositiveEntries(kind, weights);
        entries.Sort(
            (a, b) => b.Value.CompareTo(a.Value) is not 0 and int order ? order : CompareSymbols(a.Key, b.Key)
        );
        if (escape is not null)
        {
            entries.Insert(entries.Count(entry => entry.Value >= escape.Weight), new(AifvEscape.Symbol, escape.Weight));
        }

        (SymbolKind, Escape) = (kind, escape);
        Symbols = ResultList.Of(entries.ConvertAll(entry => entry.Key));
        Weights = ResultList.Of(entries.ConvertAll(entry => entry.Value));
        ranks = Enumerable.Range(0, entries.Count).ToDictionary(rank => entries[rank].Key);
        BigInteger[] scaled = OverCommonDenominator(Weights);
        WeightsBefore = new BigInteger[Count + 1];
        for (int rank = 0; rank < Count; rank++)
        {
            WeightsBefore[rank + 1] = WeightsBefore[rank] + scaled[rank];
        }

        Probabilities = Array.ConvertAll(scaled, weight => Fraction.Quotient(weight, WeightsBefore[Count]));
        WholeWeights = scaled;
        ByteSymbols = SearchValues.Create([.. Symbols.OfType<byte>()]);
        if (Probabilities[^1] < MinProbability)
        {
            throw CodeErrors.WeightsTooFine.With(
                $"The probability of {VisibleText.QuoteSymbol(Symbols[^1])} is below {MinProbability:0e0}, the least that is supported. Raise its weight, or make it 0."
            );
        }

        Entropy = Enumerable.Reverse(Probabilities).Sum(p => p * Math.Abs(Math.Log2(p))) + RawBits;
    }

    /// <summary>What the symbols are.</summary>
    public SymbolKind SymbolKind { get; }

    /// <summary>The symbols, likeliest first: bytes or strings.</summary>
    public IReadOnlyList<object> Symbols { get; }

    /// <summary>Each symbol's weight, as given.</summary>
    public IReadOnlyList<Fraction> Weights { get; }

    /// <summary>The Shannon entropy in bits a symbol.</summary>
    public double Entropy { get; }

    internal int Count => Symbols.Count;

    internal double[] Probabilities { get; }

    /// <summary>With the weights scaled to integers: the sum of those before each rank, and last the sum of all.</summary>
    internal BigInteger[] WeightsBefore { get; }

    /// <summary>The weights, scaled to integers.</summary>
    internal BigInteger[] WholeWeights { get; }

    internal SearchValues<byte> ByteSymbols { get; }

    /// <summary>A source of characters if every symbol is one Unicode scalar, and otherwise of tokens.</summary>
    public static AifvSource FromWeights(IEnumerable<KeyValuePair<string, Fraction>> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        var entries = weights.Select(entry => KeyValuePair.Create<object, Fraction>(entry.Key, entry.Value)).ToList();
        return new(KindOf(entries.Select(entry => (string)entry.Key)), entries);
    }

    /// <summary>A source of bytes, where byte b has the weight <paramref name="counts"/>[b].</summary>
    public static AifvSource FromByteCounts(ReadOnlySpan<long> counts)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(counts.Length, 256);
        return new(
            SymbolKind.Byte,
            counts.ToArray().Select((count, value) => KeyValuePair.Create<object, Fraction>((byte)value, count))
        );
    }

    /// <summary>A source of the bytes of a sample, weighted by their counts.</summary>
    public static AifvSource FromBytes(ReadOnlySpan<byte> sample)
    {
        var counts = new int[256];
        ByteCounter.Count(sample, counts);
        return FromByteCounts(Array.ConvertAll(counts, count => (long)count));
    }

    /// <summary>A source of the characters of a text, weighted by their counts.</summary>
    public static AifvSource FromText(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var counts = new Dictionary<Rune, long>();
        for (int at = 0, length; at < text.Length; at += length)
        {
            if (Rune.DecodeFromUtf16(text.AsSpan(at), out Rune rune, out length) != OperationStatus.Done)
            {
                throw CodeErrors.InvalidSymbol.With(
                    $"The text has half of a surrogate pair, {VisibleText.Quote(text[at..(at + 1)])}, at index {at}."
                );
            }

            counts[rune] = counts.GetValueOrDefault(rune) + 1;
        }

        return new(
            SymbolKind.Character,
            counts.Select(entry => KeyValuePair.Create<object, Fraction>(entry.Key.ToString(), entry.Value))
        );
    }

    /// <summary>Whether both have the same symbols with the same weights.</summary>
    public bool Equals(AifvSource? other) =>
        other is not null
        && SymbolKind == other.SymbolKind
        && Symbols.SequenceEqual(other.Symbols)
        && Weights.SequenceEqual(other.Weights);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as AifvSource);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Count, Symbols[0], Weights[0]);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Count} {(Count == 1 ? "symbol" : "symbols")} ({SymbolKind})");

    internal static SymbolKind KindOf(IEnumerable<string> symbols) =>
        symbols.All(IsCharacter) ? SymbolKind.Character : SymbolKind.Token;

    internal static bool IsCharacter(string text) =>
        Rune.DecodeFromUtf16(text, out _, out int length) == OperationStatus.Done && length == text.Length;

    /// <summary>The symbol's index in <see cref="Symbols"/>, or −1.</summary>
    internal int RankOf(object symbol) => ranks.GetValueOrDefault(symbol, -1);

    /// <summary>Throws unless the symbol can join <paramref name="countSoFar"/> others that have a weight above 0.</summary>
    internal static void CheckEntry(SymbolKind kind, object symbol, Fraction weight, int countSoFar)
    {
        if (symbol is string text && !VisibleText.IsWellFormed(text))
        {
            throw CodeErrors.InvalidSymbol.With($"The symbol {VisibleText.Quote(text)} has half of a surrogate pair.");
        }

        if (kind == SymbolKind.Character && !IsCharacter((string)symbol))
        {
            throw CodeErrors.InvalidSymbol.With(
                $"The symbol {VisibleText.QuoteSymbol(symbol)} is not a single character."
            );
        }

        if (weight.Sign < 0)
        {
            throw CodeErrors.InvalidWeight.With(
                $"The weight of {VisibleText.QuoteSymbol(symbol)} is negative: {weight.ToDouble()}."
            );
        }

        if (weight.Sign > 0 && countSoFar == MaxSymbolCount)
        {
            throw CodeErrors.TooManySymbols.With(
                $"The source has more than {MaxSymbolCount:N0} symbols, the most that are supported."
            );
        }
    }

    private static int CompareSymbols(object a, object b) =>
        a is byte value ? value.CompareTo((byte)b) : string.CompareOrdinal((string)a, (string)b);

    private static List<KeyValuePair<object, Fraction>> PositiveEntries(
        SymbolKind kind,
        IEnumerable<KeyValuePair<object, Fraction>> weights
    )
    {
        var seen = new HashSet<object>();
        var entries = new List<KeyValuePair<object, Fraction>>();
        foreach (var (symbol, weight) in weights)
        {
            CheckEntry(kind, symbol, weight, entries.Count);
            if (!seen.Add(symbol))
            {
                throw CodeErrors.DuplicateSymbol.With($"The symbol {VisibleText.QuoteSymbol(symbol)} is given twice.");
            }

            if (weight.Sign > 0)
            {
                entries.Add(new(symbol, weight));
            }
        }

        return entries.Count > 0
            ? entries
            : throw CodeErrors.NoSymbols.With($"The source has no symbols with a weight above 0.");
    }

    private static BigInteger[] OverCommonDenominator(IReadOnlyList<Fraction> weights)
    {
        BigInteger common = BigInteger.One;
        long largest = (weights[0].Numerator / weights[0].Denominator).GetBitLength();
        foreach (Fraction weight in weights)
        {
            common *= weight.Denominator / BigInteger.GreatestCommonDivisor(common, weight.Denominator);
            if (common.GetBitLength() + largest > MaxScaledWeightBits)
            {
                throw CodeErrors.WeightsTooFine.With(
                    $"Over a common denominator the weights need more than {MaxScaledWeightBits:N0} bits each. Give them as counts or decimals."
                );
            }
        }

        return [.. weights.Select(weight => weight.Numerator * (common / weight.Denominator))];
    }
}
