using System.Diagnostics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Coding;

namespace MarkovPolytope.Compression;

/// <summary>Codes a message as the paper does: one stream, with the code's own codewords. Symbols are bytes, or else ranks of two bytes.</summary>
internal sealed class MessageCoder
{
    private static readonly ConditionalWeakTable<AifvCode, MessageCoder> Coders = [];

    private readonly CodeBook book;
    private readonly AifvSource source;

    private MessageCoder(AifvCode code)
    {
        Debug.Assert(!code.HasEscape, "Such a code has a coder of its own.");
        bool ofBytes = code.SymbolKind == SymbolKind.Byte;
        source = code.Source;
        book = new CodeBook(
            [.. code.Trees.Select(tree => new TrieWordTree(tree))],
            [.. code.Source.Symbols.Select((symbol, rank) => ofBytes ? (byte)symbol : (uint)rank)],
            ofBytes ? 1 : 2
        );
    }

    public static MessageCoder For(AifvCode code) => Coders.GetValue(code, key => new MessageCoder(key));

    public static long BytesFor(long bitCount) =>
        bitCount / 8 < Array.MaxLength
            ? (bitCount + 7) / 8
            : throw CodeErrors.MessageTooLong.With(
                $"The message takes {bitCount:N0} bits, more than an array holds. Use Compress-AifvFile."
            );

    /// <summary>Refuses a wild count before it is allocated. Empty codewords lead to ever lower trees, so a bit yields at most m symbols.</summary>
    public static void RequireBits(long bitCount, int symbolCount, int treeCount)
    {
        if (symbolCount > (bitCount + 1) * treeCount)
        {
            throw CodeErrors.BitsRunOut.With($"The bits run out: {bitCount} bits cannot hold {symbolCount} symbols.");
        }
    }

    public static MarkovPolytopeException RunOut(long bit, int decoded, int symbolCount) =>
        CodeErrors.BitsRunOut.With($"The bits run out after {decoded} of {symbolCount} symbols, at bit {bit}.");

    public static MarkovPolytopeException NoCodeword(long bit, int tree, int decoded) =>
        CodeErrors.BitsFitNoCodeword.With(
            $"The bits from position {bit} (counting from 0) fit no codeword of tree {tree}, after {decoded} symbols."
        );

    /// <param name="bytes">Part of a message.</param>
    /// <param name="offset">Where the part starts in the message.</param>
    public void RequireCodewords(ReadOnlySpan<byte> bytes, long offset = 0) =>
        MessageSymbols.CheckBytes(source, bytes, offset);

    public (byte[] Bytes, long BitCount) Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged
    {
        long bitCount = book.Encoder.CountBits(symbols);
        var bytes = new byte[BytesFor(bitCount)];
        var writer = new BitWriter(bytes);
        book.Encoder.Encode(symbols, ref writer);
        writer.PadWithOnes();
        return (bytes, bitCount);
    }

    /// <summary>Decodes from the first <paramref name="bitCount"/> bits, after which the bytes must hold only ones.</summary>
    public (byte[] Symbols, long BitsUsed) Decode(byte[] bytes, long bitCount, int symbolCount)
    {
        if (book.Values.Length > 1)
        {
            RequireBits(bitCount, symbolCount, book.Trees.Length);
        }

        if ((long)symbolCount * book.Width > Array.MaxLength)
        {
            throw CodeErrors.MessageTooLong.With($"{symbolCount:N0} symbols are more than an array holds.");
        }

        var symbols = new byte[symbolCount * book.Width];
        var lane = new Lane { EndBit = bitCount, EndOutput = symbols.Length };
        return new SymbolDecoder(book, bytes, symbols).Decode(new Span<Lane>(ref lane)) switch
        {
            DecodeFault.BitsRunOut => throw RunOut(lane.Bit, lane.Output / book.Width, symbolCount),
            DecodeFault.NoCodeword => throw NoCodeword(lane.Bit, lane.Tree, lane.Output / book.Width),
            _ => (symbols, lane.Bit),
        };
    }
}
