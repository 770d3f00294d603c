namespace MarkovPolytope.Contexts.Search;

/// <summary>What proves a bound on all the trees of a type: prices for nodes, or two cases that each have such a proof.</summary>
/// <remarks>With neither, the case has no tree: see <see cref="SlotRanges.AreOverfull"/>.</remarks>
internal sealed class PriceTree
{
    /// <summary>The price of a node on each level, at least twice that of the next, and 0 past the end. Null for a branch.</summary>
    public double[]? Prices { get; set; }

    /// <summary>The symbol whose slot divides the cases, by its index in the context.</summary>
    public int Symbol { get; set; }

    /// <summary>The last slot that the symbol may have in <see cref="Early"/>.</summary>
    public int LastSlot { get; set; }

    public PriceTree? Early { get; set; }

    public PriceTree? Late { get; set; }
}
