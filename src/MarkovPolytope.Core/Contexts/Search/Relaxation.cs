using System.Runtime.CompilerServices;

namespace MarkovPolytope.Contexts.Search;

/// <summary>The linear program in which a symbol may be divided among slots, solved by the dual simplex method.</summary>
/// <remarks>
/// Each symbol has a <i>home</i>, a slot in which it pays least. Some levels are <i>full</i>, and have a premium on
/// their space. For each of those there is a <i>tie</i>: a second slot in which some symbol pays as little, and has a
/// share. So the basis is only as large as the number of full levels. The bound is worked out afresh from the prices,
/// so a fault here can slow the search, but cannot make a bound false.
/// </remarks>
internal sealed partial class Relaxation
{
    private const int MostPivots = 200;
    private const double LeastShare = 1e-9;
    private const double LeastDeficit = 1e-12;
    private const double LeastShortage = 1e-15;
    private const double LeastPivot = 1e-12;

    private readonly SlotTask task;
    private readonly double[][] sizes;
    private readonly int[] homes;
    private readonly List<int> fullLevels;
    private readonly List<double> premiums;
    private readonly List<Tie> ties;
    private double[] shares = [];

    /// <summary>Starts near the prices of an ideal code, where only the deepest level is full.</summary>
    public Relaxation(SlotTask task, SlotRanges ranges, PriorityQueue<int, double> queue)
    {
        (this.task, sizes, Ranges, homes) = (task, task.Slots.Sizes, ranges, new int[task.Count]);
        (fullLevels, premiums, ties) = ([task.Horizon - 1], [1 / Math.Log(2)], []);
        Ranges.BoundAt(task, Prices(), homes);
        Span<double> room = stackalloc double[task.Horizon];
        task.FindRoom(homes, room);
        Climb([room[^1] < 0 ? 1 : -1], Math.Abs(room[^1]), 0, queue);
    }

    /// <summary>Starts from where another ended.</summary>
    private Relaxation(Relaxation parent, SlotRanges ranges)
    {
        (task, sizes, Ranges, homes) = (parent.task, parent.sizes, ranges, [.. parent.homes]);
        (fullLevels, premiums, ties) = ([.. parent.fullLevels], [.. parent.premiums], [.. parent.ties]);
        for (int tie = 0; tie < ties.Count; tie++)
        {
            var (symbol, slot) = ties[tie];
            if (!ranges.Allows(symbol, homes[symbol]) && ranges.Allows(symbol, slot))
            {
                MakeHome(tie);
            }
        }
    }

    public SlotRanges Ranges { get; }

    /// <summary>The program of a branch. It starts from this one's basis, unless that leaves the symbol without a home.</summary>
    public Relaxation Within(SlotRanges ranges, int symbol, PriorityQueue<int, double> queue) =>
        new Relaxation(this, ranges) is var warm && ranges.Allows(symbol, warm.homes[symbol])
            ? warm
            : new(task, ranges, queue);

    /// <summary>Finds the best prices, or for a branch without any tree, prices whose bound is above the cutoff.</summary>
    /// <returns>The number of pivots.</returns>
    public int Solve(double cutoff, PriorityQueue<int, double> queue)
    {
        int pivots = 1;
        while (pivots < MostPivots && Pivot(cutoff, queue))
        {
            pivots++;
        }

        return pivots;
    }

    /// <summary>The price of a node on each level, which is that of its children plus the level's premium.</summary>
    public double[] Prices()
    {
        var prices = new double[task.Horizon];
        for (int index = 0; index < premiums.Count; index++)
        {
            prices[fullLevels[index]] = premiums[index] * Slots.NodeSize(fullLevels[index]);
        }

        for (int level = prices.Length - 2; level >= 0; level--)
        {
            prices[level] += 2 * prices[level + 1];
        }

        return prices;
    }

    /// <summary>Each symbol in the smallest slot in which it has a share. These fit, if the program was solved.</summary>
    public int[] RoundedDown()
    {
        int[] tree = [.. homes];
        for (int tie = 0; tie < shares.Length; tie++)
        {
            var (symbol, slot) = ties[tie];
            tree[symbol] = HomeShare(symbol) > LeastShare ? tree[symbol] : 0;
        }

        for (int tie = 0; tie < shares.Length; tie++)
        {
            var (symbol, slot) = ties[tie];
            tree[symbol] = shares[tie] > LeastShare ? Math.Max(tree[symbol], slot) : tree[symbol];
        }

        return tree;
    }

    /// <summary>Where to branch: at the divided symbol that matters most, and the largest slot in which it has a share.</summary>
    /// <remarks>
    /// With none divided, the likely symbols may have taken all the space, and sent the rare ones to the horizon. No price
    /// can stop that, so the likely ones are held to their homes one by one, until the branch plainly has no tree.
    /// </remarks>
    public Tie? BranchingPoint()
    {
        var (found, most) = ((Tie?)null, 0.0);
        for (int tie = 0; tie < shares.Length; tie++)
        {
            var (symbol, slot) = ties[tie];
            double lesser = Math.Min(shares[tie], 1 - shares[tie]);
            if (lesser > LeastShare && lesser * task.Probabilities[symbol] > most)
            {
                (found, most) = (new(symbol, EarliestOf(symbol)), lesser * task.Probabilities[symbol]);
            }
        }

        for (int symbol = 0; found is null && symbol < homes.Length; symbol++)
        {
            bool canGoDown = homes[symbol] < Math.Min(Ranges.Last[symbol], task.Slots.Of(task.Horizon, 0));
            found = canGoDown ? new(symbol, homes[symbol]) : null;
        }

        return found;
    }

    private int EarliestOf(int symbol)
    {
        int earliest = HomeShare(symbol) > LeastShare / ties.Count ? homes[symbol] : int.MaxValue;
        for (int tie = 0; tie < shares.Length; tie++)
        {
            bool counts = ties[tie].Symbol == symbol && shares[tie] > LeastShare / ties.Count;
            earliest = counts ? Math.Min(earliest, ties[tie].Slot) : earliest;
        }

        return earliest;
    }

    private double HomeShare(int symbol)
    {
        double share = 1;
        for (int tie = 0; tie < shares.Length; tie++)
        {
            share -= ties[tie].Symbol == symbol ? shares[tie] : 0;
        }

        return share;
    }

    private void MakeHome(int tie)
    {
        var (symbol, slot) = ties[tie];
        (ties[tie], homes[symbol]) = (new(symbol, homes[symbol]), slot);
    }

    /// <summary>How much more of a level's space a tie's slot takes than its symbol's home.</summary>
    private double Excess(int tie, int level) => sizes[ties[tie].Slot][level] - sizes[homes[ties[tie].Symbol]][level];

    /// <summary>Mends the worst fault of the divided tree. False if it has none, or if no more can be done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pivot(double cutoff, PriorityQueue<int, double> queue)
    {
        int count = ties.Count;
        Span<double> inverse = stackalloc double[count * count],
            room = stackalloc double[task.Horizon],
            direction = stackalloc double[count + 1];
        shares = [];
        for (int cell = 0; cell < inverse.Length; cell++)
        {
            inverse[cell] = Excess(cell % count, fullLevels[cell / count]);
        }

        if (!SmallMatrix.TryInvert(inverse, count))
        {
            return false;
        }

        FindShares(inverse, room);
        var (shortLevel, badTie, isHome) = WorstFault(room);
        if (isHome)
        {
            MakeHome(badTie);
            return true;
        }

        double slope =
            badTie >= 0 ? Math.Abs(shares[badTie])
            : shortLevel >= 0 ? -room[shortLevel]
            : 0;
        if (badTie >= 0)
        {
            // The slot grows dearer than the home if its share is below 0, and cheaper if it is ruled out and has one.
            // Without a share the line is level, and must be taken the way in which it ends.
            bool cheapens =
                slope > LeastDeficit
                    ? shares[badTie] > 0
                    : inverse.Slice(badTie * count, count).ToArray().MaxBy(Math.Abs) > 0;
            for (int row = 0; row < count; row++)
            {
                direction[row] = (cheapens ? -1 : 1) * inverse[(badTie * count) + row];
            }

            ties.RemoveAt(badTie);
        }
        else if (shortLevel >= 0)
        {
            for (int cell = 0; cell < inverse.Length; cell++)
            {
                direction[cell % count] -= inverse[cell] * Excess(cell / count, shortLevel);
            }

            direction[count] = 1;
            fullLevels.Add(shortLevel);
            premiums.Add(0);
        }
        else
        {
            return false;
        }

        shares = [];
        return Climb(direction[..fullLevels.Count], slope, cutoff, queue);
    }

    /// <summary>A level that lacks room, or a tie whose slot is ruled out, or whose slot or home has a share below 0. The rest are −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Level, int Tie, bool IsHome) WorstFault(ReadOnlySpan<double> room)
    {
        var (worst, fault) = (0.0, (-1, -1, false));
        for (int level = 0; level < room.Length; level++)
        {
            if (-room[level] > Math.Max(worst, LeastShortage) && !fullLevels.Contains(level))
            {
                (worst, fault) = (-room[level], (level, -1, false));
            }
        }

        for (int tie = 0; tie < ties.Count; tie++)
        {
            var (symbol, slot) = ties[tie];
            if (!Ranges.Allows(symbol, slot))
            {
                return (-1, tie, false);
            }

            double deficit = -Math.Min(shares[tie], HomeShare(symbol));
            if (deficit > LeastDeficit && deficit * task.Probabilities[symbol] > worst)
            {
                (worst, fault) = (deficit * task.Probabilities[symbol], (-1, tie, -deficit < shares[tie]));
            }
        }

        return fault;
    }

    /// <summary>Gives the ties the shares that fill the full levels exactly, and finds the room that is then left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindShares(ReadOnlySpan<double> inverse, Span<double> room)
    {
        task.FindRoom(homes, room);
        shares = new double[ties.Count];
        for (int tie = 0; tie < shares.Length; tie++)
        {
            for (int row = 0; row < shares.Length; row++)
            {
                shares[tie] += inverse[(tie * shares.Length) + row] * room[fullLevels[row]];
            }
        }

        for (int tie = 0; tie < shares.Length; tie++)
        {
            var (there, home) = (sizes[ties[tie].Slot], sizes[homes[ties[tie].Symbol]]);
            for (int level = 0; level < room.Length; level++)
            {
                room[level] -= shares[tie] * (there[level] - home[level]);
            }
        }
    }

    public readonly record struct Tie(int Symbol, int Slot);
}
