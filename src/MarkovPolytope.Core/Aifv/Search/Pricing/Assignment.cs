using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search.Pricing;

/// <summary>
/// Which groups of symbols are in which slots, as runs in the order of the slots. Edge e lies before run e. Two runs
/// either meet between two groups, or share one group that is tied between their slots and may be split in any ratio.
/// </summary>
internal sealed class Assignment(int slotCount)
{
    private readonly Run[] runs = new Run[slotCount];

    public int Count { get; private set; }

    public ref Run this[int index] => ref runs[index];

    public int TieCount => Enumerable.Range(0, Count).Count(IsTied);

    /// <summary>The invariant: slots ascend, and the runs hold every group from the first unplaced symbol's on.</summary>
    public bool Covers(RankedProbabilities symbols, int placed) =>
        placed == symbols.Count
            ? Count == 0
            : runs[0].FirstGroup == symbols.GroupOf[placed]
                && runs[Count - 1].LastGroup == symbols.GroupOf[^1]
                && Enumerable
                    .Range(1, Count - 1)
                    .All(edge =>
                        runs[edge - 1].Slot < runs[edge].Slot
                        && runs[edge].FirstGroup - runs[edge - 1].LastGroup is 0 or 1
                    );

    public void Clear() => Count = 0;

    public void CopyFrom(Assignment other) => Array.Copy(other.runs, runs, Count = other.Count);

    /// <summary>Assigns groups after those already assigned. False if the slot is out of order.</summary>
    public bool TryAppend(int slot, int firstGroup, int lastGroup)
    {
        if (Count == 0 || runs[Count - 1].Slot < slot)
        {
            runs[Count++] = new Run(slot, firstGroup, lastGroup);
            return true;
        }

        runs[Count - 1].LastGroup = lastGroup;
        return runs[Count - 1].Slot == slot;
    }

    /// <summary>Whether the runs <paramref name="edge"/> − 1 and <paramref name="edge"/> share a group.</summary>
    public bool IsTied(int edge) => edge > 0 && edge < Count && runs[edge - 1].LastGroup == runs[edge].FirstGroup;

    /// <summary>Whether a group of this run is also in a neighbouring one.</summary>
    public bool IsShared(int run, int group) =>
        (runs[run].FirstGroup == group && IsTied(run)) || (runs[run].LastGroup == group && IsTied(run + 1));

    /// <summary>Also assigns a group to a slot at the given edge; returns whether that took a new run.</summary>
    public bool Assign(int edge, int group, int slot)
    {
        if (edge < Count && runs[edge].Slot == slot)
        {
            runs[edge].FirstGroup = group;
            return false;
        }

        if (edge > 0 && runs[edge - 1].Slot == slot)
        {
            runs[edge - 1].LastGroup = group;
            return false;
        }

        Array.Copy(runs, edge, runs, edge + 1, Count++ - edge);
        runs[edge] = new Run(slot, group, group);
        return true;
    }

    /// <summary>Takes the first or the last group out of a run.</summary>
    public void Unassign(int run, int group)
    {
        if (runs[run].FirstGroup == runs[run].LastGroup)
        {
            Array.Copy(runs, run + 1, runs, run, --Count - run);
        }
        else if (runs[run].FirstGroup == group)
        {
            runs[run].FirstGroup++;
        }
        else
        {
            runs[run].LastGroup--;
        }
    }

    internal struct Run(int slot, int firstGroup, int lastGroup)
    {
        public int Slot = slot;
        public int FirstGroup = firstGroup;
        public int LastGroup = lastGroup;

        /// <summary>The rank, possibly fractional, at which the run starts.</summary>
        public double Start;
    }
}
