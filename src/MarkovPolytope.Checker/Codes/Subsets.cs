namespace MarkovPolytope.Checker;

/// <summary>The lowest trees of few symbols, found by trying every set of symbols in every region. Null is infinity.</summary>
internal static class Subsets
{
    /// <summary>The number of sums that <see cref="Least"/> takes.</summary>
    public static BigInteger SumCount(Grammar grammar, int symbolCount)
    {
        int count = Math.Min(symbolCount, 64);
        return (BigInteger.Pow(3, count) * grammar.Regions.Sum(region => Math.Max(1L, region.Split.Length - 1)))
            + (BigInteger.Pow(2, count) * count * grammar.Regions.Sum(region => (long)region.Seats.Length));
    }

    /// <summary>For each region, the least sum over the symbols of weight · scale · cost of the letters + charge.</summary>
    public static BigInteger?[] Least(Grammar grammar, BigInteger[] weights, BigInteger?[][] charges, BigInteger scale)
    {
        Region[] regions = grammar.Regions;
        long bits =
            Work.MostBits(charges.SelectMany(row => row).OfType<BigInteger>())
            + Work.MostBits(weights)
            + scale.GetBitLength()
            + Work.MostBits(regions.SelectMany(region => region.Split, (_, branch) => branch.Cost));
        BigInteger steps =
            (SumCount(grammar, weights.Length) * Work.OfSum(bits))
            + (
                BigInteger.Pow(2, Math.Min(weights.Length, 64))
                * regions.Sum(region => 1L + (2 * region.Split.Length))
                * Work.OfKeeping(bits)
            );
        Work.Foresee(steps);
        Work.Spend((long)steps);

        // For each set: in a region, in one branch of its split, and in that branch and the later ones.
        int sets = 1 << weights.Length;
        BigInteger?[] NewTable() => [0, .. new BigInteger?[sets - 1]];
        BigInteger?[][] least = Array.ConvertAll(regions, _ => NewTable());
        BigInteger?[][][] inOne = Array.ConvertAll(regions, region => Array.ConvertAll(region.Split, _ => NewTable())),
            inRest = Array.ConvertAll(regions, region => Array.ConvertAll(region.Split, _ => NewTable()));
        var masses = new BigInteger[sets];
        BigInteger? Under(Branch? branch, int set) =>
            set == 0 ? 0
            : branch is not var (cost, region) ? null
            : cost.IsZero ? least[region][set]
            : least[region][set] + Work.Times(cost, masses[set]);

        for (int set = 1; set < sets; set++)
        {
            masses[set] = masses[set & (set - 1)] + Work.Times(weights[BitOperations.TrailingZeroCount(set)], scale);
            int[] members = [.. Enumerable.Range(0, weights.Length).Where(symbol => ((set >> symbol) & 1) == 1)];
            for (int at = 0; at < regions.Length; at++)
            {
                foreach (Seat seat in regions[at].Seats)
                {
                    foreach (int symbol in members)
                    {
                        Lower(ref least[at][set], charges[symbol][seat.Mode] + Under(seat.Rest, set ^ (1 << symbol)));
                    }
                }

                for (int branch = 0; branch + 1 < regions[at].Split.Length; branch++)
                {
                    for (int part = (set - 1) & set; part > 0; part = (part - 1) & set)
                    {
                        Lower(
                            ref inRest[at][branch][set],
                            inOne[at][branch][part] + inRest[at][branch + 1][set ^ part]
                        );
                    }

                    Lower(ref least[at][set], inRest[at][branch][set]);
                }
            }

            // The whole set may also go down one branch, and then another. Letters cost something, so this settles.
            for (bool hasFallen = true; hasFallen; )
            {
                hasFallen = false;
                Work.Spend(regions.Length);
                for (int at = regions.Length - 1; at >= 0; at--)
                {
                    BigInteger? later = null;
                    for (int branch = regions[at].Split.Length - 1; branch >= 0; branch--)
                    {
                        Work.Spend(4 * Work.OfSum(bits));
                        inOne[at][branch][set] = Under(regions[at].Split[branch], set);
                        Lower(ref later, inOne[at][branch][set]);
                        Lower(ref later, inRest[at][branch][set]);
                        inRest[at][branch][set] = later;
                    }

                    hasFallen |= Lower(ref least[at][set], later);
                }
            }
        }

        return Array.ConvertAll(least, table => table[^1]);
    }

    private static bool Lower(ref BigInteger? least, BigInteger? other)
    {
        bool isLower = other is not null && !(least <= other);
        least = isLower ? other : least;
        return isLower;
    }
}
