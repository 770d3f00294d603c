using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>A point x and a chosen state of each type, with the passes over a listed problem that improve them.</summary>
internal sealed partial class Estimate(StateRows rows, SearchLimits limits)
{
    // Shares of the numbers compared. A smaller gain may be rounding, and a larger one surely is not.
    private const double Tie = 1e-14;
    private const double Clear = 1e-11;

    private const int MostSweeps = 64;
    private const int RoundsInGivenOrder = 4;

    private readonly HashSet<ulong> visited = [];
    private readonly int[] choiceOfChain = new int[rows.TypeCount];
    private StateRows? chain;
    private int[]? outward;
    private int lookAheads;

    public StateRows Rows => rows;

    /// <summary>A bound on the error of a row's sum in doubles, as a share of its terms.</summary>
    public double RowRounding { get; } = (rows.LongestRow() + 3) * Tolerances.Rounding;

    /// <summary>The size of the smallest cost that is not 0.</summary>
    public double LeastCost { get; } = Vectors.SmallestAboveZero(rows.Costs);

    /// <summary>If it is not 0, each height is less this share of its type's x.</summary>
    public double Leak { get; init; }

    /// <summary>The row of each type's state.</summary>
    public int[] Choice { get; } = rows.FirstRows[..^1];

    /// <summary>The point, to within a constant.</summary>
    public double[] X { get; } = new double[rows.TypeCount];

    /// <summary>The second double of each entry of x. Only the precise passes read it.</summary>
    public double[] XLow { get; } = new double[rows.TypeCount];

    /// <summary>Smaller values than this are noise, and must not decide between states.</summary>
    private double LeastSize => Tolerances.Negligible * Tolerances.Optimality * LeastCost;

    /// <summary>Notes the chosen chain, so that iteration cannot circle. False if it was visited before.</summary>
    public bool VisitChain() => visited.Add(Fingerprint.Of<int>(Choice));

    public void ForgetVisits() => visited.Clear();

    /// <summary>The chosen states' rows, until the next call.</summary>
    public StateRows Chain() => ChainOf(Choice);

    /// <summary>Some states' rows, until the next call. The same states give the same object, so that its plan is kept.</summary>
    public StateRows ChainOf(int[] choice)
    {
        if (chain is null || !choice.AsSpan().SequenceEqual(choiceOfChain))
        {
            choice.CopyTo(choiceOfChain, 0);
            chain = rows.IsChain ? rows : rows.Select(choiceOfChain, chain);
        }

        return chain;
    }

    /// <summary>Chooses the lowest state of each type over x.</summary>
    public Survey ChooseLowest()
    {
        Survey survey = InSlices(ChooseLowest);
        double rounding = RowRounding * 2 * (Vectors.Spread(X) + (Leak > 0 ? Leak * Vectors.Largest(X) : 0)),
            lowest = survey.Lowest - rounding - (RowRounding * Math.Abs(survey.Lowest)),
            highest = survey.Highest + rounding + (RowRounding * Math.Abs(survey.Highest));
        return survey with { Lowest = lowest, Highest = highest, Level = highest };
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

    /// <summary>Gives each type back an earlier state and x, unless its x is now lower. The mixture is no worse than either chain.</summary>
    public void KeepLower(double[] oldX, int[] oldChoice)
    {
        for (int type = 0; type < oldX.Length; type++)
        {
            (X[type], Choice[type]) = oldX[type] <= X[type] ? (oldX[type], oldChoice[type]) : (X[type], Choice[type]);
        }
    }

    /// <summary>Sweeps both ways for about as long as the given work takes, or less if no type changes its state.</summary>
    /// <param name="gain">What x is counted from.</param>
    /// <param name="leak">The leak of every type.</param>
    /// <param name="work">In transitions looked at. A sweep costs about two looks at each.</param>
    public void LookAhead(double gain, double leak, double work)
    {
        double affordable = Math.Min(work / rows.EntryCount / 2, MostSweeps);

        // News travels far in one sweep only if neighbours come in turn, which the given numbering need not ensure.
        int[]? order =
            ++lookAheads > RoundsInGivenOrder && lookAheads % 2 == 1 ? outward ??= rows.OutwardOrder() : null;
        for (int sweeps = 2; sweeps <= affordable; sweeps += 2)
        {
            if (Sweep(gain, leak, order, backward: false) + Sweep(gain, leak, order, backward: true) == 0)
            {
                return;
            }
        }
    }

    /// <summary>
    /// A Gauss–Seidel sweep of the leaking problem: each type in turn takes the state and the value that are best given
    /// the others' values. News of a better state then travels many types in one sweep, and not one in each evaluation.
    /// </summary>
    /// <returns>How many types took another state.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sweep(double gain, double leak, int[]? order, bool backward)
    {
        limits.ThrowIfStopped();
        var (x, firstRows, starts, costs) = (X, rows.FirstRows, rows.Starts, rows.Costs);
        var (targets, probabilities, changes, leastSize) = (
            rows.Targets,
            rows.Probabilities,
            0,
            Math.Abs(gain) + LeastSize
        );
        for (int turn = backward ? x.Length - 1 : 0; (uint)turn < (uint)x.Length; turn += backward ? -1 : 1)
        {
            int type = order is null ? turn : order[turn];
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

                double doubt = Tie * (Math.Abs(own) + leastSize + Math.Abs(costs[row]));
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
        var (lowest, highest, _, changes, clearChanges) = Survey.Empty;
        var (x, firstRows, leak, leastSize) = (X, rows.FirstRows, Leak, LeastSize);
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

            double size = Math.Abs(own) + Math.Abs(kept) + Math.Abs(rows.Costs[best]) + leastSize;
            if (kept - least > Tie * size)
            {
                clearChanges += kept - least > Clear * size ? 1 : 0;
                (Choice[type], kept, changes) = (best, least, changes + 1);
            }

            (least, kept) = (least - (leak * own), kept - (leak * own));
            (lowest, highest) = (
                least >= lowest ? lowest : Math.Min(least, lowest),
                kept <= highest ? highest : Math.Max(kept, highest)
            );
        }

        return new(lowest, highest, highest, changes, clearChanges);
    }
}
