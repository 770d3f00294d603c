using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Compression.Coding;

/// <summary>Encodes by table lookup. A symbol is its byte if the code's width is 1, and otherwise its rank, as a ushort.</summary>
internal sealed class SymbolEncoder
{
    private const int SymbolsPerStore = 6;
    private const int LengthBits = 16;
    private const int LongestInTable = 64 - LengthBits;

    private readonly CodeBook book;

    // By symbol and tree: the codeword above its length. A longer codeword has the length 64, which ends the fast loop, below its index in the book.
    private readonly ulong[] entries;

    // By symbol: byte k is 8 times the tree that follows tree k. So the next tree is one shift away, and no load waits for another.
    private readonly ulong[] nextTrees;

    public SymbolEncoder(CodeBook book)
    {
        this.book = book;
        nextTrees = new ulong[book.Width == 1 ? 256 : book.Values.Length];
        entries = new ulong[nextTrees.Length * TreeDefinition.MaxTreeCount];
        for (int tree = 0; tree < book.Words.Length; tree++)
        {
            for (int index = 0; index < book.Values.Length; index++)
            {
                Word word = book.Words[tree][index];
                int symbol = book.Width == 1 ? (int)book.Values[word.Rank] : word.Rank;
                nextTrees[symbol] |= (ulong)word.Degree << 3 << (8 * tree);
                entries[(symbol * TreeDefinition.MaxTreeCount) + tree] =
                    word.Length <= LongestInTable
                        ? (word.Bits << LengthBits) | (uint)word.Length
                        : ((ulong)index << LengthBits) | 64;
            }
        }
    }

    /// <summary>The number of bits that <see cref="Encode"/> writes.</summary>
    public long CountBits<TSymbol>(ReadOnlySpan<TSymbol> symbols)
        where TSymbol : unmanaged
    {
        long count = 0;
        int tree = 0;
        foreach (TSymbol symbol in symbols)
        {
            ulong entry = entries[((int)IndexOf(symbol) * TreeDefinition.MaxTreeCount) + tree];
            count += (ushort)entry <= LongestInTable ? (ushort)entry : book.Words[tree][entry >> LengthBits].Length;
            tree = After(symbol, tree);
        }

        return count;
    }

    /// <summary>Starts in tree 0, and stops early if the writer overflows. Every symbol must have a codeword.</summary>
    public void Encode<TSymbol>(ReadOnlySpan<TSymbol> symbols, ref BitWriter writer)
        where TSymbol : unmanaged
    {
        int tree = 0;
        while (!symbols.IsEmpty && !writer.Overflowed)
        {
            symbols = symbols[EncodeWhileShort(symbols, ref writer, ref tree)..];
            if (!symbols.IsEmpty)
            {
                WriteOne(entries[((int)IndexOf(symbols[0]) * TreeDefinition.MaxTreeCount) + tree], tree, ref writer);
                tree = After(symbols[0], tree);
                symbols = symbols[1..];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint IndexOf<TSymbol>(TSymbol symbol)
        where TSymbol : unmanaged =>
        typeof(TSymbol) == typeof(byte)
            ? Unsafe.BitCast<TSymbol, byte>(symbol)
            : Unsafe.BitCast<TSymbol, ushort>(symbol);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Append(
        nuint symbol,
        ulong* entries,
        ulong* nextTrees,
        ref ulong state,
        ref ulong bits,
        ref ulong count
    )
    {
        ulong entry = *(ulong*)((byte*)entries + (symbol << 6) + (byte)state);
        state = nextTrees[symbol] >> (int)state;
        bits = (bits << (int)entry) | (entry >> LengthBits);
        count += entry;
    }

    private int After<TSymbol>(TSymbol symbol, int tree)
        where TSymbol : unmanaged => (byte)(nextTrees[IndexOf(symbol)] >> (8 * tree)) >> 3;

    private void WriteOne(ulong entry, int tree, ref BitWriter writer)
    {
        if ((ushort)entry <= LongestInTable)
        {
            writer.Write(entry >> LengthBits, (ushort)entry);
            return;
        }

        foreach (char bit in book.Tries[tree].PathTo(book.Words[tree][entry >> LengthBits].Node))
        {
            writer.Write(bit == '1' ? 1UL : 0, 1);
        }
    }

    /// <summary>Encodes batches of symbols for as long as a batch fits in one word, and returns the number of symbols done.</summary>
    /// <remarks>A round reads one batch and stores 8 bytes, and the rounds are counted so that both stay within their spans.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private unsafe int EncodeWhileShort<TSymbol>(ReadOnlySpan<TSymbol> symbols, ref BitWriter writer, ref int tree)
        where TSymbol : unmanaged
    {
        int rounds = Math.Min(symbols.Length / SymbolsPerStore, (writer.Buffer.Length - writer.Position) / 8);
        fixed (TSymbol* first = symbols)
        fixed (byte* buffer = writer.Buffer)
        fixed (
            ulong* pinnedEntries = entries,
                pinnedTrees = nextTrees
        )
        {
            ulong* table = pinnedEntries,
                trees = pinnedTrees;
            TSymbol* input = first,
                end = first + (rounds * SymbolsPerStore);
            byte* output = buffer + writer.Position;
            ulong state = (ulong)tree << 3,
                bits = writer.Pending,
                count = (ulong)writer.PendingCount;
            for (; input < end; input += SymbolsPerStore)
            {
                ulong newState = state,
                    newBits = bits,
                    newCount = count;
                Append(IndexOf(input[0]), table, trees, ref newState, ref newBits, ref newCount);
                Append(IndexOf(input[1]), table, trees, ref newState, ref newBits, ref newCount);
                Append(IndexOf(input[2]), table, trees, ref newState, ref newBits, ref newCount);
                Append(IndexOf(input[3]), table, trees, ref newState, ref newBits, ref newCount);
                Append(IndexOf(input[4]), table, trees, ref newState, ref newBits, ref newCount);
                Append(IndexOf(input[5]), table, trees, ref newState, ref newBits, ref newCount);
                newCount = (ushort)newCount;
                if (newCount >= 64)
                {
                    break;
                }

                ulong aligned = newBits << -(int)newCount;
                Unsafe.WriteUnaligned(
                    output,
                    BitConverter.IsLittleEndian ? BinaryPrimitives.ReverseEndianness(aligned) : aligned
                );
                output += newCount >> 3;
                state = newState;
                bits = newBits;
                count = newCount & 7;
            }

            tree = (byte)state >> 3;
            writer.Position = (int)(output - buffer);
            writer.Pending = bits;
            writer.PendingCount = (int)count;
            return (int)(input - first);
        }
    }
}
