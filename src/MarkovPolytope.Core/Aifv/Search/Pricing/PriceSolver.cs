using System.Diagnostics;
using System.Runtime.InteropServices;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search.Pricing;

/// <summary>
/// Finds the prices whose bound is highest at one signature, by the dual simplex method on the linear program in which
/// a slot may hold a fraction of a symbol. docs/search.md states the program. Nothing else in this folder is used
/// outside it.
/// </summary>
/// <remarks>
/// The dual variables are the <see cref="Premiums"/>. Each symbol is assigned to a slot that is cheapest for it at the
/// current prices, and a group of equal symbols that is tied between two slots is split between them. A level is basic
/// if its premium moves to keep those ties (<see cref="Basis"/>). A pivot takes the worst primal infeasibility, and
/// moves the prices against it (<see cref="RatioTest"/>). The prices are dual feasible throughout, so stopping early
/// weakens the bound but leaves it true. So does a gate below the horizon, which gets no price. Other prices would
/// choose other trees among those of equal cost, and users rely on getting the same code from every release.
/// </remarks>
internal sealed class PriceSolver
{
    private const int MaxPivots = 200;
    private const double Negligible = 1e-7;

    private readonly TreeTask task;
    private readonly SlotWindow window;
    private readonly Assignment assignment;
    private readonly Basis basis = new();
    private readonly RatioTest ratioTest;
    private readonly List<int> basicLevels = [];
    private readonly double[] supply = new double[SlotWindow.LevelCount];
    private readonly double[] spare = new double[SlotWindow.LevelCount];
    private readonly double[] unknowns = new double[SlotWindow.LevelCount];
    private int firstLevel;
    private int placed;

    public PriceSolver(TreeTask task, WorkMeter meter)
    {
        this.task = task;
        window = task.Window;
        assignment = new Assignment(window.Cost.Length);
        ratioTest = new RatioTest(task, assignment, meter);
    }

    private Span<int> BasicLevels => CollectionsMarshal.AsSpan(basicLevels);

    /// <summary>The best prices for completing a signature from a slot on. Good ones to start from save pivots.</summary>
    public Premiums Solve(int slot, in Signature signature, Premiums start)
    {
        firstLevel = task.Slots.LevelOf(slot);
        placed = signature.Placed;
        CountSupply(signature);
        basicLevels.Clear();
        ratioTest.Begin(start.SlidTo(firstLevel), firstLevel, slot - window.LeafSlot(firstLevel), placed);
        int pivots = 0;
        while (TrySolvePrimal() && pivots < MaxPivots && TryPivot())
        {
            pivots++;
        }

        return ratioTest.CurrentPremiums(firstLevel);
    }

    /// <summary>How many symbols, possibly a fraction, the last solution puts in the slots up to this one.</summary>
    public double PlacedThrough(int slot)
    {
        int run = 0;
        while (run < assignment.Count && assignment[run].Slot <= slot - window.LeafSlot(firstLevel))
        {
            run++;
        }

        return StartOf(run);
    }

    private double StartOf(int run) => run < assignment.Count ? assignment[run].Start : task.Symbols.Count;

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

    /// <summary>Splits the tied groups so that the basic levels have no spare nodes. False if it cannot.</summary>
    private bool TrySolvePrimal()
    {
        for (int run = 0; run < assignment.Count; run++)
        {
            assignment[run].Start = StartOfGroup(assignment[run].FirstGroup);
        }

        Debug.Assert(assignment.Covers(task.Symbols, placed), "Every unplaced symbol has a slot, in order.");
        Debug.Assert(assignment.TieCount == basicLevels.Count, "The basis is square.");
        CountSpareNodes();
        if (!basis.Factor(window, assignment, BasicLevels))
        {
            return false;
        }

        for (int i = 0; i < basicLevels.Count; i++)
        {
            unknowns[i] = spare[basicLevels[i]];
        }

        basis.SolveForSplits(unknowns);
        for (int i = 0; i < basicLevels.Count; i++)
        {
            assignment[basis.Edges[i]].Start += unknowns[i];
        }

        CountSpareNodes();
        return true;
    }

    private void CountSpareNodes()
    {
        supply.CopyTo(spare.AsSpan());
        for (int run = 0; run < assignment.Count; run++)
        {
            double count = StartOf(run + 1) - assignment[run].Start;
            spare[window.Level[assignment[run].Slot]] -= count;
            spare[window.FreedLevel[assignment[run].Slot]] += count;
        }

        for (int level = 1; level <= ratioTest.Horizon; level++)
        {
            spare[level] += 2 * spare[level - 1];
        }
    }

    /// <summary>False if the primal solution is feasible, and so optimal, or if the dual is unbounded.</summary>
    private bool TryPivot()
    {
        var (level, levelViolation) = MostInfeasibleLevel();
        var (run, group, share, shareViolation) = MostNegativeShare();
        if (levelViolation == 0 && shareViolation == 0)
        {
            return false;
        }

        bool levelEnters = levelViolation > shareViolation;
        double sign = levelEnters ? -Math.Sign(spare[level]) : 0;
        for (int i = 0; i < basicLevels.Count; i++)
        {
            int edge = basis.Edges[i];
            unknowns[i] = levelEnters ? sign * UsageAcross(edge, level) : RateOfRelease(edge, run, group);
        }

        basis.SolveForPremiums(unknowns);
        if (levelEnters)
        {
            unknowns[basicLevels.Count] = sign;
            basicLevels.Add(level);
        }
        else
        {
            assignment.Unassign(run, group);
        }

        int outcome = ratioTest.Step(BasicLevels, unknowns, levelEnters ? Math.Abs(spare[level]) : -share);
        basicLevels.Remove(outcome);
        return outcome != RatioTest.Unbounded;
    }

    /// <summary>How many more nodes of the level a symbol uses in the lower slot of a tie than in the upper one.</summary>
    private double UsageAcross(int edge, int level) =>
        Basis.Usage(window, assignment[edge].Slot, level) - Basis.Usage(window, assignment[edge - 1].Slot, level);

    /// <summary>How a tie's difference of rents must change for the group to leave the run, while other ties hold.</summary>
    private int RateOfRelease(int edge, int run, int group) =>
        assignment[edge].FirstGroup != group ? 0
        : edge == run ? -1
        : edge == run + 1 ? 1
        : 0;

    /// <summary>The nonbasic level that most lacks nodes, or most has spare ones although it has a premium.</summary>
    private (int Level, double Violation) MostInfeasibleLevel()
    {
        (int Level, double Violation) worst = default;
        double nodeSize = 1;
        int deepest = Math.Min(SlotWindow.DeepestHorizon - 1, task.Rules.MaxLength - firstLevel);
        for (int level = 0; level <= Math.Min(ratioTest.Horizon, deepest); level++, nodeSize /= 2)
        {
            double violation = ratioTest.PremiumAt(level) > 0 ? Math.Abs(spare[level]) : -spare[level];
            if (violation > Negligible && violation * nodeSize > worst.Violation && !basicLevels.Contains(level))
            {
                worst = (level, violation * nodeSize);
            }
        }

        return worst;
    }

    /// <summary>The run that holds the most negative share of a tied group.</summary>
    private (int Run, int Group, double Share, double Violation) MostNegativeShare()
    {
        (int Run, int Group, double Share, double Violation) worst = default;
        for (int i = 0; i < basicLevels.Count; i++)
        {
            int edge = basis.Edges[i],
                group = assignment[edge].FirstGroup;
            double split = assignment[edge].Start;
            Consider(
                edge - 1,
                group,
                split - (assignment[edge - 1].FirstGroup == group ? assignment[edge - 1].Start : StartOfGroup(group))
            );
            Consider(
                edge,
                group,
                (assignment[edge].LastGroup == group ? StartOf(edge + 1) : StartOfGroup(group + 1)) - split
            );
        }

        return worst;

        void Consider(int run, int group, double share)
        {
            double violation = share < -Negligible ? -share / (1L << window.Level[assignment[run].Slot]) : 0;
            worst = violation > worst.Violation ? (run, group, share, violation) : worst;
        }
    }
}
