using System.Buffers;
using System.Buffers.Binary;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Compression.Coding;

namespace MarkovPolytope.Compression.Container;

/// <summary>Counts groups of 2 to 4 bytes, and turns them into ranks, through a hash table with few collisions.</summary>
/// <remarks>A key is a group's bytes, first byte lowest. A cell holds it with a bit above, so that an empty cell matches none.</remarks>
internal readonly unsafe ref struct GroupIndex
{
    private const int CellsPerGroup = 8;
    private const ulong Present = 1UL << 32;

    private readonly Cell[] cells;
    private readonly int cellBits;
    private readonly int width;

    private GroupIndex(int width, int mostGroups)
    {
        this.width = width;
        cellBits = BitOperations.Log2((uint)(CellsPerGroup * mostGroups)) + 1;
        cells = ArrayPool<Cell>.Shared.Rent(1 << cellBits);
        cells.AsSpan(0, 1 << cellBits).Clear();
    }

    /// <summary>The counts of the data's whole groups; null if they are of too many kinds.</summary>
    public static SymbolCounts? Count(ReadOnlySpan<byte> data, int width, int mostGroups)
    {
        using var index = new GroupIndex(width, mostGroups);
        List<int> used = [];
        int total = data.Length / width;
        for (int done = 0; (done = index.Visit<No>(data, done, [])) < total; done++)
        {
            ulong key = index.KeyAt(data, done);
            int cell = index.CellOf(key);
            if (index.cells[cell].Key == 0)
            {
                if (used.Count == mostGroups)
                {
                    return null;
                }

                index.cells[cell].Key = key;
                used.Add(cell);
            }

            index.cells[cell].Value++;
        }

        var symbols = new uint[used.Count];
        var counts = new int[used.Count];
        for (int i = 0; i < used.Count; i++)
        {
            Cell cell = index.cells[used[i]];
            (symbols[i], counts[i]) = (BlockCode.Reversed((uint)cell.Key, width), cell.Value + cell.OddValue);
        }

        Array.Sort(symbols, counts);
        return new SymbolCounts(width, symbols, counts, total);
    }

    /// <summary>Sets each of <paramref name="ranks"/> to the index of a group of the data in <paramref name="symbols"/>, which must hold them all.</summary>
    public static void Rank(ReadOnlySpan<byte> data, int width, uint[] symbols, Span<ushort> ranks)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(ranks.Length, data.Length / width);
        using var index = new GroupIndex(width, 2 * symbols.Length);
        for (int rank = 0; rank < symbols.Length; rank++)
        {
            ulong key = Present | BlockCode.Reversed(symbols[rank], width);
            index.cells[index.CellOf(key)] = new Cell { Key = key, Value = rank };
        }

        for (int done = 0; (done = index.Visit<Yes>(data, done, ranks)) < ranks.Length; done++)
        {
            Cell cell = index.cells[index.CellOf(index.KeyAt(data, done))];
            ranks[done] =
                cell.Key != 0 ? (ushort)cell.Value : throw new UnreachableException("A group was not counted.");
        }
    }

    public void Dispose() => ArrayPool<Cell>.Shared.Return(cells);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint HomeOf(ulong key, int shift) => (nuint)((key * 0x9E3779B97F4A7C15) >> shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Cell* Find(Cell* cells, ulong key, int shift)
    {
        Cell* cell = cells + HomeOf(key, shift);
        while (cell->Key != key)
        {
            if (cell->Key == 0)
            {
                return null;
            }

            cell = cells + ((ulong)(cell + 1 - cells) & (ulong.MaxValue >> shift));
        }

        return cell;
    }

    private ulong KeyAt(ReadOnlySpan<byte> data, int group)
    {
        ulong key = 0;
        for (int place = width - 1; place >= 0; place--)
        {
            key = (key << 8) | data[(group * width) + place];
        }

        return Present | key;
    }

    /// <summary>The cell that holds a key, or would.</summary>
    private int CellOf(ulong key)
    {
        int cell = (int)HomeOf(key, 64 - cellBits);
        while (cells[cell].Key != key && cells[cell].Key != 0)
        {
            cell = (cell + 1) & ((1 << cellBits) - 1);
        }

        return cell;
    }

    /// <summary>Counts or ranks groups, two at a time, and returns the first that is new or too near the end for that.</summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private int Visit<TRanks>(ReadOnlySpan<byte> data, int group, Span<ushort> ranks)
        where TRanks : struct, IChoice
    {
        int shift = 64 - cellBits;
        nint step = width;
        ulong mask = uint.MaxValue >> (32 - (8 * width));
        fixed (byte* start = data)
        fixed (Cell* table = cells)
        fixed (ushort* firstRank = ranks)
        {
            byte* at = start + (group * step);
            ushort* rank = firstRank + group;
            for (byte* end = start + data.Length; at + step + sizeof(uint) <= end; at += 2 * step, rank += 2)
            {
                Cell* even = Find(table, Present | (BinaryPrimitives.ReadUInt32LittleEndian(new(at, 4)) & mask), shift),
                    odd = Find(
                        table,
                        Present | (BinaryPrimitives.ReadUInt32LittleEndian(new(at + step, 4)) & mask),
                        shift
                    );
                if (even == null || odd == null)
                {
                    break;
                }

                if (TRanks.Value)
                {
                    Debug.Assert(rank + 2 <= firstRank + ranks.Length, "Two whole groups have two ranks.");
                    rank[0] = (ushort)even->Value;
                    rank[1] = (ushort)odd->Value;
                }
                else
                {
                    even->Value++;
                    odd->OddValue++;
                }
            }

            return (int)(rank - firstRank);
        }
    }

    private struct Cell
    {
        public ulong Key;

        /// <summary>A rank or a count.</summary>
        public int Value;

        /// <summary>More of the count. The two take turns, so that in a run an increment waits less for the one before.</summary>
        public int OddValue;
    }
}
