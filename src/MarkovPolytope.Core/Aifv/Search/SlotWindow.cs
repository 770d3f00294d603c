namespace MarkovPolytope.Aifv.Search;

/// <summary>The slots of the levels that prices cover, as flat tables. Levels and slots count from the top of the window.</summary>
internal sealed class SlotWindow
{
    /// <summary>
    /// The horizon is the first level whose nodes are free of charge. Prices double from level to level, so a deeper
    /// one would lose the deep prices to rounding. Free leaves keep every bound valid, and the symbols that fall this
    /// far are a billion times lighter than the first.
    /// </summary>
    public const int DeepestHorizon = 30;

    /// <summary>The level that a leaf "frees". Its price is always 0.</summary>
    public const int Nowhere = DeepestHorizon + Signature.Depth;

    public const int LevelCount = Nowhere + 1;

    private readonly int perLevel;

    public SlotWindow(SlotOrder order)
    {
        perLevel = order.PerLevel;
        int count = LeafSlot(DeepestHorizon) + 1;
        Level = new int[count];
        FreedLevel = new int[count];
        Cost = new double[count];
        for (int slot = 0; slot < count; slot++)
        {
            Level[slot] = order.LevelOf(slot);
            FreedLevel[slot] = order.DegreeOf(slot) is > 0 and int degree ? Level[slot] + degree + 1 : Nowhere;
            Cost[slot] = order.CostOf(slot);
        }
    }

    public int[] Level { get; }

    public int[] FreedLevel { get; }

    public double[] Cost { get; }

    public int LeafSlot(int level) => level * perLevel;

    /// <summary>A slot's rent is the price of the node that it takes, less the price of the node that it frees.</summary>
    public void Rents(ReadOnlySpan<double> prices, int lastSlot, Span<double> rents)
    {
        for (int slot = 0; slot <= lastSlot; slot++)
        {
            rents[slot] = prices[Level[slot]] - prices[FreedLevel[slot]];
        }
    }
}
