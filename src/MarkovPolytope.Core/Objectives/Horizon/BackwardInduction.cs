using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// The values and actions of each step, from the last to the first. It keeps the values of one step in every √n, and works
/// out the steps between two of those again when they are read, so that memory is not states × steps.
/// </summary>
/// <param name="form">A total.</param>
/// <param name="payoffs">The value of each state in which a run ends; NaN in the others.</param>
/// <param name="steps">The horizon n.</param>
/// <param name="given">Gives the row of each state at a step; null to choose the best.</param>
internal sealed class BackwardInduction<T>(StandardForm form, double[] payoffs, int steps, Func<int, int[]>? given)
    where T : struct, IComparable<T>
{
    private readonly StateRows rows = form.Rows;
    private readonly FormNumbers<T> numbers = new(form);
    private readonly int stride = Math.Max(1, (int)Math.Sqrt(steps));
    private readonly Dictionary<int, T[]> kept = [];
    private readonly Dictionary<int, (T[] Values, int[] Choice)> block = [];
    private int done;

    /// <summary>The earliest step that has been worked out.</summary>
    public int First => steps - done;

    /// <summary>Goes back to step 0, or until the time is up.</summary>
    /// <param name="limits">The limits.</param>
    /// <param name="report">Told now and then of a step, its values, and those of the step after it.</param>
    public void Run(SearchLimits limits, Action<int, T[], T[]> report)
    {
        T[] later = [.. payoffs.Select(payoff => Scalar.From<T>(double.IsNaN(payoff) ? 0 : payoff))],
            values = new T[later.Length];
        int[] choice = rows.FirstRows[..^1];
        (kept[steps], block[steps]) = ([.. later], ([.. later], [.. choice]));
        for (int interval = Math.Max(1, steps / 100); First > 0; (later, values) = (values, later))
        {
            Step(steps - ++done, later, values, choice, limits);
            bool isLast = First == 0 || limits.IsOutOfTime();
            if (First % stride == 0)
            {
                kept[First] = [.. values];
            }

            if (isLast || First % interval == 0)
            {
                report(First, values, later);
            }

            if (isLast)
            {
                block[First] = (values, choice);
                return;
            }
        }
    }

    /// <summary>The values and the rows at a step. One that was not reached has the rows of the earliest, and no values.</summary>
    public (T[]? Values, int[] Choice) At(int step)
    {
        lock (block)
        {
            int known = Math.Max(step, First);
            if (!block.ContainsKey(known))
            {
                block.Clear();
                int end = (int)Math.Min(steps, ((known / stride) + 1L) * stride);
                block[steps] = (kept[steps], rows.FirstRows[..^1]);
                for (
                    var (at, later) = (end - 1, kept[end]);
                    at >= Math.Max(First, known / stride * stride);
                    later = block[at--].Values
                )
                {
                    block[at] = (new T[later.Length], rows.FirstRows[..^1]);
                    Step(at, later, block[at].Values, block[at].Choice, new());
                }
            }

            return (step < First ? null : block[known].Values, block[known].Choice);
        }
    }

    /// <summary>What a row comes to, with these values after it.</summary>
    public T Total(int row, T[] later)
    {
        T total = numbers.Cost(row);
        for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
        {
            total += numbers.Chance(row, entry) * later[rows.Targets[entry]];
        }

        return total;
    }

    private void Step(int step, T[] later, T[] values, int[] choice, SearchLimits limits)
    {
        int[]? fixedRows = given?.Invoke(step);
        Slices.Run(values.Length, Scalar.IsDouble<T>() ? rows.EntryCount : 0, limits, (_, from, to) =>
            Step(from, to, later, values, choice, fixedRows, limits)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int from, int to, T[] later, T[] values, int[] choice, int[]? fixedRows, SearchLimits limits)
    {
        Heights heights = Scalar.IsDouble<T>() ? new(rows, (double[])(object)later, form.Factor) : default;
        var (firstRows, ends, tie) = (rows.FirstRows, payoffs, Scalar.Rounding<T>() * Scalar.From<T>(16.0));
        for (int state = from; state < to; state++)
        {
            bool isFree = fixedRows is null || state >= fixedRows.Length;
            int first = isFree ? firstRows[state] : fixedRows![state],
                end = !double.IsNaN(ends[state]) ? first
                : isFree ? firstRows[state + 1]
                : first + 1;
            var (best, least) = (first, later[state]);
            for (int row = first; row < end; row++)
            {
                T total = Scalar.IsDouble<T>() ? Scalar.From<T>(heights.Of(row, 0)) : Total(row, later);
                if (row == first || (total < least && total + (tie * Scalar.Abs(total)) < least))
                {
                    (best, least) = (row, total);
                }
            }

            (choice[state], values[state]) = (best, least);
            if (!Scalar.IsDouble<T>())
            {
                limits.Cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
