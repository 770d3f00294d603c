using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Proves a lower bound for <see cref="Endings"/>. If no state's height over x is below 0, then no chain's total is below x.
/// A fixed tolerance would prove nothing, since a chain may gain it at each of 1e100 steps. So a height may lack only what
/// the rounding of its own probabilities explains, and x is lowered until that holds for every type that the start reaches.
/// </summary>
internal sealed class Floor
{
    // x keeps this many bits, a few less than two doubles hold, so that values that are equal but for rounding become equal.
    private const int KeptBits = 88;
    private const double LeastSize = 1e-270;
    private const double LeastPasses = 30;

    private readonly Estimate estimate;
    private readonly StateRows rows;
    private readonly Inflows inflows;
    private readonly SearchLimits limits;
    private readonly int start;
    private readonly bool[] isReached;
    private readonly bool[] isWaiting;
    private readonly Queue<int> waiting = new();
    private double leastSize = LeastSize;

    public Floor(Estimate estimate, int start, SearchLimits limits)
    {
        (this.estimate, this.start, this.limits, rows) = (estimate, start, limits, estimate.Rows);
        (inflows, isReached, isWaiting) = (new Inflows(rows), new bool[rows.TypeCount], new bool[rows.TypeCount]);
        Array.ForEach(rows.OutwardOrder([start]), type => isReached[type] = true);
    }

    /// <summary>
    /// Lowers x so that the chosen states' heights have room for its rounding to steps. Otherwise a chain that takes t steps
    /// to end would need t sweeps to settle. Where x is flat it is exact, and gets no room, since a chain might linger there.
    /// </summary>
    /// <param name="chain">The chosen states' equations.</param>
    /// <param name="change">An array to work in.</param>
    public void MakeRoom(ILeakyChain<double> chain, double[] change)
    {
        const int Passes = 4;
        leastSize = Math.Max(LeastSize, Math.Abs(estimate.X[start]));
        for (int pass = 0; pass < Passes; pass++)
        {
            estimate.FindHeightsPrecisely(change);
            for (int type = 0; type < change.Length; type++)
            {
                var (slope, step) = (Measure(type, estimate.Choice[type]).Size, StepAt(type));
                change[type] -= slope < step / 8 ? 0 : Math.Min(2 * step, slope / 4);
            }

            chain.TotalCosts(change);
            if (!(Math.Abs(change[start]) <= Bounds.GoalShare * leastSize))
            {
                return;
            }

            estimate.MovePrecisely(change);
        }
    }

    /// <summary>Lowers x, and gives each type the state that lowered it last.</summary>
    /// <param name="passes">About how many times each type may be looked at.</param>
    /// <returns>The bound at the start; null if x has not come to rest.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double? TrySettle(double passes)
    {
        for (int type = 0; type < rows.TypeCount; type++)
        {
            Move(type, 0, MidpointRounding.ToEven);
            Revisit(type);
        }

        for (long looks = (long)(Math.Max(passes, LeastPasses) * rows.TypeCount); looks > 0; looks--)
        {
            if (!waiting.TryDequeue(out int type))
            {
                return double.IsFinite(estimate.X[start]) ? estimate.X[start] : null;
            }

            isWaiting[type] = false;
            foreach (int row in Lower(type) ? inflows.RowsInto(type) : [])
            {
                Revisit(inflows.TypeOf[row]);
            }

            if (looks % 4_096 == 0)
            {
                limits.ThrowIfStopped();
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Revisit(int type)
    {
        if (isReached[type] && !isWaiting[type])
        {
            isWaiting[type] = true;
            waiting.Enqueue(type);
        }
    }

    /// <summary>False if no state of the type is too low. A height that is not a number counts as too low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Lower(int type)
    {
        var (drop, chosen) = (0.0, -1);
        for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
        {
            var (height, size, leaving) = Measure(type, row);
            if (!(height >= -estimate.RowRounding * size) && !(height >= drop * leaving))
            {
                (drop, chosen) = (height / leaving, row);
            }
        }

        if (chosen >= 0)
        {
            estimate.Choice[type] = chosen;
            Move(type, Math.Min(drop, -StepAt(type)), MidpointRounding.ToNegativeInfinity);
        }

        return chosen >= 0;
    }

    /// <summary>A state's height, the size of that sum's terms, and the probability of leaving the type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Height, double Size, double Leaving) Measure(int type, int row)
    {
        var (x, low) = (estimate.X, estimate.XLow);
        var (height, size, leaving) = (rows.Costs[row], Math.Abs(rows.Costs[row]), 0.0);
        for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
        {
            var (target, probability) = (rows.Targets[entry], rows.Probabilities[entry]);
            double term = probability * (x[target] - x[type] + (low[target] - low[type]));
            (height, size) = (height + term, size + Math.Abs(term));
            leaving += target == type ? 0 : probability;
        }

        return (height, size, leaving);
    }

    private double StepAt(int type) =>
        Math.ScaleB(1, Math.ILogB(Math.Max(leastSize, Math.Abs(estimate.X[type]))) - KeptBits);

    private void Move(int type, double amount, MidpointRounding rounding)
    {
        double step = StepAt(type);
        DoubleDouble value = new DoubleDouble(estimate.X[type], estimate.XLow[type]) + amount;
        double high = Math.Round(value.High / step) * step;
        double low = Math.Round((value.High - high + value.Low) / step, rounding) * step;
        (estimate.X[type], estimate.XLow[type]) = DoubleDouble.Sum(high, low);
    }
}
