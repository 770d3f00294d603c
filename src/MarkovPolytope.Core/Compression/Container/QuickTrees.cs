using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Compression.Container;

/// <summary>Good trees without a search, in about a microsecond each. Nothing is proved about them.</summary>
/// <remarks>
/// A master of degree d on level l takes a share 2^−l (1 − 2^−(d+1)) of the tree, and a leaf takes 2^−l. Symbols are
/// placed likeliest first. Each takes the larger of two shares if that saves it more bits than the lost room would cost
/// the symbols after it in an ideal code. The prices of the degrees are those of <see cref="TreeProblem.IdealPoint"/>.
/// </remarks>
internal static class QuickTrees
{
    private static readonly double[][] DegreePrices =
    [
        .. Enumerable.Range(1, TreeDefinition.MaxTreeCount).Select(TreeProblem.IdealPoint),
    ];

    /// <param name="falling">The counts, largest first.</param>
    /// <param name="total">Their sum.</param>
    /// <param name="treeCount">m.</param>
    public static TreeShape[] Of(ReadOnlySpan<int> falling, int total, int treeCount)
    {
        var shapes = new TreeShape[treeCount];
        List<Slot> slots = new(32),
            best = new(32);
        for (int type = 0; type < treeCount; type++)
        {
            double least = double.PositiveInfinity;
            Try(falling, int.MaxValue);

            // Among symbols of about equal weight, none is rare enough to use the nodes that masters free.
            for (int misses = 0, level = best[^1].Level - 2; level >= 0 && misses < 2; level--)
            {
                misses += Try(falling, level) ? 0 : 1;
            }

            shapes[type] = new TreeShape(type, [.. best]);

            bool Try(ReadOnlySpan<int> counts, int onlyLeavesFrom)
            {
                slots.Clear();
                double cost = Place(counts, total, type, DegreePrices[treeCount - 1], onlyLeavesFrom, slots);
                if (cost >= least)
                {
                    return false;
                }

                (least, best, slots) = (cost, slots, best);
                return true;
            }
        }

        return shapes;
    }

    /// <summary>Huffman's tree with no word longer than <paramref name="limit"/> bits, at little cost. The symbols must fit.</summary>
    public static TreeShape Shortened(TreeShape huffman, ReadOnlySpan<int> falling, int limit)
    {
        // Level l holds the ranks from ends[l − 1] up to ends[l]. Room is counted in nodes of the last level.
        Span<int> ends = stackalloc int[limit + 1];
        int excess = -1 << limit;
        foreach (Slot slot in huffman.Slots)
        {
            int level = Math.Min(slot.Level, limit);
            ends[level..].Fill(ends[level] + slot.Count);
            excess += slot.Count << (limit - level);
        }

        while (excess > 0)
        {
            // The rarest symbol of some level moves down one: that which costs least for the needed room that it frees.
            (int Level, double Cost) best = (0, double.PositiveInfinity);
            for (int level = 1; level < limit; level++)
            {
                if (
                    ends[level] > ends[level - 1]
                    && falling[ends[level] - 1] / (double)Math.Min(excess, 1 << (limit - level - 1)) is var cost
                    && cost < best.Cost
                )
                {
                    best = (level, cost);
                }
            }

            ends[best.Level]--;
            excess -= 1 << (limit - best.Level - 1);
        }

        List<Slot> slots = [];
        for (int level = 1; level <= limit; level++)
        {
            // The last move may have freed too much, which the likeliest symbols of the next levels take.
            for (
                ;
                level < limit && ends[level] < ends[level + 1] && excess + (1 << (limit - level - 1)) <= 0;
                ends[level]++
            )
            {
                excess += 1 << (limit - level - 1);
            }

            if (ends[level] > ends[level - 1])
            {
                slots.Add(new Slot(level, 0, ends[level] - ends[level - 1]));
            }
        }

        return new TreeShape(0, [.. slots]);
    }

    /// <returns>The tree's cost ℓ + q·x, times the total.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Place(
        ReadOnlySpan<int> falling,
        int total,
        int type,
        double[] prices,
        int onlyLeavesFrom,
        List<Slot> slots
    )
    {
        const int Ahead = 2 * TreeDefinition.MaxTreeCount;

        // By level, in a ring, the nodes that masters and the gate have left free. Room is counted in nodes of this level.
        Span<int> freed = stackalloc int[Ahead];
        double room = type == 0 ? 1 : 1 - Math.ScaleB(1, -type - 1),
            weightLeft = total,
            cost = 0;
        for (int level = 0, rank = 0, free = 1; rank < falling.Length; level++, room *= 2)
        {
            if (level == type && type > 0)
            {
                free--;
                freed[(level + 1) % Ahead]++;
            }

            // The slots of a level, by falling share: degree 0, then m − 1 down to 1.
            int degreeCount = level < onlyLeavesFrom ? prices.Length : 1;
            for (int place = degreeCount; place > 0 && free > 0; place--)
            {
                int degree = place == degreeCount ? 0 : place,
                    first = rank;
                double share = ShareOf(degree),
                    nextShare = place == 1 ? 0.5 : ShareOf(place - 1),
                    saving = (place == 1 ? 1 : prices[place - 1]) - prices[degree],
                    loss = (share - nextShare) / Math.Log(2),
                    middle = (share + nextShare) / 2,
                    weightBefore = weightLeft;

                // The last free node may go only if the gate and the symbols after it can still be reached.
                int end = Math.Min(
                    falling.Length,
                    rank + free - (NeedsLastNode(freed, level, degree, type, falling.Length - rank - free) ? 1 : 0)
                );

                // A leaf costs the others nothing while they would all still fit on the next level.
                int spare = (2 * free) + freed[(level + 1) % Ahead] - (falling.Length - rank),
                    sureEnd = degree == 0 && level >= type ? rank + spare : 0;
                for (; rank < end; rank++, room -= share)
                {
                    double weight = falling[rank];
                    if (rank >= sureEnd && weight * saving * (room - middle) < (weightLeft - weight) * loss)
                    {
                        break;
                    }

                    weightLeft -= weight;
                }

                if (rank > first)
                {
                    slots.Add(new Slot(level, degree, rank - first));
                    cost += (weightBefore - weightLeft) * (level + prices[degree]);
                    free -= rank - first;
                    freed[(level + degree + 1) % Ahead] += degree > 0 ? rank - first : 0;
                }
            }

            free = (2 * free) + freed[(level + 1) % Ahead];
            freed[(level + 1) % Ahead] = 0;
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShareOf(int degree) => degree == 0 ? 1 : 1 - (1.0 / (2 << degree));

    private static bool NeedsLastNode(ReadOnlySpan<int> freed, int level, int degree, int type, int symbolsBeyond)
    {
        if (level >= type)
        {
            return degree == 0 && symbolsBeyond > 0 && !freed.ContainsAnyExcept(0);
        }

        // Above the gate the ring has not yet gone round.
        return (degree == 0 || level + degree + 1 > type) && !freed[..(type + 1)].ContainsAnyExcept(0);
    }
}
