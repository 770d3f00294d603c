using MarkovPolytope.Aifv.Search.Pricing;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search;

/// <summary>Finds a good tree at once: it follows the relaxed solution, and solves again wherever it has to round.</summary>
internal static class Dive
{
    private const double Rounding = 1e-6;

    // The relaxation sees a window of levels, and its advice is poor near the end of it.
    private const int TrustedLevels = SlotWindow.DeepestHorizon / 2;

    /// <summary>Whether the symbols left weigh so little that a rule of thumb places them well within the slack.</summary>
    public static bool IsNegligible(TreeTask task, int slot, in Signature signature, double slack) =>
        task.Symbols.Tail[signature.Placed] < slack / 16 && task.Slots.LevelOf(slot) > task.Type;

    /// <param name="task">The question.</param>
    /// <param name="pricer">Just solved at the root.</param>
    /// <param name="premiums">Its prices.</param>
    /// <param name="slack">See <see cref="IsNegligible"/>.</param>
    public static TreeShape FromRoot(TreeTask task, PriceSolver pricer, Premiums premiums, double slack)
    {
        var filled = new List<Slot>();
        Signature signature = Signature.Root;
        int slot = 0,
            trustedSlots = TrustedLevels * task.Slots.PerLevel;
        for (
            int staleFrom = trustedSlots;
            signature.Placed < task.Symbols.Count && !IsNegligible(task, slot, signature, slack);
            slot++
        )
        {
            double advice = 0;
            if (signature.Free[0] > 0)
            {
                if (slot >= staleFrom)
                {
                    premiums = pricer.Solve(slot, signature, premiums);
                    staleFrom = slot + trustedSlots;
                }

                advice = pricer.PlacedThrough(slot) - signature.Placed;
            }

            staleFrom =
                Math.Abs(Follow(task, slot, ref signature, advice, filled) - advice) > Rounding ? slot : staleFrom;
        }

        return task.ShapeOf([.. filled, .. Finish(task, slot, signature)]);
    }

    /// <summary>The rule of thumb: a leaf for each symbol that weighs most of one node's share of what is left.</summary>
    public static List<Slot> Finish(TreeTask task, int slot, Signature signature)
    {
        RankedProbabilities symbols = task.Symbols;
        var filled = new List<Slot>();
        for (; signature.Placed < symbols.Count; slot++)
        {
            int end = signature.Placed;
            while (
                task.Slots.DegreeOf(slot) == 0
                && end < symbols.Count
                && symbols.Of[end] * signature.Free[0] >= 0.7 * symbols.Tail[signature.Placed]
            )
            {
                end++;
            }

            Follow(task, slot, ref signature, end - signature.Placed, filled);
        }

        return filled;
    }

    /// <summary>Fills a slot with the feasible count nearest to the advice, moves on to the next slot, and returns the count.</summary>
    private static int Follow(TreeTask task, int slot, ref Signature signature, double advice, List<Slot> filled)
    {
        int left = task.Symbols.Count - signature.Placed,
            level = task.Slots.LevelOf(slot),
            degree = task.Slots.DegreeOf(slot);

        // Room for all ends the dive, whatever the advice.
        int count =
            degree == 0 && signature.Free[0] >= left
                ? left
                : (int)Math.Clamp(Math.Round(advice), 0, Math.Min(signature.Free[0], left));
        signature.Place(degree, count);
        while (count > 0 && !task.CanFinish(signature, level))
        {
            signature.Place(degree, -1);
            count--;
        }

        if (count > 0)
        {
            filled.Add(task.Slots.Filled(slot, count));
        }

        if (task.Slots.EndsLevel(slot))
        {
            signature.Descend(level, task.Type);
        }

        return count;
    }
}
