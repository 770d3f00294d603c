using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Lower bounds on a total that is not solved yet.</summary>
internal static class TotalBounds
{
    /// <summary>
    /// The best of three vectors over which no action is too low: x less a constant, a constant alone, and a multiple of x.
    /// The last serves where every step costs something, even if few actions can stop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Lower(StandardForm form, double[] x, int start)
    {
        var (shift, constant, least, most) = (0.0, double.PositiveInfinity, 0.0, double.PositiveInfinity);
        var heights = new Heights(form.Rows, x, form.Factor);
        double rounding = 4 * (form.Rows.LongestRow() + 3) * Tolerances.Rounding * Vectors.Largest(x);
        for (int state = 0, row = 0; state < form.StateCount; state++)
        {
            for (; row < form.Rows.FirstRows[state + 1]; row++)
            {
                var (cost, weight) = (form.Rows.Costs[row], form.WeightOf(row));
                double slope = (form.Factor * heights.Change(row, x[state])) - (weight * x[state]) - rounding;
                shift = cost + slope < 0 ? Math.Min(shift, (cost + slope) / weight) : shift;
                constant = weight > 0 || cost < 0 ? Math.Min(constant, cost / weight) : constant;
                (least, most) =
                    slope < 0
                        ? (least, Math.Min(most, cost / -slope))
                        : (cost < 0 ? Math.Max(least, -cost / slope) : least, most);
            }
        }

        double multiple = least <= most ? (x[start] > 0 ? most : least) * x[start] : double.NegativeInfinity;
        double bound = ((double[])[x[start] + shift, constant, multiple, double.NegativeInfinity]).Max();
        return bound - (Tolerances.Bellman * Math.Min(Math.Abs(bound), double.MaxValue));
    }
}
