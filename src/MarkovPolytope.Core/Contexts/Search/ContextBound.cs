using MarkovPolytope.Chains;

namespace MarkovPolytope.Contexts.Search;

/// <summary>A point over which no tree of any type is lower than a bound, with what shows that for each type.</summary>
/// <param name="X">The point.</param>
/// <param name="LowerBound">No code costs less.</param>
/// <param name="Trees">For each type, its prices; null if all subsets were searched, or if the tree is Huffman's.</param>
internal sealed record ContextBound(double[] X, double LowerBound, PriceTree?[] Trees)
{
    /// <summary>Makes a bound of the mean of the contexts' least heights, where the solver takes the least of all.</summary>
    /// <remarks>
    /// Raising x alike for all the modes of a context changes no choice of tree, and spoils no prices. The contexts form
    /// a chain of their own, so such a change can even out their heights. A rare context then weighs as little as it should.
    /// </remarks>
    public static ContextBound Evened(ContextSource source, double[] x, double[] leastHeights, PriceTree?[] trees)
    {
        ChainAnalysis<double> chain = source.Analyse(leastHeights);
        int modeCount = x.Length / leastHeights.Length;
        return new([.. x.Select((value, type) => value + chain.X[type / modeCount])], chain.Cost, trees);
    }
}
