namespace MarkovPolytope.Reference;

/// <summary>The cheapest tree with a length limit and a symbol that must be a leaf, by a dynamic program without any bounds.</summary>
/// <param name="others">The probabilities of the other symbols, falling.</param>
/// <param name="escape">That of the leaf, or 0 if there is none.</param>
/// <param name="x">The charge for each degree, from 0 to 1.</param>
/// <param name="type">The tree's type.</param>
/// <param name="maxLength">The deepest level.</param>
internal sealed class PlainRuledSearch(double[] others, double escape, double[] x, int type, int maxLength)
{
    private readonly int[] degrees = [.. Enumerable.Range(0, x.Length).OrderBy(degree => x[degree])];
    private readonly Dictionary<(int, int, int, bool, long), double> known = [];

    public double Cost() => From(0, 0, 0, escape > 0, [1, .. new int[x.Length]]);

    private double From(int level, int slot, int placed, bool isPending, int[] free)
    {
        if (free[0] < 0 || level > maxLength)
        {
            return double.PositiveInfinity;
        }

        if (placed == others.Length && !isPending && level >= type)
        {
            return 0;
        }

        // Nodes beyond one for each symbol left, the escape and the gate are of no use.
        free[0] = Math.Min(free[0], others.Length - placed + 2);
        var key = (level, slot, placed, isPending, free.Aggregate(0L, (hash, count) => (hash * 64) + count));
        if (known.TryGetValue(key, out double best))
        {
            return best;
        }

        best =
            slot + 1 < degrees.Length
                ? From(level, slot + 1, placed, isPending, free)
                : From(level + 1, 0, placed, isPending, Below(level, free));
        if (placed < others.Length)
        {
            int degree = degrees[slot];
            best = Math.Min(
                best,
                (others[placed] * (level + x[degree])) + From(level, slot, placed + 1, isPending, Taken(free, degree))
            );
        }

        return known[key] = isPending
            ? Math.Min(best, (escape * level) + From(level, slot, placed, false, Taken(free, 0)))
            : best;
    }

    private static int[] Taken(int[] free, int degree) =>
        [
            .. free.Select(
                (count, below) =>
                    count
                    + (
                        below == 0 ? -1
                        : degree > 0 && below == degree + 1 ? 1
                        : 0
                    )
            ),
        ];

    private int[] Below(int level, int[] free)
    {
        int gate = level + 1 == type ? 1 : 0;
        int[] next = [.. free[1..], 0];
        next[0] = next[0] + (2 * free[0]) - gate;
        next[1] += gate;
        return next;
    }
}
