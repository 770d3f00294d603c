using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using static MarkovPolytope.Compression.Coding.DecodeTable;

namespace MarkovPolytope.Compression.Coding;

/// <summary>Adds to a <see cref="DecodeTable"/> the small tables for the words that one window does not settle.</summary>
/// <remarks>They lie after the trees' own tables. Words that find no room there are left to stall.</remarks>
internal unsafe struct Detours<TYield>(Cells<TYield> table, int treeCount)
    where TYield : unmanaged, IBinaryInteger<TYield>
{
    private const int DetourSize = 1 << DetourBits;
    private const int BaseUnit = BitCountMask + 1;
    private const int NoRoom = -1;

    // A base is a multiple of 64, so a detour has only one of four places in each 64 cells. These count the used ones.
    private fixed int counts[BaseUnit / DetourSize];

    /// <summary>Leads the windows that do not settle a word, with zeros after it, through as many detours as it takes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(CodeBook book, int tree)
    {
        Word[] words = book.Trees[tree].Words;
        uint[] values = book.Values;
        Cells<TYield> cells = table;
        ulong count = (ulong)book.Width << Cells<TYield>.CountShift;
        int shortest = WindowBits + 1 - (treeCount == 1 ? 0 : treeCount);
        for (int index = words.Length - 1; index >= 0 && words[index].Length >= shortest; index--)
        {
            var (bits, length, rank, degree) = words[index];
            int needed = length + ((degree + 1) & (-degree >> 31));
            if (needed <= WindowBits || length > Word.MostBits)
            {
                continue;
            }

            ulong rest = (ulong)bits << (64 - length);
            nint cell = (tree << WindowBits) + (nint)(rest >> (64 - WindowBits));
            for (
                int passed = DetourBits;
                passed <= length && passed - DetourBits + WindowBits < needed;
                passed += DetourBits
            )
            {
                int window = (int)((rest <<= DetourBits) >> (64 - WindowBits)),
                    step = cells.Steps[cell];
                if (
                    (step & BitCountMask) == 0
                    && (step = Open(cell, window & -DetourSize, NoYield(tree, passed))) == NoRoom
                )
                {
                    return;
                }

                Debug.Assert(cells.YieldAt(cell) >> Cells<TYield>.CountShift == 0, "No other word settles the window.");
                cell = (step & ~BitCountMask) + window;
                if (passed + WindowBits - length is >= 0 and int left)
                {
                    SetExactly(
                        cells.From(cell),
                        Unsettled(degree, left),
                        1 << Math.Min(DetourBits, left),
                        (degree << WindowBits) + length - passed,
                        values[rank] | count
                    );
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetExactly(Cells<TYield> cells, nint start, nint end, int step, ulong yield)
    {
        if (start == 0 && end >= CellsPerVector)
        {
            cells.Set(end, step, yield);
            return;
        }

        for (; start < end; start++)
        {
            cells.Steps[start] = (ushort)step;
            cells.Yields[start] = TYield.CreateTruncating(yield);
        }
    }

    /// <summary>After the move, the window starts with bits that are known, so a base below the small table leads into it.</summary>
    /// <returns>The cell's new step, or <see cref="NoRoom"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Open(nint cell, int known, uint noYield)
    {
        int place = known & BitCountMask,
            start = (treeCount << WindowBits) + (BaseUnit * counts[place / DetourSize]++) + place;
        if (start + DetourSize > Size)
        {
            return NoRoom;
        }

        table.From(start).Set(DetourSize, start - known, noYield);
        return table.Steps[cell] = (ushort)(start - known + DetourBits);
    }
}
