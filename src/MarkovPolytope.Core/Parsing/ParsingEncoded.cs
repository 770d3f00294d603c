using MarkovPolytope.Codes;
using MarkovPolytope.Parsing.Coding;

namespace MarkovPolytope.Parsing;

/// <summary>A message as the codewords of a parsing code. Its last word may run past its end, so it has a count of symbols.</summary>
public sealed class ParsingEncoded : EncodedMessage
{
    private readonly byte[] bytes;

    internal ParsingEncoded(ParsingCode code, int symbolCount, (byte[] Bytes, long BitCount) bits)
        : base(code.Source, symbolCount)
    {
        Code = code;
        (bytes, BitCount) = bits;
    }

    /// <summary>The number of codewords.</summary>
    public long CodewordCount => BitCount / Code.CodewordBits;

    /// <summary>The codewords, each from 0 to D − 1, made on each call.</summary>
    public int[] Codewords => PackedCodewords.Unpack(bytes, CodewordCount, Code.CodewordBits);

    /// <summary>The number of bits, without padding: ⌈log₂ D⌉ for each codeword.</summary>
    public long BitCount { get; }

    /// <summary>The bits as 0s and 1s, made on each call.</summary>
    public string Bits => BitText.Of(bytes, BitCount);

    /// <summary>A copy of the bits, the first at the top of the first byte, padded with ones.</summary>
    public byte[] Bytes => [.. bytes];

    /// <summary>The code.</summary>
    public ParsingCode Code { get; }

    internal override double TotalCost => BitCount;

    internal override ReadOnlySpan<byte> Packed => bytes;

    /// <summary>Takes codewords, the last of which must hold the last of <paramref name="symbolCount"/> symbols.</summary>
    public static ParsingEncoded FromCodewords(ParsingCode code, ReadOnlySpan<int> codewords, int symbolCount)
    {
        ArgumentNullException.ThrowIfNull(code);
        if (codewords.IndexOfAnyExceptInRange(0, code.WordCount - 1) is >= 0 and int at)
        {
            throw WordDecoder.OutOfRange(codewords[at], at, code.Trees[0].Words.Count);
        }

        long bitCount = (long)codewords.Length * code.CodewordBits;
        return Checked(code, PackedCodewords.Pack(codewords, code.CodewordBits), bitCount, symbolCount, false);
    }

    /// <summary>Takes the same codewords as 0s and 1s.</summary>
    public static ParsingEncoded FromEncodedBits(ParsingCode code, string bits, int symbolCount) =>
        Checked(code, BitText.Pack(bits), bits.Length, symbolCount, mayBePadded: false);

    /// <summary>Takes the same codewords packed as in <see cref="Bytes"/>, with their padding.</summary>
    public static ParsingEncoded FromEncodedBytes(ParsingCode code, ReadOnlySpan<byte> bytes, int symbolCount) =>
        Checked(code, bytes.ToArray(), 8L * bytes.Length, symbolCount, mayBePadded: true);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{SymbolCount} symbols in {CodewordCount} codewords");

    /// <summary>The codewords with spaces between, cut with an ellipsis to at most <paramref name="length"/> characters.</summary>
    public string ToString(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        string text = string.Join(
            ' ',
            PackedCodewords.Unpack(bytes, Math.Min(CodewordCount, length + 1L), Code.CodewordBits)
        );
        return text.Length <= length ? text : text[..(text.LastIndexOf(' ', Math.Max(0, length - 2)) + 1)] + "…";
    }

    private protected override byte[] DecodeSymbols() => Code.Decoder.Decode(bytes, CodewordCount, SymbolCount);

    private static ParsingEncoded Checked(
        ParsingCode code,
        byte[] bytes,
        long bitCount,
        int symbolCount,
        bool mayBePadded
    )
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentOutOfRangeException.ThrowIfNegative(symbolCount);
        long codewords = code.Decoder.Check(bytes, bitCount / code.CodewordBits, symbolCount),
            used = codewords * code.CodewordBits;
        bool isPadding = mayBePadded && bitCount - used < 8 && BitReader.Peek(bytes, used) >> 56 == byte.MaxValue;
        return used == bitCount || isPadding
            ? new ParsingEncoded(code, symbolCount, (bytes, used))
            : throw CodeErrors.BitsLeftOver.With(
                $"The {symbolCount} symbols end after {codewords} codewords, and {bitCount - used} bits are left over from position {used} (counting from 0).{(mayBePadded ? " Padding is fewer than 8 bits, all ones." : "")}"
            );
    }
}
