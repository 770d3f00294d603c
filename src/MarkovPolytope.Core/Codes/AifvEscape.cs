using System.Text;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>A codeword for all the values that have none of their own. The value itself follows it, in raw bits.</summary>
public sealed class AifvEscape : IEquatable<AifvEscape>
{
    /// <summary>The escape's name among bytes, characters or numbers, none of which is spelt so.</summary>
    internal const string Symbol = "escape";

    private AifvEscape(int bits, Fraction weight, bool isSigned) => (Bits, Weight, IsSigned) = (bits, weight, isSigned);

    /// <summary>The number of raw bits, which hold the value with its highest bit first.</summary>
    public int Bits { get; }

    /// <summary>How often the escape occurs, in the unit of the source's weights.</summary>
    public Fraction Weight { get; }

    /// <summary>Whether the raw bits are a number in two's complement.</summary>
    public bool IsSigned { get; }

    internal int Least => IsSigned ? (int)-(1L << (Bits - 1)) : 0;

    internal int Most => (int)((1L << (IsSigned ? Bits - 1 : Bits)) - 1);

    /// <summary>Whether both have the same bits, weight and sign.</summary>
    public bool Equals(AifvEscape? other) =>
        other is not null && (Bits, Weight, IsSigned) == (other.Bits, other.Weight, other.IsSigned);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as AifvEscape);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Bits, Weight, IsSigned);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Bits} raw {(Bits == 1 ? "bit" : "bits")}, for {Least} to {Most}");

    /// <summary>The cap matters where no symbol is rare, as among the four bases of DNA.</summary>
    internal static Fraction UsualWeight(AifvSource source)
    {
        Fraction rarest = source.Weights[^1],
            cap = rarest * new Fraction(source.WeightsBefore[^1], 10_000 * source.WholeWeights[^1]);
        return rarest < cap ? rarest : cap;
    }

    /// <summary>An escape that suits the source's symbols. By default it is signed if they are.</summary>
    internal static AifvEscape For(AifvSource source, int bits, Fraction weight, bool? isSigned)
    {
        var (mostBits, symbols) = source switch
        {
            { Values.AreNumbers: true } => (32, "numbers"),
            { SymbolKind: SymbolKind.Byte } => (8, "bytes"),
            { SymbolKind: SymbolKind.Character } => (21, "characters"),
            _ => throw CodeErrors.InvalidEscape.With(
                $"An escape needs symbols that are bytes, characters or whole numbers, and {VisibleText.QuoteSymbol(source.Symbols.First(symbol => SymbolValues.NumberIn((string)symbol) is null))} is not a whole number."
            ),
        };
        if (bits < 1 || bits > mostBits)
        {
            throw CodeErrors.InvalidEscape.With(
                $"An escape for {symbols} takes from 1 to {mostBits} bits, not {bits}."
            );
        }

        if (weight.Sign <= 0)
        {
            throw CodeErrors.InvalidWeight.With($"The weight of the escape must be above 0, not {weight.ToDouble()}.");
        }

        isSigned ??= bits == 32 || source.Sample?.Type == SampleType.Int16 || source.Values.ByRank.Min() < 0;
        return (isSigned.Value, source.Values.AreNumbers, bits) switch
        {
            (true, false, _) => throw CodeErrors.InvalidEscape.With($"An escape for {symbols} cannot be signed."),
            (false, _, 32) => throw CodeErrors.InvalidEscape.With($"An escape of 32 bits must be signed."),
            _ => new AifvEscape(bits, weight, isSigned.Value),
        };
    }

    /// <summary>Whether the raw bits can stand for this symbol.</summary>
    internal bool Holds(int value, SymbolKind kind) =>
        value >= Least && value <= Most && (kind != SymbolKind.Character || Rune.IsValid(value));
}
