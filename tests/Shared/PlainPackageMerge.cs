namespace MarkovPolytope.Reference;

/// <summary>Package-merge as the coin collector's problem, with a sort on every level.</summary>
internal static class PlainPackageMerge
{
    /// <summary>The least sum of weight times length, over the prefix codes that keep to the limit.</summary>
    public static long Cost(long[] weights, int maxLength)
    {
        long[] coins = [];
        for (int level = 0; level < maxLength; level++)
        {
            coins =
            [
                .. coins.Chunk(2).Where(pair => pair.Length == 2).Select(pair => pair.Sum()).Concat(weights).Order(),
            ];
        }

        return coins.Take(2 * (weights.Length - 1)).Sum();
    }
}
