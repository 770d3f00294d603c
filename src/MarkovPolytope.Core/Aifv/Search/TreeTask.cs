using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search;

/// <summary>One question to the search: which tree of this type is cheapest at the point <paramref name="X"/>?</summary>
internal sealed record TreeTask(RankedProbabilities Symbols, double[] X, SlotOrder Slots, SlotWindow Window, int Type)
{
    public TreeRules Rules { get; init; } = TreeRules.None;

    /// <summary>The last slot of a window that a symbol may choose: the leaves of the horizon, or of the deepest level allowed.</summary>
    public int LastSlotOf(int firstLevel, int horizon) =>
        Window.LeafSlot(Math.Min(horizon, Rules.MaxLength - firstLevel));

    public bool CanFinish(in Signature signature, int level) => Rules.CanFinish(signature, level, Type, Symbols.Count);

    /// <summary>The cheapest tree with these counts in its slots, and with the escape on the given level unless that is 0.</summary>
    public TreeShape ShapeOf(Slot[] filled, int escapeLevel = 0) =>
        Rules.HasEscape
            ? EscapeSeats.Shapes(Type, filled, Rules.EscapeRank, escapeLevel).MinBy(shape => CostOf(shape.Slots))!
            : new TreeShape(Type, filled);

    /// <summary>The cost of the lightest symbols in the given slots; for a whole tree, ℓ + q·x.</summary>
    public double CostOf(IReadOnlyList<Slot> filled)
    {
        double cost = 0;
        for (int i = filled.Count - 1, end = Symbols.Count; i >= 0; end -= filled[i--].Count)
        {
            cost += (filled[i].Level + X[filled[i].Degree]) * Symbols.Between(end - filled[i].Count, end);
        }

        return cost;
    }
}
