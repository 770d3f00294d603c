using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Proofs;

/// <summary>A convex cost that is linear between its points, and infinite outside them.</summary>
internal sealed record Piecewise(double[] Points, double[] Slopes)
{
    public static Piecewise Linear(double slope, double least = 0, double most = double.PositiveInfinity) =>
        new([least, most], [slope]);

    /// <summary>The slope of the segment that holds a point; 0 if none does.</summary>
    public double SlopeAt(double point) =>
        Slopes.ElementAtOrDefault(Array.FindLastIndex(Points, start => start <= point));
}

/// <summary>The dual simplex method, with long steps and a dense tableau, for sums of piecewise linear costs.</summary>
/// <remarks>The checker works out each bound afresh from the prices, so a fault here can only weaken a proof.</remarks>
internal sealed class DualSimplex
{
    private const double Cancellation = 1e-11;
    private const int MostPivots = 5_000;

    // Each basic variable is a constant plus its row times the others.
    private readonly double[][] tableau;
    private readonly Piecewise[] costs;
    private readonly double feasibility;
    private readonly int[] basics,
        others;

    // The segment of a basic variable, and the point of any other.
    private readonly int[] places;

    /// <param name="rows">For each constraint, the coefficients of a sum that may not be negative.</param>
    /// <param name="constants">The constant term of each sum.</param>
    /// <param name="variables">Their costs. Each starts at its cheapest point, and the sums follow them as variables.</param>
    /// <param name="feasibility">How far a variable may lie outside its range. Far smaller pivots are taken for 0.</param>
    public DualSimplex(double[][] rows, double[] constants, Piecewise[] variables, double feasibility)
    {
        (tableau, this.feasibility) = (rows, feasibility);
        costs = [.. variables, .. Enumerable.Repeat(Piecewise.Linear(0), rows.Length)];
        (others, basics) = (
            [.. Enumerable.Range(0, variables.Length)],
            [.. Enumerable.Range(variables.Length, rows.Length)]
        );
        places = Array.ConvertAll(costs, cost => cost.Slopes.Count(slope => slope < 0));
        double[] start = [.. variables.Select((cost, at) => cost.Points[places[at]])];
        Values = [.. start, .. rows.Select((row, at) => constants[at] + row.Zip(start, (a, b) => a * b).Sum())];
        Prices = new double[costs.Length];
    }

    public DualSimplex(DualSimplex other)
    {
        tableau = Array.ConvertAll(other.tableau, row => (double[])row.Clone());
        (costs, basics, others, places) = ([.. other.costs], [.. other.basics], [.. other.others], [.. other.places]);
        (Values, Prices, Bound, feasibility) = ([.. other.Values], [.. other.Prices], other.Bound, other.feasibility);
    }

    public double[] Values { get; }

    /// <summary>A subgradient of each variable's cost. At a lower limit that binds, it is negative.</summary>
    public double[] Prices { get; }

    /// <summary>A lower bound on the cost, less that of the starting point.</summary>
    public double Bound { get; private set; }

    public double LeastOf(int variable) => costs[variable].Points[0];

    /// <summary>Narrows the range of a variable. The segments outside it shrink to nothing.</summary>
    public void Limit(int variable, double least, double most)
    {
        costs[variable] = costs[variable] with
        {
            Points = Array.ConvertAll(costs[variable].Points, point => Math.Clamp(point, least, most)),
        };
        if (Array.IndexOf(others, variable) is >= 0 and int column)
        {
            double step = costs[variable].Points[places[variable]] - Values[variable];
            Bound -= Prices[variable] * step;
            Shift(column, step);
        }
    }

    /// <summary>Raises the bound until it is the least cost, or reaches the target. Returns the work that this took.</summary>
    public long Solve(double target)
    {
        int pivots = 0;
        var events = new PriorityQueue<int, double>();
        for (; pivots < MostPivots && Bound < target && WorstRow() is >= 0 and int row; pivots++)
        {
            Step(row, target, events);
        }

        return (1L + pivots) * basics.Length * others.Length;
    }

    /// <summary>How far a basic variable lies beyond its segment, with the sign of that side.</summary>
    private double Excess(int variable)
    {
        double[] points = costs[variable].Points;
        return Values[variable] - Math.Clamp(Values[variable], points[places[variable]], points[places[variable] + 1]);
    }

    /// <summary>The row of the steepest edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WorstRow()
    {
        var (worst, steepest) = (-1, 0.0);
        for (int row = 0; row < basics.Length; row++)
        {
            double excess = Math.Abs(Excess(basics[row])),
                norm = 1;
            if (excess > feasibility && excess * excess > steepest)
            {
                foreach (double entry in tableau[row])
                {
                    norm += entry * entry;
                }

                (worst, steepest) =
                    excess * excess / norm > steepest ? (row, excess * excess / norm) : (worst, steepest);
            }
        }

        return worst;
    }

    /// <summary>Moves the price of a basic variable, past every point at which the bound still rises.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int row, double target, PriorityQueue<int, double> events)
    {
        const int Own = -1;
        var (leaving, entries) = (basics[row], tableau[row]);
        double excess = Math.Abs(Excess(leaving)),
            length = 0;
        int side = Math.Sign(Excess(leaving)),
            column;
        places[leaving] += side > 0 ? 1 : 0;
        events.Clear();
        for (column = Own; column < others.Length; column++)
        {
            Schedule(column);
        }

        bool enters = false;
        while (!enters && events.TryDequeue(out column, out _))
        {
            var (variable, rate) = Pace(column);
            int segment = places[variable] - (rate > 0 ? 0 : 1);
            double next = Math.Max(length, (costs[variable].Slopes[segment] - Prices[variable]) / rate),
                relief = Math.Abs(rate) * (costs[variable].Points[segment + 1] - costs[variable].Points[segment]);
            (Bound, length, enters) = (Bound + (excess * (next - length)), next, relief >= excess - (feasibility / 4));
            places[variable] = enters ? segment : places[variable] + Math.Sign(rate);
            if (!enters)
            {
                excess -= relief;
                Schedule(column);
            }
        }

        if (!enters)
        {
            // Nothing meets the row, so the prices may go as far as it takes.
            double more = Math.Max(0, (2 * (target - Bound)) + (1e-9 * Math.Abs(target))) / excess;
            (Bound, length) = (double.PositiveInfinity, length + more);
        }

        Prices[leaving] += side * length;
        for (int other = 0; other < others.Length; other++)
        {
            int variable = others[other];
            Prices[variable] -= side * length * entries[other];
            if (entries[other] != 0 && !(enters && other == column))
            {
                Shift(other, costs[variable].Points[places[variable]] - Values[variable]);
            }
        }

        if (enters && column != Own)
        {
            Shift(column, (costs[leaving].Points[places[leaving]] - Values[leaving]) / entries[column]);
            Values[leaving] = costs[leaving].Points[places[leaving]];
            Pivot(row, column);
        }

        (int Variable, double Rate) Pace(int at) => at == Own ? (leaving, side) : (others[at], -side * entries[at]);

        // Among ties the largest pivot comes first.
        void Schedule(int at)
        {
            var (variable, rate) = Pace(at);
            int segment = places[variable] - (rate > 0 ? 0 : 1);
            if (Math.Abs(rate) > feasibility / 100 && (uint)segment < costs[variable].Slopes.Length)
            {
                events.Enqueue(
                    at,
                    Math.Max(0, (costs[variable].Slopes[segment] - Prices[variable]) / rate) + (1e-18 / Math.Abs(rate))
                );
            }
        }
    }

    private void Shift(int column, double step)
    {
        Values[others[column]] += step;
        for (int row = 0; step != 0 && row < basics.Length; row++)
        {
            Values[basics[row]] += tableau[row][column] * step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pivot(int row, int column)
    {
        double[] entries = tableau[row];
        double pivot = entries[column];
        entries[column] = -1;
        for (int at = 0; at < entries.Length; at++)
        {
            entries[at] /= -pivot;
        }

        foreach (double[] other in tableau)
        {
            double factor = other[column];
            if (factor == 0 || other == entries)
            {
                continue;
            }

            // What is left of a sum that cancels is rounding, which would later pass for a pivot.
            other[column] = 0;
            int at = 0;
            for (; at + Vector<double>.Count <= entries.Length; at += Vector<double>.Count)
            {
                Vector<double> old = new(other, at),
                    sum = old + (factor * new Vector<double>(entries, at));
                Vector
                    .ConditionalSelect(
                        Vector.GreaterThan(Vector.Abs(sum), Cancellation * Vector.Abs(old)),
                        sum,
                        Vector<double>.Zero
                    )
                    .CopyTo(other, at);
            }

            for (; at < entries.Length; at++)
            {
                double sum = other[at] + (factor * entries[at]);
                other[at] = Math.Abs(sum) > Cancellation * Math.Abs(other[at]) ? sum : 0;
            }
        }

        (basics[row], others[column]) = (others[column], basics[row]);
    }
}
