using System.Diagnostics;

namespace MarkovPolytope.Aifv.Search;

/// <summary>
/// The slot that each symbol would choose if it paid p·cost + rent, and nodes never ran out. As p falls the choice
/// moves to later slots, so one chain of links describes the choices among the slots from any first one on.
/// </summary>
internal sealed class SlotChoices(int slotCount)
{
    /// <summary>Of the slots from s on, the ranks below End[s] choose s.</summary>
    public int[] End { get; } = new int[slotCount];

    /// <summary>The other ranks choose among the slots from Next[s] on.</summary>
    public int[] Next { get; } = new int[slotCount];

    public void Compute(double[] probability, double[] cost, double[] rent, int firstSlot, int lastSlot)
    {
        int[] end = End,
            next = Next;
        end[lastSlot] = probability.Length;
        for (int slot = lastSlot - 1; slot >= firstSlot; slot--)
        {
            int rival = slot + 1;
            while (rival != lastSlot && (end[rival] == 0 || Beats(slot, rival, end[rival] - 1)))
            {
                rival = next[rival];
            }

            // Gallop back from the rival's last rank, then bisect.
            int high = end[rival],
                low = high - 1;
            for (int step = 2; low >= 0 && !Beats(slot, rival, low); step *= 2)
            {
                (high, low) = (low, Math.Max(low - step, -1));
            }

            while (high - low > 1)
            {
                int middle = (low + high) >> 1;
                (low, high) = Beats(slot, rival, middle) ? (middle, high) : (low, middle);
            }

            Debug.Assert(high == 0 || Beats(slot, rival, high - 1), "The last rank to choose a slot prefers it.");
            (end[slot], next[slot]) = (high, rival);
        }

        bool Beats(int slot, int rival, int rank) =>
            probability[rank] * (cost[rival] - cost[slot]) > rent[slot] - rent[rival];
    }

    /// <summary>The choice of one rank among the slots from <paramref name="slot"/> on.</summary>
    public int ChoiceOf(int rank, int slot)
    {
        while (rank >= End[slot])
        {
            slot = Next[slot];
        }

        return slot;
    }
}
