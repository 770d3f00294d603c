using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Contexts.Search;

/// <summary>The slots that each symbol may take, in one branch of the search.</summary>
internal sealed record SlotRanges(int[] First, int[] Last)
{
    public static SlotRanges All(SlotTask task) =>
        new(new int[task.Count], [.. Enumerable.Repeat(task.SlotCount - 1, task.Count)]);

    public bool Allows(int symbol, int slot) => slot >= First[symbol] && slot <= Last[symbol];

    public (SlotRanges Early, SlotRanges Late) Split(int symbol, int lastEarlySlot)
    {
        int[] first = [.. First],
            last = [.. Last];
        (last[symbol], first[symbol]) = (lastEarlySlot, lastEarlySlot + 1);
        return (new(First, last), new(first, Last));
    }

    /// <summary>Whether the symbols that have a last slot need so much space that there can be no tree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AreOverfull(SlotTask task)
    {
        var (room, hasOthers) = (task.Mode > 0 ? 1 - Slots.NodeSize(task.Mode + 1) : 1, false);
        foreach (int slot in Last)
        {
            if (slot == task.SlotCount - 1)
            {
                hasOthers = true;
                continue;
            }

            var (level, mode) = (task.Slots.LevelOf(slot), task.Slots.ModeOf(slot));
            room -= Slots.NodeSize(level) - (mode > 0 ? Slots.NodeSize(level + mode + 1) : 0);
        }

        return hasOthers ? room <= 0 : room < 0;
    }

    /// <summary>No tree of this branch costs less, whatever the prices: each symbol picks its slot alone, and pays rent.</summary>
    /// <param name="task">The question.</param>
    /// <param name="prices">As in <see cref="PriceTree.Prices"/>.</param>
    /// <param name="choices">Receives the slot that each symbol picks.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double BoundAt(SlotTask task, double[] prices, Span<int> choices)
    {
        int modes = task.Slots.ModeCount;
        Span<double> rents = stackalloc double[task.SlotCount];
        for (int level = 0; level < prices.Length; level++)
        {
            rents[level * modes] = prices[level];
            for (int mode = 1; mode < modes; mode++)
            {
                rents[((level + 1) * modes) - mode] = prices[level] - PriceOf(prices, level + mode + 1);
            }
        }

        double paid = task.Mode > 0 ? PriceOf(prices, task.Mode + 1) : 0;
        for (int symbol = task.Count - 1; symbol >= 0; symbol--)
        {
            ReadOnlySpan<double> charges = task.ChargesOf(symbol);
            var (probability, least, last) = (task.Probabilities[symbol], double.PositiveInfinity, Last[symbol]);
            var (level, place) = Math.DivRem(First[symbol], modes);
            for (int slot = First[symbol]; slot <= last && probability * level < least; level++, place = 0)
            {
                for (double length = probability * level; place < modes && slot <= last; place++, slot++)
                {
                    double payment = length + charges[place] + rents[slot];
                    if (payment < least)
                    {
                        (least, choices[symbol]) = (payment, slot);
                    }
                }
            }

            paid += least;
        }

        // Huge prices must not pass their rounding off as a bound.
        return paid - PriceOf(prices, 0) - (8 * Tolerances.Rounding * paid);
    }

    private static double PriceOf(double[] prices, int level) => level < prices.Length ? prices[level] : 0;
}
