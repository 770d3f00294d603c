using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// The Bellman operator of a <see cref="StandardForm"/>: over the values x, it gives each state its lowest action.
/// </summary>
/// <remarks>
/// A fixed tolerance would prove nothing, since a policy may gain it at each of 1e100 steps. So a height may miss 0 only by
/// a few roundings of its own terms. x is then exactly optimal for a problem whose numbers differ from the given ones by
/// that much (backward error), and such a change does not grow with the number of steps.
/// </remarks>
internal sealed partial class Bellman<T>(StandardForm form, int[] choice, SearchLimits limits)
    where T : struct, IComparable<T>
{
    // A gain below this share of a state's value may be the noise of a solver.
    private const double Clear = 1e-11;

    private readonly StateRows rows = form.Rows;
    private readonly FormNumbers<T> numbers = new(form);
    private readonly Survey[] slices = new Survey[Slices.Most];

    public StandardForm Form => form;

    /// <summary>The row of each state.</summary>
    public int[] Choice => choice;

    public T[] X { get; set; } = new T[form.StateCount];

    /// <summary>In doubles, a second double for each entry of x; null while x is still rough.</summary>
    public double[]? Low { get; set; }

    public T Gain { get; set; }

    /// <summary>The gain of each state, if they differ. An action that leads to lower gains then comes first (Howard, 1960).</summary>
    public T[]? Gains { get; set; }

    /// <summary>Each height is less this share of weight·x. It is 1 in a total, and in a mean 0 or a tiny discount.</summary>
    public double Leak { get; set; } = form.IsMean ? 0 : 1;

    /// <summary>A height this small counts as 0, however small its terms are.</summary>
    public double Floor { get; set; }

    /// <summary>A bound on the error of a row's sum in doubles, as a share of its terms.</summary>
    public double RowRounding { get; } = (form.Rows.LongestRow() + 3) * Tolerances.Rounding;

    /// <summary>A bound on the error that evaluation leaves in x, as a share of x.</summary>
    private T Noise =>
        Scalar.IsDouble<T>()
            ? Scalar.From<T>(Low is null ? Tolerances.Bellman : 16 * DoubleDouble.Rounding)
            : Scalar.Rounding<T>() * Scalar.From<T>(16.0 + form.StateCount);

    /// <summary>Changes an action only for one that is lower by more than rounding, and counts the faults that are left.</summary>
    public Survey Improve()
    {
        double[] rounded = X as double[] ?? Array.ConvertAll(X, Scalar.ToDouble);
        double largest = Vectors.Largest(rounded);
        return InSlices((from, to) => Improve(from, to, rounded, largest));
    }

    /// <summary>A row's height, with what may be wrong with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Sum Height(int state, int row)
    {
        T cost = numbers.Cost(row),
            weight = numbers.Weight(row),
            gain = Gains is null ? Gain : Gains[state],
            leaked = Scalar.From<T>(Leak) * X[state];
        var (change, variation, size) = Change(X, Low, state, row);
        T paid = Scalar.Abs(cost) + (weight * (Scalar.Abs(gain) + Scalar.Abs(leaked)));
        return new(cost - (weight * (gain + leaked)) + change, Tolerance(paid, variation), paid + size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (T Change, T Variation, T Size) Change(T[] x, double[]? low, int state, int row)
    {
        var (targets, own, ownLow, numbers) = (rows.Targets, x[state], low?[state] ?? 0, this.numbers);
        T change = default,
            variation = default,
            moving = default;
        for (int entry = rows.Starts[row], end = rows.Starts[row + 1]; entry < end; entry++)
        {
            T difference = x[targets[entry]] - own,
                chance = numbers.Chance(row, entry);
            difference =
                Scalar.IsDouble<T>() && low is not null
                    ? difference + Scalar.From<T>(low[targets[entry]] - ownLow)
                    : difference;
            change += chance * difference;
            if (!Scalar.IsExact<T>())
            {
                variation += chance * Scalar.Abs(difference);
                moving += targets[entry] == state ? default : chance;
            }
        }

        return (change, variation, Scalar.IsExact<T>() ? default : variation + (moving * Scalar.Abs(own)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Tolerance(T paid, T variation) =>
        Scalar.IsExact<T>()
            ? default
            : (Scalar.From<T>(Tolerances.Bellman) * paid)
                + (Scalar.From<T>(2 * RowRounding) * variation)
                + Scalar.From<T>(Floor);

    /// <summary>The expected change of the gain over one step.</summary>
    private Sum Drift(int state, int row) =>
        Change(Gains!, null, state, row) is var (change, variation, size)
            ? new(change, Tolerance(default, variation), size)
            : default;

    private Survey InSlices(Func<int, int, Survey> survey)
    {
        limits.Cancellation.ThrowIfCancellationRequested();
        Array.Fill(slices, Survey.Empty);

        // Wider numbers take long enough to be interrupted, and keep their precision with the thread.
        Slices.Run(rows.TypeCount, Scalar.IsDouble<T>() ? rows.EntryCount : 0, limits, (slice, from, to) =>
            slices[slice] = survey(from, to)
        );
        return slices.Aggregate((all, slice) => all.And(slice));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Survey Improve(int from, int to, double[] rounded, double largest)
    {
        var (lowest, highest, changes, clearChanges, faults) = Survey.Empty;
        var (noise, gain, firstRows) = (Noise, Scalar.ToDouble(Gain), rows.FirstRows);
        var heights = new Heights(rows, rounded, form.Factor);
        double margin = 8 * RowRounding * largest;
        for (int state = from; state < to; state++)
        {
            if (!Scalar.IsDouble<T>())
            {
                limits.ThrowIfStopped();
            }

            int best = choice[state];
            Action kept = Weigh(state, best),
                least = kept;
            bool isFaulty =
                kept.IsTooLow
                || (
                    Scalar.IsZero(kept.Drift.Tolerance)
                    && !(kept.Height.Value < kept.Height.Tolerance)
                    && !Scalar.IsZero(kept.Height.Value)
                );
            double level = gain + (Leak * rounded[state]),
                bar = Gains is null ? Math.Max(0, Scalar.ToDouble(kept.Height.Value)) + margin : double.NaN;
            double low = Bound(state, best, kept.Height, -1);
            for (
                int row = firstRows[state], end = firstRows[state + 1];
                (row = NextContender(heights, row, end, choice[state], rounded[state], level, bar)) < end;
                row++
            )
            {
                Action other = Weigh(state, row);
                isFaulty |= other.IsTooLow;
                low = Math.Min(low, Bound(state, row, other.Height, -1));
                (best, least) = IsBetter(other, least, noise) ? (row, other) : (best, least);

                // Once a fault is known, only a still lower row can change the choice or the bound.
                bar =
                    isFaulty && form.Weights is null
                        ? Math.Min(bar, Scalar.ToDouble(least.Height.Value + least.Height.Tolerance) + margin)
                        : bar;
            }

            double high = Bound(state, best, least.Height, 1);
            if (!(low >= lowest && high <= highest))
            {
                (lowest, highest) = (Math.Min(lowest, low), Math.Max(highest, high));
            }

            faults += isFaulty ? 1 : 0;
            if (best != choice[state])
            {
                (choice[state], changes) = (best, changes + 1);
                clearChanges +=
                    Scalar.ToDouble(kept.Height.Value - least.Height.Value) > Clear * Scalar.ToDouble(least.Height.Size)
                        ? 1
                        : 0;
            }
        }

        return new(lowest, highest, changes, clearChanges, faults);
    }

    /// <summary>Doubles rule most rows out. This finds the next one that they do not, or the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NextContender(in Heights heights, int row, int end, int chosen, double own, double level, double bar)
    {
        var (costs, weights, paid, rounding) = (rows.Costs, form.Weights, form.Weight * level, RowRounding);
        for (; row < end; row++)
        {
            paid = weights is null ? paid : weights[row] * level;
            if (
                row != chosen
                && !(heights.Of(row, own) - paid - (rounding * (Math.Abs(costs[row]) + Math.Abs(paid))) > bar)
                && costs[row] < double.PositiveInfinity
            )
            {
                break;
            }
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Action Weigh(int state, int row) => new(Height(state, row), Gains is null ? default : Drift(state, row));

    /// <summary>What a height says about the gain, or about the distance from x to the totals.</summary>
    /// <param name="state">The state.</param>
    /// <param name="row">Its row.</param>
    /// <param name="height">The row's height.</param>
    /// <param name="side">−1 for a lower bound, and 1 for an upper one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Bound(int state, int row, in Sum height, int side)
    {
        T excess = (side > 0 ? height.Value : default(T) - height.Value) - height.Tolerance;
        double shift = excess < default(T) || Scalar.IsZero(excess)
                ? 0
                : side * Scalar.ToDouble(excess) / form.WeightOf(row),
            gain = Scalar.ToDouble(Gains is null ? Gain : Gains[state]),
            leaked = Leak == 0 ? 0 : Leak * Scalar.ToDouble(X[state]);

        // The two parts of a mean's level can cancel, and leave only their rounding.
        return form.IsMean ? shift + gain + leaked + (side * 2 * Tolerances.Bellman * Math.Abs(leaked)) : shift;
    }

    /// <summary>Where the numbers are rounded, a gain within the tolerance is left, or rounding could lead iteration on for ever.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBetter(in Action action, in Action other, T noise) =>
        Gains is not null && (IsBelow(action.Drift, other.Drift, noise) || IsBelow(other.Drift, action.Drift, noise))
            ? action.Drift.Value < other.Drift.Value
            : IsBelow(action.Height, other.Height, noise) && (form.IsPrecise || action.Height.IsTooLow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBelow(in Sum sum, in Sum other, T noise) =>
        sum.Value + (noise * (sum.Size + other.Size)) < other.Value;

    /// <param name="Value">The sum.</param>
    /// <param name="Tolerance">How much of it the rounding of the problem's own numbers could explain.</param>
    /// <param name="Size">The size of the numbers that went into it, x among them.</param>
    internal readonly record struct Sum(T Value, T Tolerance, T Size)
    {
        /// <summary>A sum that is not a number counts as too low.</summary>
        public bool IsTooLow =>
            Scalar.IsDouble<T>() ? !(Scalar.ToDouble(Value + Tolerance) >= 0) : Value + Tolerance < default(T);
    }

    private readonly record struct Action(Sum Height, Sum Drift)
    {
        /// <summary>An action that changes the gain at all is taken only finitely often, so its height proves nothing.</summary>
        public bool IsTooLow =>
            Drift.IsTooLow || (Scalar.IsZero(Drift.Value) && Scalar.IsZero(Drift.Tolerance) && Height.IsTooLow);
    }
}
