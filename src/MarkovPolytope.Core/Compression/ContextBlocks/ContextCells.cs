using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovPolytope.Compression.Coding;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>The decoding table of a block with contexts, in an array from the pool.</summary>
/// <remarks>
/// Many trees must share the cache, so the window is narrow and a cell holds one word. From the lowest byte up, it has
/// the length, the symbol, and in two bytes the start of the next tree's cells. Where longer words lie under a window, its
/// cell is a link, whose upper three bytes are a signed base. That plus the next 14 bits is the word's cell.
/// Shorter words are put in first, so that each window is left with the longest word that it starts with.
/// A window that fits no word leads to a last tree, the trap, which takes no bits and leads only to itself.
/// </remarks>
internal sealed class ContextCells : IDisposable
{
    /// <summary>The start of a tree is counted in this many cells.</summary>
    public const int Unit = 8;

    public const uint Link = 0x80;

    private const int MaxLength = ContainerFormat.MaxContextCodewordLength;

    private readonly ContextTable table;
    private int used;

    public ContextCells(ContextTable table, int windowBits)
    {
        (this.table, WindowBits) = (table, windowBits);
        used = (table.TotalTreeCount + 1) << windowBits;

        // At worst each word has a link to itself.
        int wordCount = table.TreeCount * table.Codes.Sum(code => code.Symbols.Length),
            tree = 0;
        Cells = ArrayPool<uint>.Shared.Rent(used + (wordCount << (MaxLength - windowBits)));
        Cells.AsSpan(0, used).Fill(Trap);
        foreach (BlockCode code in table.Codes)
        {
            foreach (WordTree words in code.Book.Trees)
            {
                AddTree(tree++ << windowBits, words.Words, code.Symbols);
            }
        }
    }

    public uint[] Cells { get; }

    public int WindowBits { get; }

    public uint Trap => LeadingTo(table.TotalTreeCount);

    public void Dispose() => ArrayPool<uint>.Shared.Return(Cells);

    /// <summary>The count is a power of two. Span.Fill takes longer on so few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fill(Span<uint> cells, uint cell)
    {
        if (cells.Length < Vector256<uint>.Count)
        {
            cells[0] = cells[cells.Length >> 2] = cells[cells.Length >> 1] = cells[^1] = cell;
            return;
        }

        for (Vector256<uint> some = Vector256.Create(cell); !cells.IsEmpty; cells = cells[Vector256<uint>.Count..])
        {
            some.CopyTo(cells);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint LeadingTo(int tree) => (uint)(tree << WindowBits) / Unit << 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTree(int start, Word[] words, uint[] symbols)
    {
        int beyond = MaxLength - WindowBits;
        Span<uint> cells = Cells;
        foreach (ref readonly Word word in words.AsSpan())
        {
            uint symbol = symbols[word.Rank],
                cell = LeadingTo(table.TreeAfter(symbol, word.Degree)) | (symbol << 8) | (uint)word.Length;
            int left = MaxLength - word.Length,
                path = (int)word.Bits << left,
                window = path >> beyond;
            if (left >= beyond)
            {
                Fill(cells.Slice(start + window, 1 << (left - beyond)), cell);
                continue;
            }

            ref uint link = ref cells[start + window];
            if ((link & Link) == 0)
            {
                Fill(cells.Slice(used, 1 << beyond), link);
                link = (uint)((used - (window << beyond)) << 8) | Link;
                used += 1 << beyond;
            }

            Fill(cells.Slice(((int)link >> 8) + path, 1 << left), cell);
        }
    }
}
