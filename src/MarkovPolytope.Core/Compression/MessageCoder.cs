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
        bool ofBytes = code.SymbolKind == SymbolKind.Byte;
        source = code.Source;
        book = new CodeBook(
            [.. code.Trees.Select(tree => new TrieWordTree(tree))],
            [.. code.Source.Symbols.Select((symbol, rank) => ofBytes ? (byte)symbol : (uint)rank)],
            ofBytes ? 1 : 2
        );
    }

    public static MessageCoder For(AifvCode code) => Coders.GetValue(code, key => new MessageCoder(key));

    /// <param name="bytes">Part of a message.</param>
    /// <param name="offset">Where the part starts in the message.</param>
    public void RequireCodewords(ReadOnlySpan<byte> bytes, long offset = 0) =>
        MessageSymbols.CheckBytes(source, bytes, offset);

    public (byte[] Bytes, long BitCount) Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged
    {
        long bitCount = book.Encoder.CountBits(symbols);
        if (bitCount / 8 >= Array.MaxLength)
        {
            throw CodeErrors.MessageTooLong.With(
                $"The message takes {bitCount:N0} bits, more than an array holds. Use Compress-AifvFile."
            );
        }

        var bytes = new byte[(bitCount + 7) / 8];
        var writer = new BitWriter(bytes);
        book.Encoder.Encode(symbols, ref writer);
        writer.PadWithOnes();
        return (bytes, bitCount);
    }

    /// <summary>Decodes from the first <paramref name="bitCount"/> bits, after which the bytes must hold only ones.</summary>
    public (byte[] Symbols, long BitsUsed) Decode(byte[] bytes, long bitCount, int symbolCount)
    {
        // Empty codewords lead to ever lower trees, so each bit yields at most m symbols. This refuses a wild count before it is allocated.
        if (book.Values.Length > 1 && symbolCount > (bitCount + 1) * book.Trees.Length)
        {
            throw CodeErrors.BitsRunOut.With($"The bits run out: {bitCount} bits cannot hold {symbolCount} symbols.");
        }

        if ((long)symbolCount * book.Width > Array.MaxLength)
        {
            throw CodeErrors.MessageTooLong.With($"{symbolCount:N0} symbols are more than an array holds.");
        }

        var symbols = new byte[symbolCount * book.Width];
        var lane = new Lane { EndBit = bitCount, EndOutput = symbols.Length };
        return new SymbolDecoder(book, bytes, symbols).Decode(new Span<Lane>(ref lane)) switch
        {
            DecodeFault.BitsRunOut => throw CodeErrors.BitsRunOut.With(
                $"The bits run out after {lane.Output / book.Width} of {symbolCount} symbols, at bit {lane.Bit}."
            ),
            DecodeFault.NoCodeword => throw CodeErrors.BitsFitNoCodeword.With(
                $"The bits from position {lane.Bit} (counting from 0) fit no codeword of tree {lane.Tree}, after {lane.Output / book.Width} symbols."
            ),
            _ => (symbols, lane.Bit),
        };
    }
}
