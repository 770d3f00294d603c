using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The evaluation of a policy that is the same at every step, from the equations of a standard form.</summary>
internal sealed class FormEvaluation : Evaluation
{
    private readonly Policy policy;
    private readonly Lazy<StateValues?> values;
    private readonly Lazy<double[]?> shares;
    private readonly Lazy<Fraction?> exactCost;
    private readonly Lazy<Regrets?> regrets;
    private readonly bool isMean;
    private readonly bool hasGoal;
    private SearchLimits limits = new();

    /// <param name="objective">The question.</param>
    /// <param name="policy">The policy.</param>
    /// <param name="costs">What it pays.</param>
    /// <param name="cost">Its answer.</param>
    /// <param name="exact">The same as a fraction, if that is known.</param>
    /// <param name="findValues">Gives its values, if they are known; null to solve for them.</param>
    public FormEvaluation(
        FormObjective objective,
        Policy policy,
        Column? costs,
        double cost,
        Fraction? exact,
        Func<SearchLimits, StateValues?>? findValues = null
    )
    {
        (this.policy, Cost, isMean, hasGoal) = (
            policy,
            cost,
            objective.Terms.IsMean,
            objective.Terms.Goals is not null
        );
        values = new(() =>
            findValues is null ? objective.SolveChain(policy, costs, new(limits)).Values : findValues(limits)
        );
        shares = new(() => SearchLimits.Within(() => objective.Shares(policy, limits)));
        regrets = new(() =>
            values.Value is { } known
                ? new(objective.FormOf(policy.Rows, costs), known, objective.Terms.Goals?.Payoffs(0))
                : null
        );

        // Reading a property must be quick, and exact elimination on more states is not.
        bool isQuick =
            policy.States.Count <= StandardForm.MostSmallStates
            && objective.Terms is not { Discount: not null, ExitRates: not null };
        exactCost = new(() =>
            exact
            ?? (
                isQuick ? objective.SolveChain(policy, costs, new(new SearchLimits()) { Exact = true }).ExactCost : null
            )
        );
    }

    public override double Cost { get; }

    public override Fraction? ExactCost => exactCost.Value;

    public override double[] Shares =>
        shares.Value ?? (field ??= [.. Enumerable.Repeat(double.NaN, policy.States.Count)]);

    public override double[]? Gains => values.Value is { DependsOnStart: true } known ? known.Gains : null;

    public override double ValueOf(int state, int step) =>
        values.Value is not { } known ? double.NaN
        : isMean && state == 0 ? 0
        : isMean && double.IsFinite(known.High[state] - known.High[0]) ? (known[state] - known[0]).ToDouble()
        : known.High[state] - (isMean ? known.High[0] : 0);

    public override double RegretOf(int state, int row) =>
        regrets.Value?.Of(state, row, policy.RowsOf(state)) ?? double.NaN;

    public override bool Complete(SearchLimits limits)
    {
        (this.limits, SearchLimits free) = (limits, this.limits);
        bool isComplete = values.Value is not null & (hasGoal || shares.Value is not null);
        this.limits = free;
        return isComplete;
    }

    /// <summary>An action's regret is its height over the policy's own values, less that of the policy's action.</summary>
    private sealed class Regrets(StandardForm form, StateValues values, double[]? payoffs)
    {
        private readonly Bellman<Extended> bellman = new(form, [], new())
        {
            X = [.. values.High.Select((value, state) => double.IsFinite(value) ? values[state] : default)],
            Gain = new(values.Gain),
            Gains = values.Gains?.Select(gain => new Extended(gain)).ToArray(),
        };

        public double Of(int state, int row, IEnumerable<(int Row, Fraction Weight)> taken)
        {
            int[] targets = [.. form.Rows.TargetsOf(row)];
            bool isLost = Array.Exists(targets, target => !double.IsFinite(values.High[target]));
            if ((payoffs is not null && !double.IsNaN(payoffs[state])) || taken.All(one => one.Row == row))
            {
                return 0;
            }

            if (isLost || !double.IsFinite(values.High[state]))
            {
                return form.IsMean ? double.NaN
                    : double.IsFinite(values.High[state]) ? double.PositiveInfinity
                    : isLost ? 0
                    : double.NegativeInfinity;
            }

            lock (bellman)
            {
                var drifts = targets
                    .Select(
                        (target, i) =>
                            form.Rows.ProbabilitiesOf(row)[i] * (values.GainFrom(target) - values.GainFrom(state))
                    )
                    .ToArray();
                if (
                    Math.Abs(drifts.Sum())
                    > Tolerances.Bellman
                        * (
                            drifts.Sum(Math.Abs)
                            + (drifts.Any(drift => drift != 0) ? Math.Abs(values.GainFrom(state)) : 0)
                        )
                )
                {
                    return Math.Sign(drifts.Sum()) * double.PositiveInfinity;
                }

                var (height, tolerance, size) = bellman.Height(state, row);
                foreach (var (own, weight) in taken)
                {
                    var kept = bellman.Height(state, own);
                    (height, tolerance, size) = (
                        height - (Extended.From(weight) * kept.Value),
                        tolerance + kept.Tolerance,
                        size + kept.Size
                    );
                }

                // What rounding could explain is no regret. A mean's gain, and a large problem's values, are only doubles.
                double noise =
                    !form.IsPrecise ? tolerance.ToDouble() + (Tolerances.Tie * size.ToDouble())
                    : form.IsMean && form.Weights is not null ? tolerance.ToDouble()
                    : 1e-28 * size.ToDouble();
                return Math.Abs(height.ToDouble()) <= noise ? 0 : height.ToDouble();
            }
        }
    }
}
