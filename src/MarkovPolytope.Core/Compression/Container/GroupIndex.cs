using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Compression.Container;

/// <summary>Counts groups of 2 to 4 bytes, and turns them into ranks, through a small hash table.</summary>
internal sealed class GroupIndex(int width, int mostGroups)
{
    private const int HashBits = 14;

    private readonly uint[] keys = new uint[1 << HashBits];

    // Zero marks an empty cell. The others hold a count, or a rank + 1.
    private readonly int[] values = new int[1 << HashBits];
    private readonly List<int> usedCells = [];

    /// <summary>The counts of the data's whole groups; null if they are of too many kinds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SymbolCounts? Count(ReadOnlySpan<byte> data)
    {
        Clear();
        for (int at = 0; at + width <= data.Length; at += width)
        {
            uint group = GroupAt(data, at);
            int cell = CellOf(group);
            if (values[cell]++ == 0)
            {
                keys[cell] = group;
                usedCells.Add(cell);
                if (usedCells.Count > mostGroups)
                {
                    return null;
                }
            }
        }

        uint[] symbols = [.. usedCells.Select(cell => keys[cell])];
        int[] counts = [.. usedCells.Select(cell => values[cell])];
        Array.Sort(symbols, counts);
        return new SymbolCounts(width, symbols, counts, data.Length / width);
    }

    /// <summary>Sets each of <paramref name="ranks"/> to the index of a group of the data in <paramref name="symbols"/>, which must hold them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rank(ReadOnlySpan<byte> data, uint[] symbols, Span<ushort> ranks)
    {
        Clear();
        for (int rank = 0; rank < symbols.Length; rank++)
        {
            int cell = CellOf(symbols[rank]);
            (keys[cell], values[cell]) = (symbols[rank], rank + 1);
            usedCells.Add(cell);
        }

        for (int i = 0; i < ranks.Length; i++)
        {
            ranks[i] = checked((ushort)(values[CellOf(GroupAt(data, i * width))] - 1));
        }
    }

    private void Clear()
    {
        usedCells.ForEach(cell => values[cell] = 0);
        usedCells.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint GroupAt(ReadOnlySpan<byte> data, int at) =>
        at + 4 <= data.Length ? BinaryPrimitives.ReadUInt32BigEndian(data[at..]) >> (32 - (8 * width))
        : width == 2 ? BinaryPrimitives.ReadUInt16BigEndian(data[at..])
        : (uint)((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CellOf(uint group)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        int cell = (int)((group * GoldenRatio) >> (64 - HashBits));
        while (keys[cell] != group && values[cell] != 0)
        {
            cell = (cell + 1) & ((1 << HashBits) - 1);
        }

        return cell;
    }
}
