using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The evaluation of a policy over a horizon.</summary>
internal abstract class HorizonEvaluation(Policy policy) : Evaluation
{
    public Policy Policy => policy;

    /// <summary>Whether every step was worked out. Otherwise the cost is only a bound.</summary>
    public abstract bool IsWhole { get; }

    public override bool Complete(SearchLimits limits) => true;
}

/// <param name="induction">The values.</param>
/// <param name="policy">The policy.</param>
/// <param name="form">The question's form.</param>
/// <param name="used">The same, or the policy's chain if that is what the induction ran on.</param>
/// <param name="payoffs">NaN in each state in which a run goes on.</param>
/// <param name="run">Its start, its steps and its cost.</param>
/// <param name="exactCost">The cost as a fraction.</param>
internal sealed class HorizonEvaluation<T>(
    BackwardInduction<T> induction,
    Policy policy,
    StandardForm form,
    StandardForm used,
    double[] payoffs,
    (int Start, int Steps, double Cost) run,
    Lazy<Fraction?> exactCost
) : HorizonEvaluation(policy)
    where T : struct, IComparable<T>
{
    private readonly BackwardInduction<T> allRows = new(form, payoffs, 0, null);
    private (int Step, double[] Chances)? latest;
    private (T[]? Values, T[]? Later)? first;

    public override bool IsWhole => induction.First == 0;

    public override double Cost => run.Cost;

    public override Fraction? ExactCost => exactCost.Value;

    /// <summary>The mean, over the steps, of the chance of being in each state.</summary>
    public override double[] Shares
    {
        get
        {
            double[] mean = field ?? new double[Policy.States.Count];
            for (int step = 0, count = Math.Max(1, run.Steps); field is null && step < count; step++)
            {
                Vectors.Combine(mean, mean, 1.0 / count, ChancesAt(step));
            }

            return field = mean;
        }
    }

    public override double ValueOf(int state, int step) =>
        induction.At(step).Values is { } values ? Scalar.ToDouble(values[state]) : double.NaN;

    public override double ShareOf(int state, int step) => ChancesAt(step)[state];

    public override double RegretOf(int state, int row)
    {
        if (run.Steps == 0 || !double.IsNaN(payoffs[state]))
        {
            return 0;
        }

        lock (allRows)
        {
            if ((first ??= (induction.At(0).Values, induction.At(1).Values)) is not ({ } values, { } later))
            {
                return double.NaN;
            }

            T total = allRows.Total(row, later);
            double rounding = 64 * Scalar.ToDouble(Scalar.Rounding<T>() * Scalar.Abs(total));
            return Policy.RowsOf(state).All(one => one.Row == row) || Scalar.AreClose(total, values[state], rounding)
                ? 0
                : Scalar.ToDouble(total - values[state]);
        }
    }

    /// <summary>Follows the start forward from the step that was last asked for, since rows are mostly read in order.</summary>
    private double[] ChancesAt(int wanted)
    {
        lock (payoffs)
        {
            var (step, chances) =
                latest is { } known && known.Step <= wanted
                    ? known
                    : (0, [.. payoffs.Select((_, state) => state == run.Start ? 1.0 : 0)]);
            for (StateRows rows = used.Rows; step < wanted; step++)
            {
                var (next, choice) = (new double[chances.Length], induction.At(step).Choice);
                for (int state = 0; state < next.Length; state++)
                {
                    bool goesOn = double.IsNaN(payoffs[state]);
                    next[state] += goesOn ? 0 : chances[state];

                    // A chain's rows hold the discount, which is no part of a chance.
                    int entry = rows.Starts[choice[state]],
                        end = goesOn && chances[state] > 0 ? rows.Starts[choice[state] + 1] : entry;
                    for (
                        double mass = chances[state] / (used == form || form.Factor == 0 ? 1 : form.Factor);
                        entry < end;
                        entry++
                    )
                    {
                        next[rows.Targets[entry]] += mass * rows.Probabilities[entry];
                    }
                }

                chances = next;
            }

            latest = (step, chances);
            return chances;
        }
    }
}
