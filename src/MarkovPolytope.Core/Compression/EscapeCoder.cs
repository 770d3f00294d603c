using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Compression;

/// <summary>Codes a message with a code that has an escape. It walks the trees, since no table of ours steps over raw bits.</summary>
internal sealed class EscapeCoder
{
    // What a BitWriter takes at once, rounded down.
    private const int BitsPerPart = 32;

    private static readonly ConditionalWeakTable<AifvCode, EscapeCoder> Coders = [];

    private readonly CodeTrie[] tries;
    private readonly Word[][] words;
    private readonly AifvSource source;
    private readonly AifvEscape escape;
    private readonly int escapeRank;

    private EscapeCoder(AifvCode code)
    {
        (source, escape, escapeRank) = (code.Source, code.Escape!, code.EscapeRank);
        tries = [.. code.Trees.Select(tree => tree.Trie)];
        words = [.. code.Trees.Select(tree => tree.Codewords.Select(codeword => new Word(codeword)).ToArray())];
    }

    public static EscapeCoder For(AifvCode code) => Coders.GetValue(code, key => new EscapeCoder(key));

    public (byte[] Bytes, long BitCount) Encode(ReadOnlySpan<int> values)
    {
        var bytes = new byte[MessageCoder.BytesFor(Write(values, []))];
        return (bytes, Write(values, bytes));
    }

    /// <summary>Decodes from the first <paramref name="bitCount"/> bits, after which the bytes must hold only ones.</summary>
    public (int[] Values, long BitsUsed) Decode(byte[] bytes, long bitCount, int symbolCount)
    {
        MessageCoder.RequireBits(bitCount, symbolCount, tries.Length);
        var values = new int[symbolCount];
        long position = 0;
        for (int at = 0, tree = 0; at < symbolCount; at++)
        {
            var (rank, bitsSeen) = tries[tree].Match(bytes, position);
            if (rank < 0 && position + bitsSeen <= bitCount)
            {
                throw MessageCoder.NoCodeword(position, tree, at);
            }

            long end = rank < 0 ? long.MaxValue : position + LengthOf(tree, rank);
            if (end > bitCount)
            {
                throw MessageCoder.RunOut(position, at, symbolCount);
            }

            values[at] =
                rank == escapeRank
                    ? RawValue(bytes, end - escape.Bits)
                    : source.Values.ByRank[rank - (rank > escapeRank ? 1 : 0)];
            (position, tree) = (end, words[tree][rank].Codeword.Degree);
        }

        return (values, position);
    }

    private int LengthOf(int tree, int rank) =>
        words[tree][rank].Codeword.Length + (rank == escapeRank ? escape.Bits : 0);

    private int RawValue(byte[] bytes, long position)
    {
        ulong window = BitReader.Peek(bytes, position);
        int value = escape.IsSigned ? (int)((long)window >> (64 - escape.Bits)) : (int)(window >> (64 - escape.Bits));
        return escape.Holds(value, source.SymbolKind) && source.Values.RankOf(value) < 0
            ? value
            : throw CodeErrors.BitsFitNoCodeword.With(
                $"The raw bits from position {position} (counting from 0) give {value}, which is never escaped: it has a codeword of its own, or is not a character."
            );
    }

    /// <summary>Returns the number of bits. Without any bytes, it only counts them.</summary>
    private long Write(ReadOnlySpan<int> values, Span<byte> bytes)
    {
        var writer = new BitWriter(bytes);
        long bitCount = 0;
        for (int at = 0, tree = 0; at < values.Length; at++)
        {
            int rank = RankOf(values[at], at);
            Word word = words[tree][rank];
            bitCount += LengthOf(tree, rank);
            tree = word.Codeword.Degree;
            if (!bytes.IsEmpty)
            {
                for (int part = 0; part < word.Parts.Length; part++)
                {
                    writer.Write(word.Parts[part], Math.Min(BitsPerPart, word.Codeword.Length - (part * BitsPerPart)));
                }

                int rawBits = rank == escapeRank ? escape.Bits : 0;
                writer.Write((uint)values[at] & ((1UL << rawBits) - 1), rawBits);
            }
        }

        writer.PadWithOnes();
        return bitCount;
    }

    private int RankOf(int value, int position) =>
        source.Values.RankOf(value) is >= 0 and int rank ? rank + (rank >= escapeRank ? 1 : 0)
        : escape.Holds(value, source.SymbolKind) ? escapeRank
        : throw MessageSymbols.NoCodeword(source.Values.SymbolOf(value), position, $" Its escape has {escape}.");

    private sealed class Word(Codeword codeword)
    {
        public Codeword Codeword => codeword;

        public uint[] Parts =>
            field ??= [.. codeword.Bits.Chunk(BitsPerPart).Select(bits => Convert.ToUInt32(new string(bits), 2))];
    }
}
