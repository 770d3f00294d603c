using System.Diagnostics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Codes;
using static MarkovPolytope.Compression.Coding.EncodeLoop;

namespace MarkovPolytope.Compression.Coding;

/// <summary>Encodes by table lookup. A symbol is its byte if the code's width is 1, and otherwise its rank, as a ushort.</summary>
internal sealed class SymbolEncoder
{
    private readonly CodeBook book;
    private readonly int stride;
    private readonly int moveBits;

    // By tree and symbol, the index of its word.
    private readonly ushort[] indexes;

    // The tables of the inner loop.
    private readonly EncodeEntry[] entries;
    private readonly ulong[] moves;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SymbolEncoder(CodeBook book)
    {
        this.book = book;
        int treeCount = book.Trees.Length;
        stride = book.Width == 1 ? 256 : book.Values.Length;
        indexes = new ushort[stride * treeCount];
        moveBits = BitsPerMove(treeCount, book.Width);
        entries = new EncodeEntry[stride * treeCount];
        moves = treeCount == 1 ? [] : new ulong[stride];
        for (int tree = 0; tree < treeCount; tree++)
        {
            Word[] words = book.Trees[tree].Words;
            for (int index = 0; index < words.Length; index++)
            {
                ref readonly Word word = ref words[index];
                int symbol = book.Width == 1 ? (int)book.Values[word.Rank] : word.Rank;
                indexes[(tree * stride) + symbol] = (ushort)index;
                entries[(tree * stride) + symbol] = Entry(word);
                if (treeCount != 1)
                {
                    moves[symbol] += Move(word, tree, moveBits);
                }
            }
        }
    }

    // By tree and symbol, the length of its word.
    private int[] Lengths => field ??= [.. indexes.Select((index, at) => book.Trees[at / stride].Words[index].Length)];

    /// <summary>The number of bits that <see cref="Encode"/> writes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long CountBits<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged
    {
        int[] lengths = Lengths;
        ulong[] ofSymbol = moves;
        int shift = int.Log2(moveBits),
            row = stride;
        long count = 0;
        ulong state = 0;
        foreach (TSymbol symbol in symbols)
        {
            int index = (int)IndexOf(symbol);
            count += lengths[((((int)state & 63) >> shift) * row) + index];
            if (ofSymbol.Length > 0)
            {
                state = ofSymbol[index] >> (int)state;
            }
        }

        return count;
    }

    /// <summary>Starts in tree 0, and stops early if the writer overflows. Every symbol must have a codeword.</summary>
    public void Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols, ref BitWriter writer)
        where TSymbol : unmanaged
    {
        // Long batches are faster, unless they overflow. The sooner they do, the longer short ones stand in for them.
        const int Soon = 1024,
            ShortestPause = 8 * ShortBatch,
            LongestPause = 4096 * ShortBatch;
        for (int tree = 0, pause = ShortestPause; !symbols.IsEmpty && !writer.Overflowed; )
        {
            int done = EncodeBatches(symbols, isLong: true, ref writer, ref tree);
            pause = done < Soon ? Math.Min(4 * pause, LongestPause) : ShortestPause;
            for (int end = done + Math.Min(pause, symbols.Length - done); done < end; )
            {
                done += EncodeBatches(symbols[done..end], isLong: false, ref writer, ref tree);
                foreach (TSymbol symbol in symbols.Slice(done, Math.Min(ShortBatch, end - done)))
                {
                    WriteOne(indexes[(tree * stride) + (int)IndexOf(symbol)], ref tree, ref writer);
                    done++;
                }
            }

            symbols = symbols[done..];
        }
    }

    private void WriteOne(int index, ref int tree, ref BitWriter writer)
    {
        Word word = book.Trees[tree].Words[index];
        if (word.Length <= Word.MostBits)
        {
            writer.Write(word.Bits, word.Length);
        }
        else
        {
            book.Trees[tree].WriteLong(index, ref writer);
        }

        tree = word.Degree;
    }

    /// <summary>Encodes batches of symbols for as long as a batch fits in one store, and returns the number of symbols done.</summary>
    private unsafe int EncodeBatches<TSymbol>(
        ReadOnlySpan<TSymbol> symbols,
        bool isLong,
        ref BitWriter writer,
        ref int tree
    )
        where TSymbol : unmanaged
    {
        // A round reads one batch and stores 8 bytes, and the rounds are counted so that both stay within their spans.
        int batch = isLong ? LongBatch : ShortBatch,
            rounds = Math.Min(symbols.Length / batch, Math.Max(0, writer.Buffer.Length - writer.Position) / 8);
        fixed (TSymbol* first = symbols)
        fixed (byte* buffer = writer.Buffer)
        fixed (EncodeEntry* pinnedEntries = entries)
        fixed (ulong* pinnedMoves = moves)
        {
            var loop = new EncodeLoop
            {
                Entries = pinnedEntries,
                Moves = pinnedMoves,
                Stride = (nuint)stride,
                Input = first,
                End = first + (rounds * batch),
                Output = buffer + writer.Position,
                State = (ulong)(tree * moveBits),
                Bits = writer.Pending,
                Count = (ulong)writer.PendingCount,
            };
            loop.Run<TSymbol>(book.Trees.Length, isLong);
            Debug.Assert(
                rounds == 0 || loop.Output < buffer + writer.Buffer.Length,
                "The stores were within the buffer."
            );
            tree = (int)(loop.State & 63) / moveBits;
            writer.Position = (int)(loop.Output - buffer);
            writer.Pending = loop.Bits;
            writer.PendingCount = (int)loop.Count;
            return (int)((TSymbol*)loop.Input - first);
        }
    }
}
