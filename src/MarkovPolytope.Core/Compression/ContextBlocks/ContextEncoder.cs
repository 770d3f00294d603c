using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Coding;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>Encodes bytes with contexts, by a table that has a row of 256 entries for each tree.</summary>
internal sealed unsafe class ContextEncoder : IDisposable
{
    // Four of the longest words and the pending bits fit in one store.
    private const int Batch = 4;

    private readonly ContextTable table;
    private readonly Entry[] entries;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ContextEncoder(ContextTable table)
    {
        this.table = table;
        entries = ArrayPool<Entry>.Shared.Rent(256 * table.TotalTreeCount);

        // An entry left over in the pool could lead out of the table, if a symbol had no codeword.
        entries.AsSpan(0, 256 * table.TotalTreeCount).Clear();
        int row = 0;
        foreach (CodeBook book in table.Codes.Select(code => code.Book))
        {
            foreach (WordTree tree in book.Trees)
            {
                foreach (ref readonly Word word in tree.Words.AsSpan())
                {
                    uint symbol = book.Values[word.Rank];
                    entries[row + symbol] = new(
                        (ushort)word.Bits,
                        (byte)word.Length,
                        (byte)table.TreeAfter(symbol, word.Degree)
                    );
                }

                row += 256;
            }
        }
    }

    /// <summary>Starts in tree 0 of context 0. Every symbol must have a codeword in its context.</summary>
    public void Encode(ReadOnlySpan<byte> symbols, ref BitWriter writer)
    {
        nuint tree = 0;
        while (Math.Min(symbols.Length / Batch, (writer.Buffer.Length - writer.Position) / 8) is > 0 and int rounds)
        {
            tree =
                table.TreeCount == 1
                    ? EncodeBatches<Yes>(symbols[..(rounds * Batch)], tree, ref writer)
                    : EncodeBatches<No>(symbols[..(rounds * Batch)], tree, ref writer);
            symbols = symbols[(rounds * Batch)..];
        }

        for (int at = 0; at < symbols.Length && !writer.Overflowed; at++)
        {
            Entry entry = entries[(256 * tree) + symbols[at]];
            writer.Write(entry.Bits, entry.Length);
            tree = entry.NextTree;
        }
    }

    public void Dispose() => ArrayPool<Entry>.Shared.Return(entries);

    /// <remarks>With one tree in each context the next tree follows from the symbol alone, so no load waits for another.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Append<TOneTree>(
        nuint symbol,
        Entry* entries,
        int* contextOf,
        ref nuint tree,
        ref ulong bits,
        ref int count
    )
        where TOneTree : struct, IChoice
    {
        Entry* entry = entries + (256 * tree) + symbol;
        tree = TOneTree.Value ? (uint)contextOf[symbol] : entry->NextTree;
        count += entry->Length;
        bits = (bits << entry->Length) | entry->Bits;
    }

    /// <summary>The writer must have 8 bytes of room for each batch.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private nuint EncodeBatches<TOneTree>(ReadOnlySpan<byte> symbols, nuint tree, ref BitWriter writer)
        where TOneTree : struct, IChoice
    {
        ulong bits = writer.Pending;
        int count = writer.PendingCount;
        fixed (
            byte* first = symbols,
                buffer = writer.Buffer
        )
        fixed (Entry* rows = entries)
        fixed (int* contextOf = table.ContextOf)
        {
            byte* output = buffer + writer.Position;
            for (byte* input = first, end = first + symbols.Length; input < end; input += Batch)
            {
                Append<TOneTree>(input[0], rows, contextOf, ref tree, ref bits, ref count);
                Append<TOneTree>(input[1], rows, contextOf, ref tree, ref bits, ref count);
                Append<TOneTree>(input[2], rows, contextOf, ref tree, ref bits, ref count);
                Append<TOneTree>(input[3], rows, contextOf, ref tree, ref bits, ref count);
                BinaryPrimitives.WriteUInt64BigEndian(new(output, 8), bits << -count);
                output += (uint)count >> 3;
                count &= 7;
            }

            writer.Position = (int)(output - buffer);
        }

        (writer.Pending, writer.PendingCount) = (bits, count);
        return tree;
    }

    private readonly record struct Entry(ushort Bits, byte Length, byte NextTree);
}
