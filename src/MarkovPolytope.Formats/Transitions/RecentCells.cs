namespace MarkovPolytope.Formats.Transitions;

/// <summary>Remembers a number for the cells that were seen lately. Most tables repeat a few numbers many times.</summary>
internal sealed class RecentCells
{
    private const int SlotBits = 10;
    private const int LongestCell = 24;

    private readonly char[] texts = new char[LongestCell << SlotBits];
    private readonly (int Length, int Number)[] slots = new (int, int)[1 << SlotBits];
    private int unkept;

    /// <summary>The place of the cell's number, which holds −1 until the caller has set it.</summary>
    public ref int Find(ReadOnlySpan<char> cell)
    {
        if (cell.Length is 0 or > LongestCell)
        {
            unkept = -1;
            return ref unkept;
        }

        const int CharactersHashed = 6;
        const uint GoldenRatio = 0x9E3779B9;
        uint hash = (uint)cell.Length;
        foreach (char letter in cell[..Math.Min(cell.Length, CharactersHashed)])
        {
            hash = (hash * 31) + letter;
        }

        int at = (int)((hash * GoldenRatio) >> (32 - SlotBits));
        ref var slot = ref slots[at];
        Span<char> kept = texts.AsSpan(at * LongestCell, cell.Length);
        if (slot.Length != cell.Length || !cell.SequenceEqual(kept))
        {
            cell.CopyTo(kept);
            slot = (cell.Length, -1);
        }

        return ref slot.Number;
    }
}
