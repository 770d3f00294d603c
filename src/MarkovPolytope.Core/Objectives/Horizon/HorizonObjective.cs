using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Another question about a total, cut off after some steps. Backward induction answers it, and is its own proof.</summary>
internal sealed class HorizonObjective(TotalObjective endless, int steps) : Objective(endless.Terms)
{
    // Up to this many transitions in all the steps, wider numbers take no time to speak of.
    private const double MostWorkForWideNumbers = 2e5;
    private const double MostStepsForFractions = 200;

    public override Objective ForColumns =>
        endless.ForColumns == endless ? this : new HorizonObjective((TotalObjective)endless.ForColumns, steps);

    private StateRows Rows => ((ListedProblem)Terms.Problem).Rows;

    private bool IsSmall =>
        Rows.TypeCount <= StandardForm.MostSmallStates && (double)steps * Rows.EntryCount <= MostWorkForWideNumbers;

    public override Finding Solve(Solving run)
    {
        var (evaluation, lower) = Induce(null, Costs, run.ForIteration);
        if (!evaluation.IsWhole)
        {
            run.Log.Notes.Add(new Note.Unevaluated(HasCost: false));
        }

        var values = new StateValues([
            .. Enumerable.Range(0, Rows.TypeCount).Select(state => evaluation.ValueOf(state, 0)),
        ]);
        return new(
            evaluation.Policy,
            evaluation,
            new(values, lower),
            run.OutcomeOf(evaluation.IsWhole, evaluation.Cost - lower)
        );
    }

    public override Evaluation Evaluate(Policy policy, Column? costs, IterationOptions options) =>
        Induce(policy, costs, options).Evaluation is { IsWhole: true } evaluation
            ? evaluation
            : throw new TimeoutException();

    private (HorizonEvaluation Evaluation, double Lower) Induce(
        Policy? policy,
        Column? costs,
        IterationOptions options
    ) =>
        options.Exact ? Induce<Fraction>(policy, costs, options)
        : IsSmall ? Induce<Extended>(policy, costs, options)
        : Induce<double>(policy, costs, options);

    private (HorizonEvaluation Evaluation, double Lower) Induce<T>(
        Policy? given,
        Column? costs,
        IterationOptions options
    )
        where T : struct, IComparable<T>
    {
        StandardForm form = endless.FormOf(Rows, costs),
            used = given is { Schedule: null } ? given.ChainOf(form) : form;
        double[] payoffs = Terms.Goals?.Payoffs(endless.AtGoal) ?? [.. Enumerable.Repeat(double.NaN, form.StateCount)];
        var induction = new BackwardInduction<T>(used, payoffs, steps, given?.Schedule);
        double upper = double.IsNaN(payoffs[endless.Start]) ? 0 : payoffs[endless.Start],
            lower = upper;
        induction.Run(options.Limits, (step, values, later) =>
        {
            // No step that is still to come can add more than the most that this one added, or less than the least.
            var (least, most) = Vectors.Range([0, .. values.Zip(later, (now, then) => Scalar.ToDouble(now - then))]);
            double own = Scalar.ToDouble(values[endless.Start]),
                ahead = Math.Min(step, 1 / (1 - form.Factor));
            (lower, upper) = (own + (ahead * least), own + (ahead * most));
            options.Report?.Invoke([], [], lower, upper);
        });
        var problem = (ListedProblem)Terms.Problem;
        Policy policy = given
            ?? Policy.Of(problem, induction.At(0).Choice) with
            {
                Schedule = step => induction.At(step).Choice,
            };
        Fraction? ExactCost() =>
            induction.At(0).Values is Fraction[] exact ? exact[endless.Start]
            : IsSmall && steps <= MostStepsForFractions && induction.First == 0
                ? Evaluate(policy, costs, new(new SearchLimits()) { Exact = true }).ExactCost
            : null;
        return (
            new HorizonEvaluation<T>(
                induction,
                policy,
                form,
                used,
                payoffs,
                (endless.Start, steps, upper),
                new(ExactCost)
            ),
            lower
        );
    }
}
