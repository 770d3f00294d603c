using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search.Intervals;

/// <summary>Good trees without a proof, for many symbols and many rules.</summary>
/// <remarks>
/// A round takes one tree, lays out its symbols in a random one of the orders that the tree allows, and finds the best
/// tree of every type that keeps this order. That is never worse than the tree itself. Giving the cheapest seats to the
/// likeliest symbols then makes a new order for later rounds.
/// </remarks>
internal sealed class IntervalSearch(TreeGrammar grammar, AifvSource source)
{
    private const int MostPieces = 64;
    private const int LeastRoundsInAllowance = 40;
    private const int RoundsWithoutGain = 200;
    private const int MostSwaps = 3;
    private const int MaxTableEntries = 1 << 25;

    // Less is no gain, as a share of the cost. It would only keep the iteration going.
    private const double LeastGain = 1e-10;

    // The seed is fixed, so that the same problem always gives the same code.
    private readonly Random random = new(1);

    /// <summary>Whether the tables of a round fit in memory.</summary>
    public static bool IsSuitable(TreeGrammar grammar, int symbolCount) =>
        ((2L * IntervalRules.InnerPieces * symbolCount) + (MostPieces * MostPieces)) * grammar.Regions.Length
        <= MaxTableEntries;

    /// <summary>Replaces trees by lower ones, until the allowance is spent or many rounds have gained nothing.</summary>
    public void Improve(PlanState[] trees, double[] x, bool[] allowed, long allowance, WorkMeter meter)
    {
        var rules = new IntervalRules(grammar, x, allowed);
        meter.Add(4L * grammar.SeatCount);
        int pieces = MostPieces;
        while (pieces > IntervalRules.InnerPieces && rules.WorkOfTable(pieces) * LeastRoundsInAllowance > allowance)
        {
            pieces -= 8;
        }

        double[] shares = SharesOf(trees);
        for (int idle = 0; idle < RoundsWithoutGain && !meter.IsSpent; idle++)
        {
            int chosen = Draw(shares);
            using var table = new IntervalTable(rules, Shuffled(trees[chosen], x), pieces, meter);
            for (int type = 0; type < trees.Length; type++)
            {
                double height = trees[type].HeightAt(x);
                double gain = LeastGain * Math.Abs(height);
                if ((type == chosen || table.CostIn(type) - x[type] < height - gain) && table.PlanIn(type) is { } plan)
                {
                    // A tree that is just as good is taken too, since it allows other orders.
                    var found = PlanState.Of(grammar, source, plan, x);
                    trees[type] = found.HeightAt(x) <= height ? found : trees[type];
                    idle = found.HeightAt(x) < height - gain ? 0 : idle;
                    meter.Add(40L * source.Count);
                }
            }
        }
    }

    /// <summary>Roughly the long-run share of each type, with a little for all, so that unused types can come into use.</summary>
    private static double[] SharesOf(PlanState[] trees)
    {
        const double Spread = 0.2;
        double[] shares = Array.ConvertAll(trees, _ => 1.0 / trees.Length);
        for (int step = 0; step < 12; step++)
        {
            double[] next = Array.ConvertAll(trees, _ => Spread / trees.Length);
            foreach (PlanState tree in trees)
            {
                for (int i = 0; i < tree.Targets.Length; i++)
                {
                    next[tree.Targets[i]] += (1 - Spread) * shares[tree.Type] * tree.Probabilities[i];
                }
            }

            shares = next;
        }

        return shares;
    }

    private int Draw(double[] shares)
    {
        int type = 0;
        for (double left = random.NextDouble(); type < shares.Length - 1 && (left -= shares[type]) > 0; )
        {
            type++;
        }

        return type;
    }

    /// <summary>Symbols whose seats cost the same change places freely. So do a few neighbours, to get out of a rut.</summary>
    private Run Shuffled(PlanState tree, double[] x)
    {
        var seats = tree.Plan.ListSeats<double>(grammar);
        int[] seatOfRank = [.. tree.SeatOfRank];
        for (int start = 0, end = 1; start < seatOfRank.Length; start = end++)
        {
            while (end < seatOfRank.Length && TimeOf(end) == TimeOf(start))
            {
                end++;
            }

            random.Shuffle(seatOfRank.AsSpan(start..end));
        }

        for (int swaps = random.Next(MostSwaps + 1); swaps > 0 && seatOfRank.Length > 1; swaps--)
        {
            seatOfRank.AsSpan(random.Next(Math.Min(seatOfRank.Length - 1, MostPieces)), 2).Reverse();
        }

        var probabilityAt = new double[seats.Count];
        for (int rank = 0; rank < seatOfRank.Length; rank++)
        {
            probabilityAt[seatOfRank[rank]] = source.Probabilities[rank];
        }

        return Run.Of(tree.Plan, probabilityAt, random);

        double TimeOf(int rank) => seats[seatOfRank[rank]].Depth + x[seats[seatOfRank[rank]].Seat.Type];
    }
}
