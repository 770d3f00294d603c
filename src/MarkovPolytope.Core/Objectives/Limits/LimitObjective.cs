using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Another question, among the policies that keep some columns within limits. The best may have to draw lots.</summary>
internal sealed class LimitObjective(FormObjective free) : Objective(free.Terms)
{
    public override Finding Solve(Solving run)
    {
        try
        {
            return run.Options.Exact || IsTiny(run) ? Solve<Fraction>(run) : Solve<double>(run);
        }
        catch (TimeoutException)
        {
            throw ChainErrors.TimeLimitExceeded.With(
                $"The time limit of {run.Options.TimeLimit?.TotalSeconds:G4} s passed before a policy that keeps to the limits was found and evaluated."
            );
        }
    }

    public override Evaluation Evaluate(Policy policy, Column? costs, IterationOptions options) =>
        free.Evaluate(policy, costs, options);

    public override IEnumerable<string> WarningsOn(Policy policy, Evaluation evaluation) =>
        from limit in Terms.Limits
        let measure = Evaluate(policy, limit.Column, new(new SearchLimits())).Cost
        where !IsWithin(measure, limit.Most)
        select FormattableString.Invariant(
            $"The policy breaks the limit of {limit.Most} on {VisibleText.Quote(limit.Column.Name!)}, which comes to {measure:G10}."
        );

    /// <summary>Fractions then take no time, and give the weights of the lots as a textbook would.</summary>
    private bool IsTiny(Solving run) =>
        run.IsSmall
        && Terms
            is { Problem: ListedProblem { TypeCount: <= 12, StateCount: <= 100 } }
                and not { Discount: not null, ExitRates: not null };

    private static bool IsWithin(double measure, double most) =>
        measure <= most + (100 * Tolerances.Optimality * Math.Abs(most));

    private Finding Solve<T>(Solving run)
        where T : struct, IComparable<T>
    {
        var search = new PriceSearch<T>(free, run);
        Policy mixed = search.Run();
        var options = new IterationOptions(run.LimitsForResult) { Exact = Scalar.IsExact<T>() };
        bool Keeps(Policy policy) =>
            Terms
                .Limits.Zip(search.Most)
                .All(pair =>
                    Evaluate(policy, pair.First.Column, options) is var measure && options.Exact
                        ? measure.ExactCost <= pair.Second
                        : measure.Cost
                            <= pair.Second.ToDouble()
                                + (Tolerances.Optimality * Evaluate(policy, Sizes(pair.First.Column), options).Cost)
                            && double.IsFinite(measure.Cost)
                );

        // Policies that end in different closed classes can be mixed by one lot at the start, which no state can remember.
        bool isKept = Keeps(mixed);
        var (policy, evaluation) = search
            .PlainPolicies.Take(1)
            .Concat(isKept ? [mixed] : [])
            .Reverse()
            .Select(policy => (Policy: policy, Evaluation: Evaluate(policy, Costs, options)))
            .OrderBy(one => one.Evaluation.Cost)
            .FirstOrDefault();
        Certificate certificate = search.Bound?.Certificate
            ?? new(new(new double[mixed.States.Count]), double.NegativeInfinity);
        if (policy is null)
        {
            throw ChainErrors.LimitsCannotBeMet.With(
                $"The limits can be met, at best for {Terms.Shown(certificate.LowerBound):G15}, by drawing lots once among policies that end in different closed classes. No policy that depends on the state alone was found to meet them."
            );
        }

        double gap = evaluation.Cost - certificate.LowerBound;
        bool isProved = options.Exact
            ? evaluation.ExactCost == search.Bound?.Exact
            : gap <= Tolerances.Optimality * search.Scale;
        SolveOutcome outcome = run.OutcomeOf(isProved, gap);
        bool isAttained =
            isKept && Evaluate(mixed, Costs, options).Cost - search.Value <= 1e3 * Tolerances.Optimality * search.Scale;
        return new(
            policy,
            evaluation,
            certificate,
            outcome == SolveOutcome.OutOfPrecision && !isAttained ? SolveOutcome.Unattained : outcome
        );
    }

    private static Column Sizes(Column column) =>
        new(null, Array.ConvertAll(column.Costs, Math.Abs), row => Scalar.Abs(column.ExactCost(row)));
}
