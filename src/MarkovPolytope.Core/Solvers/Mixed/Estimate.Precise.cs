using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

// The passes in two doubles. A type whose cost or x is huge cannot have its height to within the goal, so x aims to put
// it above the others by an allowance, which covers its rounding. That lowers the bound only by the allowances' mean
// over the long-run shares, in which such types hardly count.
internal sealed partial class Estimate
{
    /// <summary>More allowance for each type; null if there is none.</summary>
    public double[]? Surplus { get; set; }

    /// <summary>Chooses the lowest states. A type keeps its state unless another is lower by more than the goal allows.</summary>
    public Survey ChooseLowestPrecisely(double goal)
    {
        double largest = Vectors.Largest(X);
        return InSlices((from, to) => ChooseLowestPrecisely(from, to, goal, largest));
    }

    /// <summary>Finds each chosen state's height less its allowance, counted from type 0's.</summary>
    /// <returns>By how much they differ, beyond a part of the allowances.</returns>
    public double FindExcessPrecisely(double[] excess, double goal)
    {
        var (height, rounding) = PreciseHeight(0, Choice[0]);
        DoubleDouble level = height - Allowance(0, Choice[0], rounding, goal);
        Survey survey = InSlices((from, to) => FindExcessPrecisely(from, to, level, excess, goal));
        return survey.Highest - survey.Lowest;
    }

    /// <summary>Finds each chosen state's height less its allowance, and says whether all are near enough to 0.</summary>
    public bool MeetsAllowances(double[] excess) =>
        InSlices((from, to) => FindExcessPrecisely(from, to, 0, excess, 0)) is { Highest: <= 0, Lowest: >= 0 };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindHeightsPrecisely(double[] heights)
    {
        for (int type = 0; type < heights.Length; type++)
        {
            heights[type] = PreciseHeight(type, Choice[type]).Height.High;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MovePrecisely(double[] change)
    {
        var (x, low) = (X, XLow);
        for (int type = 0; type < x.Length; type++)
        {
            (x[type], low[type]) = new DoubleDouble(x[type], low[type]) + change[type];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Survey ChooseLowestPrecisely(int from, int to, double goal, double largest)
    {
        var (lowest, highest, level, changes, _) = Survey.Empty;
        var (x, firstRows, choice) = (X, rows.FirstRows, Choice);
        var heights = new Heights(rows, x);
        for (int type = from; type < to; type++)
        {
            int best = choice[type];
            var kept = PreciseHeight(type, best);
            var least = kept;
            double leeway = (RowRounding * (((6 + Leak) * largest) + Math.Abs(kept.Height.High))) + (Leak * x[type]);
            lowest = Math.Min(lowest, kept.Height.High - kept.Rounding);
            for (int row = firstRows[type], end = firstRows[type + 1]; row < end; row++)
            {
                if (row != choice[type] && heights.Of(row, x[type]) - leeway <= least.Height.High)
                {
                    var other = PreciseHeight(type, row);
                    lowest = Math.Min(lowest, other.Height.High - other.Rounding);
                    (best, least) = (other.Height - least.Height).High < 0 ? (row, other) : (best, least);
                }
            }

            double allowance = Allowance(type, choice[type], kept.Rounding, goal);
            if (best != choice[type] && (kept.Height - least.Height).High > (goal / 4) + (allowance / 2))
            {
                (choice[type], kept, changes) = (best, least, changes + 1);
                allowance = Allowance(type, best, kept.Rounding, goal);
            }

            highest = Math.Max(highest, kept.Height.High + kept.Rounding);
            level = Math.Max(level, kept.Height.High - (2 * allowance));
        }

        return new(lowest, highest, level, changes, changes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Survey FindExcessPrecisely(int from, int to, DoubleDouble level, double[] excess, double goal)
    {
        var (lowest, highest, _, _, _) = Survey.Empty;
        for (int type = from; type < to; type++)
        {
            var (height, rounding) = PreciseHeight(type, Choice[type]);
            double allowance = Allowance(type, Choice[type], rounding, goal);
            excess[type] = (height - level).High - allowance;
            lowest = Math.Min(lowest, excess[type] + (allowance / 4));
            highest = Math.Max(highest, excess[type] - (allowance / 4));
        }

        return new(lowest, highest, highest, 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Allowance(int type, int row, double rounding, double goal)
    {
        double forCost = (Bounds.GoalShare / 16 * Math.Abs(rows.Costs[row])) - goal;
        return (4 * rounding) + (forCost > 0 ? forCost : 0) + (Surplus is null ? 0 : Surplus[type]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (DoubleDouble Height, double Rounding) PreciseHeight(int type, int row)
    {
        var (x, low, targets, probabilities) = (X, XLow, rows.Targets, rows.Probabilities);
        var (own, ownLow, sum, error) = (x[type], low[type], rows.Costs[row], 0.0);
        double size = Math.Abs(sum);
        if (Leak > 0)
        {
            (sum, error) = sum - (new DoubleDouble(own, ownLow) * Leak);
            size += Leak * Math.Abs(own);
        }

        for (int entry = rows.Starts[row], end = rows.Starts[row + 1]; entry < end; entry++)
        {
            var (target, probability) = (targets[entry], probabilities[entry]);
            if (target != type)
            {
                DoubleDouble change = DoubleDouble.Sum(x[target], -own);
                double term = probability * change.High;
                (sum, double lost) = DoubleDouble.Sum(sum, term);
                error +=
                    lost
                    + Math.FusedMultiplyAdd(probability, change.High, -term)
                    + (probability * (change.Low + (low[target] - ownLow)));
                size += probability * (Math.Abs(x[target]) + Math.Abs(own));
            }
        }

        return (DoubleDouble.Sum(sum, error), 4 * RowRounding * Tolerances.Rounding * size);
    }
}
