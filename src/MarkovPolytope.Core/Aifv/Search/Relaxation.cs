using System.Runtime.InteropServices;

namespace MarkovPolytope.Aifv.Search;

/// <summary>
/// Finds the prices whose bound is highest at one signature. They are the dual of the linear program in which
/// a slot may hold a fraction of a symbol, and this is the dual simplex method on that program.
/// </summary>
/// <remarks>
/// Symbols always sit in a slot of their choice (<see cref="Staircase"/>). Each premium is held where it is, or floats to keep
/// the ties. A pivot finds a fault, such as a level with too few nodes, and moves prices against it (<see cref="PriceWalk"/>).
/// Prices are valid at every step, so nothing here affects whether a bound is true.
/// </remarks>
internal sealed class Relaxation
{
    private const int MaxPivots = 200;
    private const double Negligible = 1e-7;

    private readonly TreeTask task;
    private readonly SlotWindow window;
    private readonly Staircase stairs;
    private readonly TieSystem ties = new();
    private readonly PriceWalk walk;
    private readonly List<int> floating = [];
    private readonly double[] supply = new double[SlotWindow.LevelCount];
    private readonly double[] spare = new double[SlotWindow.LevelCount];
    private readonly double[] unknowns = new double[SlotWindow.LevelCount];
    private int firstLevel;
    private int placed;

    public Relaxation(TreeTask task, WorkMeter meter)
    {
        this.task = task;
        window = task.Window;
        stairs = new Staircase(window.Cost.Length);
        walk = new PriceWalk(task, stairs, meter);
    }

    private Span<int> Floating => CollectionsMarshal.AsSpan(floating);

    public Premiums Solve(int slot, in Signature signature, Premiums start)
    {
        firstLevel = task.Slots.LevelOf(slot);
        placed = signature.Placed;
        CountSupply(signature);
        floating.Clear();
        walk.Begin(start.SlidTo(firstLevel), firstLevel, slot - window.LeafSlot(firstLevel), placed);
        for (int pivots = 0; SplitTiedGroups() && pivots < MaxPivots && MendWorstFault(); pivots++) { }

        return walk.CurrentPremiums(firstLevel);
    }

    /// <summary>How many symbols, possibly a fraction, the last solution puts in the slots up to this one.</summary>
    public double PlacedThrough(int slot)
    {
        int run = 0;
        while (run < stairs.Count && stairs[run].Slot <= slot - window.LeafSlot(firstLevel))
        {
            run++;
        }

        return StartOf(run);
    }

    private double StartOf(int run) => run < stairs.Count ? stairs[run].Start : task.Symbols.Count;

    private int StartOfGroup(int group) => Math.Max(task.Symbols.GroupStart[group], placed);

    private void CountSupply(in Signature signature)
    {
        Array.Clear(supply);
        for (int below = 0; below < Signature.Depth; below++)
        {
            supply[below] = signature.Free[below];
        }

        if (firstLevel < task.Type)
        {
            supply[task.Type - firstLevel]--;
            supply[task.Type - firstLevel + 1]++;
        }
    }

    /// <summary>Splits the tied groups so that the levels with floating premiums have no spare nodes.</summary>
    private bool SplitTiedGroups()
    {
        for (int run = 0; run < stairs.Count; run++)
        {
            stairs[run].Start = StartOfGroup(stairs[run].FirstGroup);
        }

        CountSpareNodes();
        if (!ties.Factor(window, stairs, Floating))
        {
            return false;
        }

        for (int i = 0; i < floating.Count; i++)
        {
            unknowns[i] = spare[floating[i]];
        }

        ties.SolveForSplits(unknowns);
        for (int i = 0; i < floating.Count; i++)
        {
            stairs[ties.Edges[i]].Start += unknowns[i];
        }

        CountSpareNodes();
        return true;
    }

    private void CountSpareNodes()
    {
        supply.CopyTo(spare.AsSpan());
        for (int run = 0; run < stairs.Count; run++)
        {
            double count = StartOf(run + 1) - stairs[run].Start;
            spare[window.Level[stairs[run].Slot]] -= count;
            spare[window.FreedLevel[stairs[run].Slot]] += count;
        }

        for (int level = 1; level <= walk.Horizon; level++)
        {
            spare[level] += 2 * spare[level - 1];
        }
    }

    /// <summary>One pivot. False if there is no fault left, or if nothing can mend it.</summary>
    private bool MendWorstFault()
    {
        var (level, levelFault) = WorstLevel();
        var (run, group, share, seatFault) = WorstSeat();
        if (levelFault == 0 && seatFault == 0)
        {
            return false;
        }

        bool moveLevel = levelFault > seatFault;
        double sign = moveLevel ? -Math.Sign(spare[level]) : 0;
        for (int i = 0; i < floating.Count; i++)
        {
            int edge = ties.Edges[i];
            unknowns[i] =
                moveLevel
                    ? sign
                        * (
                            TieSystem.Usage(window, stairs[edge].Slot, level)
                            - TieSystem.Usage(window, stairs[edge - 1].Slot, level)
                        )
                : stairs[edge].FirstGroup != group ? 0
                : edge == run ? -1
                : edge == run + 1 ? 1
                : 0;
        }

        ties.SolveForPremiums(unknowns);
        if (moveLevel)
        {
            unknowns[floating.Count] = sign;
            floating.Add(level);
        }
        else
        {
            stairs.Unseat(run, group);
        }

        int outcome = walk.Climb(Floating, unknowns, moveLevel ? Math.Abs(spare[level]) : -share);
        floating.Remove(outcome);
        return outcome != PriceWalk.Unbounded;
    }

    /// <summary>The held level that most lacks nodes, or that most has nodes to spare although it charges a premium.</summary>
    private (int Level, double Fault) WorstLevel()
    {
        (int Level, double Fault) worst = default;
        double nodeSize = 1;
        for (int level = 0; level <= Math.Min(walk.Horizon, SlotWindow.DeepestHorizon - 1); level++, nodeSize /= 2)
        {
            double fault = walk.PremiumAt(level) > 0 ? Math.Abs(spare[level]) : -spare[level];
            if (fault > Negligible && fault * nodeSize > worst.Fault && !floating.Contains(level))
            {
                worst = (level, fault * nodeSize);
            }
        }

        return worst;
    }

    /// <summary>The seat of a tied group that holds the most negative share of it.</summary>
    private (int Run, int Group, double Share, double Fault) WorstSeat()
    {
        (int Run, int Group, double Share, double Fault) worst = default;
        for (int i = 0; i < floating.Count; i++)
        {
            int edge = ties.Edges[i],
                group = stairs[edge].FirstGroup;
            double split = stairs[edge].Start;
            Consider(
                edge - 1,
                group,
                split - (stairs[edge - 1].FirstGroup == group ? stairs[edge - 1].Start : StartOfGroup(group))
            );
            Consider(
                edge,
                group,
                (stairs[edge].LastGroup == group ? StartOf(edge + 1) : StartOfGroup(group + 1)) - split
            );
        }

        return worst;

        void Consider(int run, int group, double share)
        {
            double fault = share < -Negligible ? -share / (1L << window.Level[stairs[run].Slot]) : 0;
            worst = fault > worst.Fault ? (run, group, share, fault) : worst;
        }
    }
}
