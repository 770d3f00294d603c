using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Contexts.Coding;

/// <summary>Writes symbols as bits. One pass finds their number, and any pair without a codeword. A second writes them.</summary>
internal sealed class ContextEncoder
{
    private const int MostBitsAtOnce = 32;

    private readonly ContextCode code;
    private readonly int rowLength;

    // For each context and symbol, 1 more than the symbol's place among the context's own; 0 if it has none.
    private readonly ushort[] places;
    private readonly Word[] words;
    private readonly string[] longWords;

    public ContextEncoder(ContextCode code)
    {
        this.code = code;
        rowLength = code.SymbolKind == SymbolKind.Byte ? 256 : code.SymbolCount;
        places = new ushort[code.Contexts.Count * rowLength];
        for (int context = 0; context < code.Contexts.Count; context++)
        {
            IReadOnlyList<object> symbols = code.Contexts[context].Source.Symbols;
            for (int place = 0; place < symbols.Count; place++)
            {
                places[(context * rowLength) + code.NumberOf(symbols[place])] = (ushort)(place + 1);
            }
        }

        var firstWords = new int[code.Trees.Count];
        for (int tree = 1; tree < firstWords.Length; tree++)
        {
            firstWords[tree] = firstWords[tree - 1] + code.Trees[tree - 1].Codewords.Count;
        }

        ContextCodeword[] all = [.. code.Trees.SelectMany(tree => tree.Codewords)];
        longWords = Array.ConvertAll(all, word => word.Bits);
        words = Array.ConvertAll(all, word => new Word(
            word.Bits.Length is > 0 and <= MostBitsAtOnce ? Convert.ToUInt32(word.Bits, 2) : 0,
            word.Bits.Length,
            code.Trees[word.NextTree].ContextIndex * rowLength,
            firstWords[word.NextTree]
        ));
    }

    /// <param name="symbols">Symbols of the source: bytes as themselves, and any others as their ranks.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (byte[] Bytes, long BitCount) Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged
    {
        long bitCount = Measure(symbols);
        if (bitCount > 8L * Array.MaxLength)
        {
            throw CodeErrors.MessageTooLong.With(
                $"The message needs {bitCount:N0} bits, which is more than an array holds. Encode it in parts."
            );
        }

        var bytes = new byte[(bitCount + 7) / 8];
        var writer = new BitWriter(bytes);
        Word word = default;
        foreach (TSymbol symbol in symbols)
        {
            int index = word.NextFirstWord + places[word.NextRow + ColumnOf(symbol)] - 1;
            word = words[index];
            if (word.Length <= MostBitsAtOnce)
            {
                writer.Write(word.Bits, word.Length);
                continue;
            }

            foreach (char bit in longWords[index])
            {
                writer.Write((uint)(bit - '0'), 1);
            }
        }

        writer.PadWithOnes();
        return (bytes, bitCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ColumnOf<TSymbol>(TSymbol symbol)
        where TSymbol : unmanaged => typeof(TSymbol) == typeof(byte) ? (byte)(object)symbol : (ushort)(object)symbol;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Measure<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged
    {
        var (bitCount, word) = (0L, default(Word));
        for (int at = 0; at < symbols.Length; at++)
        {
            int place = places[word.NextRow + ColumnOf(symbols[at])];
            word =
                place > 0
                    ? words[word.NextFirstWord + place - 1]
                    : throw Unseen(word.NextRow / rowLength, ColumnOf(symbols[at]), at);
            bitCount += word.Length;
        }

        return bitCount;
    }

    private MarkovPolytopeException Unseen(int context, int column, int position) =>
        ContextErrors.PairWithoutCodeword.With(
            $"The code has no codeword for {VisibleText.QuoteSymbol(code.SymbolKind == SymbolKind.Byte ? (byte)column : code.Source.Symbols[column])} in the context {VisibleText.Quote(code.Contexts[context].Name)}, at position {position} (counting from 0): its source never has that pair. A code from a sample covers every pair with -AllPairs."
        );

    private readonly record struct Word(uint Bits, int Length, int NextRow, int NextFirstWord);
}
