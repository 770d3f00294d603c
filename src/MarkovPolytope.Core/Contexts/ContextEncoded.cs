using MarkovPolytope.Codes;

namespace MarkovPolytope.Contexts;

/// <summary>A message as the bits of a context code. Codewords can be empty, so the number of symbols is part of it.</summary>
public sealed class ContextEncoded : EncodedMessage
{
    private readonly byte[] bytes;

    // Checking bits decodes them. The result goes to the first caller, who then owns the array.
    private byte[]? decoded;

    internal ContextEncoded(ContextCode code, int symbolCount, (byte[] Bytes, long BitCount) bits, byte[]? decoded)
        : base(code.Source, symbolCount)
    {
        (Code, this.decoded) = (code, decoded);
        (bytes, BitCount) = bits;
    }

    /// <summary>The number of bits, without padding.</summary>
    public long BitCount { get; }

    /// <summary>The bits as 0s and 1s, made on each call.</summary>
    public string Bits => BitText.Of(bytes, BitCount);

    /// <summary>A copy of the bits, the first at the top of the first byte, padded with ones.</summary>
    public byte[] Bytes => [.. bytes];

    /// <summary>The code.</summary>
    public ContextCode Code { get; }

    internal override ReadOnlySpan<byte> Packed => bytes;

    internal override double TotalCost => BitCount;

    /// <summary>Takes 0s and 1s, which must be exactly <paramref name="symbolCount"/> codewords.</summary>
    public static ContextEncoded FromEncodedBits(ContextCode code, string bits, int symbolCount) =>
        Checked(code, BitText.Pack(bits), bits.Length, symbolCount, mayBePadded: false);

    /// <summary>Takes bits packed as in <see cref="Bytes"/>, which must be exactly <paramref name="symbolCount"/> codewords and their padding.</summary>
    public static ContextEncoded FromEncodedBytes(ContextCode code, ReadOnlySpan<byte> bytes, int symbolCount) =>
        Checked(code, bytes.ToArray(), 8L * bytes.Length, symbolCount, mayBePadded: true);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{SymbolCount} symbols in {BitCount} bits");

    /// <summary>The bits as 0s and 1s, cut with an ellipsis to at most <paramref name="length"/> characters.</summary>
    public string ToString(int length) => BitText.Shortened(bytes, BitCount, length);

    private protected override byte[] DecodeSymbols() =>
        Interlocked.Exchange(ref decoded, null) ?? Code.Decoder.Decode(bytes, BitCount, SymbolCount).Symbols;

    private static ContextEncoded Checked(
        ContextCode code,
        byte[] bytes,
        long bitCount,
        int symbolCount,
        bool mayBePadded
    )
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentOutOfRangeException.ThrowIfNegative(symbolCount);
        var (symbols, used) = code.Decoder.Decode(bytes, bitCount, symbolCount);
        bool isPadding = mayBePadded && bitCount - used < 8 && BitReader.Peek(bytes, used) >> 56 == byte.MaxValue;
        return used == bitCount || isPadding
            ? new ContextEncoded(code, symbolCount, (bytes, used), symbols)
            : throw CodeErrors.BitsLeftOver.With(
                $"{bitCount - used} bits are left over after {symbolCount} symbols, from position {used} (counting from 0).{(mayBePadded ? " Padding is fewer than 8 bits, all ones." : "")}"
            );
    }
}
