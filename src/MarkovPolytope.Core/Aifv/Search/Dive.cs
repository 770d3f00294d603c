namespace MarkovPolytope.Aifv.Search;

/// <summary>Finds a good tree at once: it follows the relaxed solution, and solves again wherever it has to round.</summary>
internal static class Dive
{
    private const double Rounding = 1e-6;

    // The relaxation sees a window of levels, and its advice is poor near the end of it.
    private const int TrustedLevels = SlotWindow.DeepestHorizon / 2;

    /// <param name="task">The question.</param>
    /// <param name="relaxation">Just solved at the root.</param>
    /// <param name="premiums">Its prices.</param>
    public static TreeShape Run(TreeTask task, Relaxation relaxation, Premiums premiums)
    {
        var (symbols, order, _, type) = task;
        var filled = new List<Slot>();
        Signature signature = Signature.Root;
        for (int slot = 0, staleFrom = TrustedLevels * order.PerLevel; signature.Placed < symbols.Count; slot++)
        {
            if (signature.Free[0] > 0)
            {
                if (slot >= staleFrom)
                {
                    premiums = relaxation.Solve(slot, signature, premiums);
                    staleFrom = slot + (TrustedLevels * order.PerLevel);
                }

                double advice = relaxation.PlacedThrough(slot) - signature.Placed;
                int count = FeasibleCount(task, slot, signature, advice);
                staleFrom = Math.Abs(count - advice) > Rounding ? slot : staleFrom;
                if (count > 0)
                {
                    signature.Place(order.DegreeOf(slot), count);
                    filled.Add(order.Filled(slot, count));
                }
            }

            if (order.EndsLevel(slot))
            {
                signature.Descend(order.LevelOf(slot), type);
            }
        }

        return new TreeShape(type, [.. filled]);
    }

    private static int FeasibleCount(TreeTask task, int slot, in Signature signature, double advice)
    {
        int left = task.Symbols.Count - signature.Placed, degree = task.Slots.DegreeOf(slot);

        // Room for all ends the dive, whatever the advice.
        int count = degree == 0 && signature.Free[0] >= left ? left : (int)Math.Clamp(Math.Round(advice), 0, Math.Min(signature.Free[0], left));
        Signature after = signature;
        after.Place(degree, count);
        return after.CanFinish(task.Slots.LevelOf(slot), task.Type, task.Symbols.Count) ? count : count - 1;
    }
}
