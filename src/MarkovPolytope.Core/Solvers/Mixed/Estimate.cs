using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>What one look at every state shows, with rounding allowed for.</summary>
/// <param name="Lowest">h(x): no chain costs less.</param>
/// <param name="Highest">The greatest height of a chosen state: their chain costs no more.</param>
/// <param name="Changes">How many types took another state.</param>
/// <param name="ClearChanges">How many of those gained far more than rounding.</param>
internal readonly record struct Survey(double Lowest, double Highest, int Changes, int ClearChanges)
{
    public static readonly Survey Empty = new(double.PositiveInfinity, double.NegativeInfinity, 0, 0);

    public Survey And(Survey other) =>
        new(
            Math.Min(Lowest, other.Lowest),
            Math.Max(Highest, other.Highest),
            Changes + other.Changes,
            ClearChanges + other.ClearChanges
        );
}

/// <summary>A point x and a chosen state of each type, with the passes over a listed problem that improve them.</summary>
internal sealed class Estimate(StateRows rows, SearchLimits limits)
{
    // Shares of the numbers compared. A smaller gain may be rounding, and a larger one surely is not.
    private const double Tie = 1e-14;
    private const double Clear = 1e-11;

    private readonly double rowRounding = (rows.LongestRow() + 3) * Tolerances.Rounding;
    private StateRows? chain;

    public StateRows Rows => rows;

    /// <summary>The row of each type's state.</summary>
    public int[] Choice { get; } = rows.FirstRows[..^1];

    /// <summary>The point, to within a constant.</summary>
    public double[] X { get; } = new double[rows.TypeCount];

    /// <summary>The second double of each entry of x. Only the precise passes read it.</summary>
    public double[] XLow { get; } = new double[rows.TypeCount];

    /// <summary>The chosen states' rows, until the next call.</summary>
    public StateRows Chain() => chain = rows.Select(Choice, chain);

    /// <summary>Chooses the lowest state of each type over x.</summary>
    public Survey ChooseLowest()
    {
        Survey survey = InSlices(ChooseLowest);
        double rounding = rowRounding * 2 * Vectors.Spread(X);
        return survey with
        {
            Lowest = survey.Lowest - rounding - (rowRounding * Math.Abs(survey.Lowest)),
            Highest = survey.Highest + rounding + (rowRounding * Math.Abs(survey.Highest)),
        };
    }

    /// <summary>The same in two doubles. A type keeps its state unless another is lower by more than the margin.</summary>
    public Survey ChooseLowestPrecisely(double margin)
    {
        double largest = Vectors.Largest(X),
            rounding = PreciseRounding(largest);
        Survey survey = InSlices(
            (from, to) => ChooseLowestPrecisely(from, to, Math.Max(margin, 4 * rounding), largest)
        );
        return survey with { Lowest = survey.Lowest - rounding, Highest = survey.Highest + rounding };
    }

    /// <summary>A bound on the error of a precise height, over an x whose entries are at most this large.</summary>
    public double PreciseRounding(double largest) => 8 * rowRounding * Tolerances.Rounding * largest;

    /// <summary>The height of each chosen state, less that of type 0's.</summary>
    public void FindExcessPrecisely(double[] excess)
    {
        DoubleDouble first = PreciseHeight(0, Choice[0]);
        InSlices((from, to) => FindExcessPrecisely(from, to, first, excess));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MovePrecisely(double[] change)
    {
        double[] x = X;
        for (int type = 0; type < x.Length; type++)
        {
            (x[type], XLow[type]) = new DoubleDouble(x[type], XLow[type]) + change[type];
        }
    }

    /// <summary>x as doubles, with x₀ = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyPointTo(double[] point)
    {
        double[] x = X;
        for (int type = 0; type < x.Length; type++)
        {
            point[type] = x[type] - x[0] + (XLow[type] - XLow[0]);
        }
    }

    /// <summary>
    /// A Gauss–Seidel sweep of the leaking problem: each type in turn takes the state and the value that are best given
    /// the others' values. News of a better state then travels many types in one sweep, and not one in each evaluation.
    /// </summary>
    /// <returns>How many types took another state.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int LookAhead(double gain, double leak, bool backward)
    {
        limits.ThrowIfStopped();
        var (x, firstRows, starts, costs) = (X, rows.FirstRows, rows.Starts, rows.Costs);
        var (targets, probabilities, changes) = (rows.Targets, rows.Probabilities, 0);
        for (int type = backward ? x.Length - 1 : 0; (uint)type < (uint)x.Length; type += backward ? -1 : 1)
        {
            double own = x[type],
                level = gain + (leak * own),
                drop = 0;
            int chosen = Choice[type];
            for (int row = firstRows[type], entry = starts[row]; row < firstRows[type + 1]; row++)
            {
                double excess = costs[row] - level,
                    leaving = leak;
                for (int end = starts[row + 1]; entry < end; entry++)
                {
                    excess += probabilities[entry] * (x[targets[entry]] - own);
                    leaving += targets[entry] == type ? 0 : probabilities[entry];
                }

                double doubt = Tie * (Math.Abs(own) + Math.Abs(gain) + Math.Abs(costs[row]));
                if (excess + (row == Choice[type] ? doubt : 2 * doubt) < drop * leaving)
                {
                    (drop, chosen) = ((excess + doubt) / leaving, row);
                }
            }

            changes += chosen == Choice[type] ? 0 : 1;
            (x[type], Choice[type]) = (own + drop, chosen);
        }

        return changes;
    }

    private Survey InSlices(Func<int, int, Survey> survey)
    {
        limits.Cancellation.ThrowIfCancellationRequested();
        Survey[] slices = [.. Enumerable.Repeat(Survey.Empty, Slices.Most)];
        Slices.Run(rows.TypeCount, rows.EntryCount, limits, (slice, from, to) => slices[slice] = survey(from, to));
        return slices.Aggregate((all, slice) => all.And(slice));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Survey ChooseLowest(int from, int to)
    {
        var (lowest, highest, changes, clearChanges) = Survey.Empty;
        var (x, firstRows) = (X, rows.FirstRows);
        var heights = new Heights(rows, x);
        for (int type = from; type < to; type++)
        {
            int best = Choice[type];
            double own = x[type],
                kept = heights.Of(best, own),
                least = kept;
            for (int row = firstRows[type], end = firstRows[type + 1]; row < end; row++)
            {
                if (row != Choice[type] && heights.Of(row, own) is var height && height < least)
                {
                    (best, least) = (row, height);
                }
            }

            double size = Math.Abs(own) + Math.Abs(kept) + Math.Abs(rows.Costs[best]);
            if (kept - least > Tie * size)
            {
                clearChanges += kept - least > Clear * size ? 1 : 0;
                (Choice[type], kept, changes) = (best, least, changes + 1);
            }

            (lowest, highest) = (
                least >= lowest ? lowest : Math.Min(least, lowest),
                kept <= highest ? highest : Math.Max(kept, highest)
            );
        }

        return new(lowest, highest, changes, clearChanges);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Survey ChooseLowestPrecisely(int from, int to, double margin, double largest)
    {
        var (lowest, highest, changes, _) = Survey.Empty;
        var (x, firstRows) = (X, rows.FirstRows);
        var heights = new Heights(rows, x);
        for (int type = from; type < to; type++)
        {
            int best = Choice[type];
            DoubleDouble kept = PreciseHeight(type, best),
                least = kept;
            double doubt = rowRounding * ((6 * largest) + Math.Abs(kept.High));
            for (int row = firstRows[type], end = firstRows[type + 1]; row < end; row++)
            {
                if (
                    row != Choice[type]
                    && heights.Of(row, x[type]) - doubt <= least.High
                    && PreciseHeight(type, row) is var height
                    && (height - least).High < 0
                )
                {
                    (best, least) = (row, height);
                }
            }

            if ((kept - least).High > margin)
            {
                (Choice[type], kept, changes) = (best, least, changes + 1);
            }

            (lowest, highest) = (Math.Min(lowest, least.High), Math.Max(highest, kept.High));
        }

        return new(lowest, highest, changes, changes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Survey FindExcessPrecisely(int from, int to, DoubleDouble level, double[] excess)
    {
        for (int type = from; type < to; type++)
        {
            excess[type] = (PreciseHeight(type, Choice[type]) - level).High;
        }

        return Survey.Empty;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DoubleDouble PreciseHeight(int type, int row)
    {
        var (x, low) = (X, XLow);
        double sum = rows.Costs[row],
            error = 0;
        for (int entry = rows.Starts[row], end = rows.Starts[row + 1]; entry < end; entry++)
        {
            var (target, probability) = (rows.Targets[entry], rows.Probabilities[entry]);
            DoubleDouble change = DoubleDouble.Sum(x[target], -x[type]);
            double term = probability * change.High;
            (sum, double lost) = DoubleDouble.Sum(sum, term);
            error +=
                lost
                + Math.FusedMultiplyAdd(probability, change.High, -term)
                + (probability * (change.Low + (low[target] - low[type])));
        }

        return DoubleDouble.Sum(sum, error);
    }
}
