using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Sets of types between which a chain moves only rarely. Sweeps settle within each block but not between them, so the
/// small chain of the blocks is solved by elimination (aggregation: Simon and Ando, 1961).
/// </summary>
internal sealed class Blocks
{
    private readonly StateRows chain;

    // The moves between blocks, sorted by the blocks that they join.
    private readonly List<(int From, int To, int Type, double Probability)> crossings = [];

    private Blocks(StateRows chain, int[] blockOf, int count, SearchLimits limits)
    {
        (this.chain, BlockOf, Count, Equations) = (chain, blockOf, count, new ChainEquations(limits));
        for (int type = 0; type < blockOf.Length; type++)
        {
            for (int entry = chain.Starts[type]; entry < chain.Starts[type + 1]; entry++)
            {
                if (blockOf[chain.Targets[entry]] != blockOf[type])
                {
                    crossings.Add((blockOf[type], blockOf[chain.Targets[entry]], type, chain.Probabilities[entry]));
                }
            }
        }

        CollectionsMarshal.AsSpan(crossings).Sort(static (a, b) => a.From != b.From ? a.From - b.From : a.To - b.To);
    }

    public int Count { get; }

    public int[] BlockOf { get; }

    /// <summary>The chain of the blocks, as <see cref="Weigh"/> last made it. It has a plan of elimination.</summary>
    public ChainEquations Equations { get; }

    /// <summary>Null if there is one block, or there are too many to eliminate.</summary>
    public static Blocks? Of(StateRows chain, SearchLimits limits)
    {
        var (blockOf, count) = Join(chain, limits);
        if (count == 1 || count > chain.Count / 4)
        {
            return null;
        }

        var blocks = new Blocks(chain, blockOf, count, limits);
        blocks.Weigh([.. Enumerable.Repeat(1.0, chain.Count)]);
        return blocks.Equations.Plan is null ? null : blocks;
    }

    /// <summary>Makes the chain of the blocks, whose rates are the flows between them when each type holds the given mass.</summary>
    public void Weigh(double[] masses)
    {
        var (starts, targets, rates) = (new int[Count + 1], new List<int>(), new List<double>());
        for (int block = 0, next = 0; block < Count; starts[++block] = targets.Count)
        {
            for (; next < crossings.Count && crossings[next].From == block; next++)
            {
                var (_, to, type, probability) = crossings[next];
                if (targets.Count == starts[block] || targets[^1] != to)
                {
                    targets.Add(to);
                    rates.Add(0);
                }

                rates[^1] += masses[type] * probability;
            }
        }

        Equations.Chain = new StateRows(
            [.. Enumerable.Range(0, Count + 1)],
            new double[Count],
            starts,
            [.. targets],
            [.. rates]
        );
    }

    /// <summary>Each block's sum of some values of the types.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Sums(double[] values)
    {
        var sums = new double[Count];
        for (int type = 0; type < chain.Count; type++)
        {
            sums[BlockOf[type]] += values[type];
        }

        return sums;
    }

    /// <summary>Joins the two ends of every move that is not rare, by union and find.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] BlockOf, int Count) Join(StateRows chain, SearchLimits limits)
    {
        // A type's leader is never after it.
        int[] leader = [.. Enumerable.Range(0, chain.Count)];
        for (int type = 0; type < leader.Length; type++)
        {
            limits.CheckNowAndThen(type);
            double least = RareMoves.LeastCommon(chain, type);
            for (int entry = chain.Starts[type]; entry < chain.Starts[type + 1]; entry++)
            {
                if (chain.Probabilities[entry] >= least)
                {
                    var (a, b) = (Root(leader, type), Root(leader, chain.Targets[entry]));
                    leader[Math.Max(a, b)] = Math.Min(a, b);
                }
            }
        }

        int count = 0;
        for (int type = 0; type < leader.Length; type++)
        {
            leader[type] = leader[type] == type ? count++ : leader[leader[type]];
        }

        return (leader, count);
    }

    private static int Root(int[] leader, int type)
    {
        while (leader[type] != type)
        {
            type = leader[type] = leader[leader[type]];
        }

        return type;
    }
}
