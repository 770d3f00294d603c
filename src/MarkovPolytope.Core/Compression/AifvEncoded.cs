using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Compression;

/// <summary>A message as the bits of an AIFV code. Codewords can be empty, so the number of symbols is part of it.</summary>
public sealed class AifvEncoded : EncodedMessage
{
    private readonly byte[] bytes;

    internal AifvEncoded(AifvCode code, int symbolCount, (byte[] Bytes, long BitCount) bits)
        : base(code.Source, symbolCount)
    {
        Code = code;
        (bytes, BitCount) = bits;
    }

    /// <summary>The number of bits, without padding.</summary>
    public long BitCount { get; }

    /// <summary>The bits as 0s and 1s, made on each call.</summary>
    public string Bits => BitText.Of(bytes, BitCount);

    /// <summary>A copy of the bits, the first at the top of the first byte, padded with ones.</summary>
    public byte[] Bytes => [.. bytes];

    /// <summary>The code.</summary>
    public AifvCode Code { get; }

    internal override ReadOnlySpan<byte> Packed => bytes;

    internal override double TotalCost => BitCount;

    private protected override bool HasEscape => Code.HasEscape;

    /// <summary>Encodes bytes with a code for bytes.</summary>
    public static AifvEncoded FromBytes(AifvCode code, ReadOnlySpan<byte> message)
    {
        ArgumentNullException.ThrowIfNull(code);
        return (AifvEncoded)code.EncodeBytes(message);
    }

    /// <summary>Encodes the characters of a text with a code for characters.</summary>
    public static AifvEncoded FromText(AifvCode code, string message)
    {
        ArgumentNullException.ThrowIfNull(code);
        return (AifvEncoded)code.EncodeText(message);
    }

    /// <summary>Encodes a list of symbols with a code for tokens or characters.</summary>
    public static AifvEncoded FromTokens(AifvCode code, IEnumerable<string> message)
    {
        ArgumentNullException.ThrowIfNull(code);
        return (AifvEncoded)code.EncodeTokens(message);
    }

    /// <summary>Takes 0s and 1s, which must be exactly <paramref name="symbolCount"/> codewords.</summary>
    public static AifvEncoded FromEncodedBits(AifvCode code, string bits, int symbolCount) =>
        Checked(code, BitText.Pack(bits), bits.Length, symbolCount, mayBePadded: false);

    /// <summary>Takes bits packed as in <see cref="Bytes"/>, which must be exactly <paramref name="symbolCount"/> codewords and their padding.</summary>
    public static AifvEncoded FromEncodedBytes(AifvCode code, ReadOnlySpan<byte> bytes, int symbolCount) =>
        Checked(code, bytes.ToArray(), 8L * bytes.Length, symbolCount, mayBePadded: true);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{SymbolCount} symbols in {BitCount} bits");

    /// <summary>The bits as 0s and 1s, cut with an ellipsis to at most <paramref name="length"/> characters.</summary>
    public string ToString(int length) => BitText.Shortened(bytes, BitCount, length);

    internal override int[] DecodeValues() =>
        HasEscape ? EscapeCoder.For(Code).Decode(bytes, BitCount, SymbolCount).Values : base.DecodeValues();

    private protected override byte[] DecodeSymbols() =>
        MessageCoder.For(Code).Decode(bytes, BitCount, SymbolCount).Symbols;

    private static AifvEncoded Checked(AifvCode code, byte[] bytes, long bitCount, int symbolCount, bool mayBePadded)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentOutOfRangeException.ThrowIfNegative(symbolCount);
        long used = code.HasEscape
            ? EscapeCoder.For(code).Decode(bytes, bitCount, symbolCount).BitsUsed
            : MessageCoder.For(code).Decode(bytes, bitCount, symbolCount).BitsUsed;
        bool isPadding = mayBePadded && bitCount - used < 8 && BitReader.Peek(bytes, used) >> 56 == byte.MaxValue;
        return used == bitCount || isPadding
            ? new AifvEncoded(code, symbolCount, (bytes, used))
            : throw CodeErrors.BitsLeftOver.With(
                $"{bitCount - used} bits are left over after {symbolCount} symbols, from position {used} (counting from 0).{(mayBePadded ? " Padding is fewer than 8 bits, all ones." : "")}"
            );
    }
}
