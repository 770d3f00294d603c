using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

// The same step in plain doubles, for as long as x is far from the optimum. It proves bounds, but finds no faults.
internal sealed partial class Bellman<T>
{
    /// <summary>A gain below this share of the numbers compared may be rounding.</summary>
    public const double Tie = 1e-14;

    public Survey ImproveRoughly()
    {
        double[] x = X as double[] ?? Array.ConvertAll(X, Scalar.ToDouble);
        var (least, greatest) = Vectors.Range(x);
        double rounding = 2 * RowRounding * (greatest - least);
        Survey survey = InSlices((from, to) => ImproveRoughly(from, to, x, rounding));
        double margin = form.IsMean ? 0 : RowRounding * Math.Max(greatest, -least);
        return survey with
        {
            Lowest = survey.Lowest - margin - Math.Min(double.MaxValue, RowRounding * Math.Abs(survey.Lowest)),
            Highest = survey.Highest + margin + Math.Min(double.MaxValue, RowRounding * Math.Abs(survey.Highest)),
            Faults = 1,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Survey ImproveRoughly(int from, int to, double[] x, double rounding)
    {
        var (lowest, highest, changes, clearChanges, _) = Survey.Empty;
        var (firstRows, weights, chosen, gain, leak) = (
            rows.FirstRows,
            form.Weights,
            choice,
            Scalar.ToDouble(Gain),
            Leak
        );
        var (perWeight, ownShare) = (1 / form.Weight, form.IsMean ? 0.0 : 1.0);
        var heights = new Heights(rows, x, form.Factor);
        for (int state = from; state < to; state++)
        {
            double own = x[state],
                level = gain + (leak * own),
                least = double.PositiveInfinity,
                kept = 0,
                low = double.PositiveInfinity;
            int best = chosen[state];
            for (int row = firstRows[state], end = firstRows[state + 1], current = best; row < end; row++)
            {
                double height = heights.Of(row, own);
                if (weights is not null)
                {
                    double bound = (height - rounding) / weights[row];
                    (low, height) = (bound < low ? bound : low, height - (weights[row] * level));
                }

                kept = row == current ? height : kept;
                if (height < least)
                {
                    (best, least) = (row, height);
                }
            }

            if (least < kept)
            {
                double size = Math.Abs(own) + Math.Abs(least) + Math.Abs(rows.Costs[best]) + (Floor / Tie);
                if (kept - least > Tie * size)
                {
                    clearChanges += kept - least > Clear * size ? 1 : 0;
                    (chosen[state], kept, changes) = (best, least, changes + 1);
                }
            }

            double high = weights is null
                ? (kept + rounding) * perWeight
                : level + ((kept + rounding) / weights[chosen[state]]);
            (low, high) = (
                (weights is null ? (least - rounding) * perWeight : low) - (ownShare * own),
                high - (ownShare * own)
            );
            if (!(low >= lowest && high <= highest))
            {
                (lowest, highest) = (
                    Math.Min(lowest, low),
                    double.IsNaN(high) ? double.PositiveInfinity : Math.Max(highest, high)
                );
            }
        }

        return new(lowest, highest, changes, clearChanges, 0);
    }
}
