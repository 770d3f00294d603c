using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search;

/// <summary>One question to the search: which tree of this type is cheapest at the point <paramref name="X"/>?</summary>
internal sealed record TreeTask(RankedProbabilities Symbols, double[] X, SlotOrder Slots, SlotWindow Window, int Type)
{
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
