using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Compression.Coding;

namespace MarkovPolytope.Compression;

/// <summary>A message as the bits of an AIFV code. Codewords can be empty, so the number of symbols is part of it.</summary>
public sealed class AifvEncoded
{
    // The most characters that a .NET string holds.
    private const int LongestString = 0x3FFFFFDF;

    private readonly byte[] bytes;

    private AifvEncoded(AifvCode code, int symbolCount, (byte[] Bytes, long BitCount) bits)
    {
        Code = code;
        SymbolCount = symbolCount;
        (bytes, BitCount) = bits;
    }

    /// <summary>The number of symbols in the message.</summary>
    public int SymbolCount { get; }

    /// <summary>The number of bits, without padding.</summary>
    public long BitCount { get; }

    /// <summary>The bits as 0s and 1s, made on each call.</summary>
    public string Bits =>
        BitCount <= LongestString
            ? FirstBits((int)BitCount)
            : throw CompressionErrors.MessageTooLong.With(
                $"{BitCount:N0} bits are more than a string holds. Use Bytes."
            );

    /// <summary>A copy of the bits, the first at the top of the first byte, padded with ones.</summary>
    public byte[] Bytes => [.. bytes];

    /// <summary>The code.</summary>
    public AifvCode Code { get; }

    /// <summary>Encodes bytes with a code for bytes.</summary>
    public static AifvEncoded FromBytes(AifvCode code, ReadOnlySpan<byte> message)
    {
        RequireKind(code, code?.SymbolKind == SymbolKind.Byte, "bytes");
        var coder = MessageCoder.For(code);
        coder.RequireCodewords(message);
        return new AifvEncoded(code, message.Length, coder.Encode(message));
    }

    /// <summary>Encodes the characters of a text with a code for characters.</summary>
    public static AifvEncoded FromText(AifvCode code, string message)
    {
        ArgumentNullException.ThrowIfNull(message);
        RequireKind(code, code?.SymbolKind == SymbolKind.Character, "characters");
        var ranks = new ushort[message.Length];
        var rankOfScalar = new Dictionary<int, ushort>();
        int count = 0;
        for (int at = 0, length; at < message.Length; at += length)
        {
            length = char.IsSurrogatePair(message, at) ? 2 : 1;
            int scalar = length == 2 ? char.ConvertToUtf32(message, at) : message[at];
            if (!rankOfScalar.TryGetValue(scalar, out ushort rank))
            {
                rankOfScalar[scalar] = rank = RankOf(code, message.Substring(at, length), count);
            }

            ranks[count++] = rank;
        }

        return new AifvEncoded(code, count, MessageCoder.For(code).Encode<ushort>(ranks.AsSpan(0, count)));
    }

    /// <summary>Encodes a list of symbols with a code for tokens or characters.</summary>
    public static AifvEncoded FromTokens(AifvCode code, IEnumerable<string> message)
    {
        RequireKind(code, code?.SymbolKind != SymbolKind.Byte, "tokens");
        ushort[] ranks = [.. message.Select((token, position) => RankOf(code, token, position))];
        return new AifvEncoded(code, ranks.Length, MessageCoder.For(code).Encode<ushort>(ranks));
    }

    /// <summary>Takes 0s and 1s, which must be exactly <paramref name="symbolCount"/> codewords.</summary>
    public static AifvEncoded FromEncodedBits(AifvCode code, string bits, int symbolCount)
    {
        ArgumentNullException.ThrowIfNull(bits);
        if (bits.AsSpan().IndexOfAnyExcept('0', '1') is >= 0 and int at)
        {
            throw CompressionErrors.InvalidBits.With(
                $"The bits have {VisibleText.Quote(bits[at..(at + 1)])} at position {at} (counting from 0). Only 0 and 1 are allowed."
            );
        }

        var packed = new byte[(bits.Length + 7) / 8];
        var writer = new BitWriter(packed);
        foreach (char bit in bits)
        {
            writer.Write(bit == '1' ? 1UL : 0, 1);
        }

        writer.PadWithOnes();
        return Checked(code, packed, bits.Length, symbolCount, mayBePadded: false);
    }

    /// <summary>Takes bits packed as in <see cref="Bytes"/>, which must be exactly <paramref name="symbolCount"/> codewords and their padding.</summary>
    public static AifvEncoded FromEncodedBytes(AifvCode code, ReadOnlySpan<byte> bytes, int symbolCount) =>
        Checked(code, bytes.ToArray(), 8L * bytes.Length, symbolCount, mayBePadded: true);

    /// <summary>The message of a code for bytes.</summary>
    public byte[] DecodeBytes()
    {
        RequireKind(Code, Code.SymbolKind == SymbolKind.Byte, "bytes");
        return MessageCoder.For(Code).Decode(bytes, BitCount, SymbolCount).Symbols;
    }

    /// <summary>The message of a code for characters.</summary>
    public string DecodeText()
    {
        RequireKind(Code, Code.SymbolKind == SymbolKind.Character, "characters");
        return new StringBuilder(SymbolCount).AppendJoin(null, Tokens()).ToString();
    }

    /// <summary>The message of a code for tokens or characters, as a list of symbols.</summary>
    public string[] DecodeTokens()
    {
        RequireKind(Code, Code.SymbolKind != SymbolKind.Byte, "tokens");
        return [.. Tokens()];
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{SymbolCount} symbols in {BitCount} bits");

    /// <summary>The bits as 0s and 1s, cut with an ellipsis to at most <paramref name="length"/> characters.</summary>
    public string ToString(int length) => BitCount <= length ? Bits : FirstBits(Math.Max(0, length - 1)) + "…";

    private static AifvEncoded Checked(AifvCode code, byte[] bytes, long bitCount, int symbolCount, bool mayBePadded)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentOutOfRangeException.ThrowIfNegative(symbolCount);
        long used = MessageCoder.For(code).Decode(bytes, bitCount, symbolCount).BitsUsed;
        bool isPadding = mayBePadded && bitCount - used < 8 && BitReader.Peek(bytes, used) >> 56 == byte.MaxValue;
        return used == bitCount || isPadding
            ? new AifvEncoded(code, symbolCount, (bytes, used))
            : throw CompressionErrors.BitsLeftOver.With(
                $"{bitCount - used} bits are left over after {symbolCount} symbols, from position {used} (counting from 0).{(mayBePadded ? " Padding is fewer than 8 bits, all ones." : "")}"
            );
    }

    private static ushort RankOf(AifvCode code, string symbol, int position) =>
        code.Source.RankOf(symbol) is >= 0 and int rank
            ? (ushort)rank
            : throw MessageCoder.NoCodeword(symbol, position);

    private static void RequireKind([NotNull] AifvCode? code, bool fits, string message)
    {
        ArgumentNullException.ThrowIfNull(code);
        if (!fits)
        {
            throw CompressionErrors.SymbolKindMismatch.With(
                $"The message is made of {message}, but the code's symbols are of the kind {code.SymbolKind}."
            );
        }
    }

    private IEnumerable<string> Tokens()
    {
        byte[] ranks = MessageCoder.For(Code).Decode(bytes, BitCount, SymbolCount).Symbols;
        for (int at = 0; at < ranks.Length; at += 2)
        {
            yield return (string)Code.Source.Symbols[BinaryPrimitives.ReadUInt16LittleEndian(ranks.AsSpan(at))];
        }
    }

    private string FirstBits(int count) => string.Create(count, bytes, (text, packed) =>
        {
            for (int at = 0; at < text.Length; at++)
            {
                text[at] = (char)('0' + ((packed[at >> 3] >> (7 - (at & 7))) & 1));
            }
        });
}
