using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// The expected total until a goal is reached. Without a discount only the policies that surely reach it count, and a state
/// that has none has an infinite value.
/// </summary>
/// <param name="terms">For a chance of reaching, this measures the other columns. A run then also ends once it cannot succeed.</param>
internal sealed class UntilObjective(Terms terms) : TotalObjective(terms)
{
    public override FormSolution Solve(StandardForm form, IterationOptions options, int[]? first = null)
    {
        var (settled, limits) = (form.Rows.FirstRows[..^1], options.Limits.WithGrace(null));
        double[] payoffs = Reduce(form, settled, limits);
        if (
            !MayFall(form)
            || form.EndingAt(payoffs) is var ending && FallingCycle.FindAll(ending, limits) is not [_, ..] cycles
        )
        {
            return SolveEnding(form, payoffs, settled, options);
        }

        // Where the start cannot reach such a cycle it has an answer, and the states that can only get a way to the goal.
        bool[] isUnbounded = Reaching(ending, cycles);
        if (isUnbounded[Start])
        {
            throw cycles.First(cycle => Reaching(ending, [cycle])[Start]).Unbounded(Terms);
        }

        int[] routes = Stalling.FirstPolicy(ending, limits)!;
        foreach (int state in Enumerable.Range(0, payoffs.Length).Where(state => isUnbounded[state]))
        {
            (payoffs[state], settled[state]) = (double.PositiveInfinity, routes[state]);
        }

        if (Terms.Limits.Count == 0)
        {
            Terms.Warnings.Add(
                $"{cycles[0].Unbounded(Terms).Message} The start cannot get there. The states that can show the value of one way to the goal."
            );
        }

        FormSolution found = SolveEnding(form, payoffs, settled, options);
        return found with { Values = Solve(form.Chain(found.Choice), new(options.LimitsForResult())).Values };
    }

    public override IEnumerable<FallingCycle> FallingCycles(StandardForm form, SearchLimits limits) =>
        MayFall(form) && form.EndingAt(Reduce(form, form.Rows.FirstRows[..^1], limits)) is var ending
            ? FallingCycle.FindAll(ending, limits).Where(cycle => Reaching(ending, [cycle])[Start])
            : [];

    /// <summary>The share of the time before the goal. It is NaN if the policy may never get there.</summary>
    public override double[] Shares(Policy policy, SearchLimits limits)
    {
        StandardForm chain = policy.ChainOf(FormOf(policy.Rows, null));
        double[] visits = IsSmall
            ? Array.ConvertAll(Frequencies<Extended>(chain, limits).Lasting, Scalar.ToDouble)
            : Frequencies<double>(chain, limits).Lasting;
        double[] times =
        [
            .. visits[..policy.States.Count]
                .Zip(StepLengths(policy) ?? Enumerable.Repeat(1.0, visits.Length), (count, length) =>
                    Math.Max(0, count * length)
                ),
        ];
        double total = double.IsInfinity(Reduce(chain, chain.Rows.FirstRows[..^1], limits)[Start])
            ? double.NaN
            : times.Sum();
        return [.. times.Select((time, state) => total == 0 ? (state == Start ? 1 : 0) : time / total)];
    }

    public override IEnumerable<string> WarningsOn(Policy policy, Evaluation evaluation)
    {
        if (double.IsInfinity(evaluation.Cost))
        {
            StandardForm chain = policy.ChainOf(FormOf(policy.Rows, Costs));
            yield return double.IsInfinity(Reduce(chain, chain.Rows.FirstRows[..^1], new SearchLimits())[Start])
                ? $"From {Terms.Problem.Describe(Start)} the goal is not reached surely, so the expected total is infinite. -Reach gives the chance of reaching it."
                : "The expected total is shown as infinite, since it is beyond 1e308 or could not be bounded within the limits.";
        }
    }

    protected override double[] Reduce(StandardForm form, int[] choice, SearchLimits limits)
    {
        double[] payoffs = base.Reduce(form, choice, limits);
        if (Terms.Discount is not null)
        {
            return payoffs;
        }

        var inflows = new Inflows(form.Rows);
        bool[] isGoal = Array.ConvertAll(Terms.Goals!.Payoffs(1), payoff => payoff == 1),
            isBarred = inflows.RowsOf(Array.ConvertAll(payoffs, payoff => !double.IsNaN(payoff))),
            goesOn = Terms.IsChance
                ? inflows.CanReach(isGoal, isBarred)
                : inflows.SurelyReach(isGoal, isBarred, limits);
        if (goesOn.Contains(false))
        {
            inflows.RouteTo(isGoal, choice);
        }

        return
        [
            .. payoffs.Select(
                (payoff, state) =>
                    goesOn[state] ? payoff
                    : Terms.IsChance ? 0
                    : double.PositiveInfinity
            ),
        ];
    }

    private bool MayFall(StandardForm form) =>
        Terms.Discount is null && !form.Rows.IsChain && Vectors.Range(form.Rows.Costs).Least < 0;

    private static bool[] Reaching(StandardForm form, List<FallingCycle> cycles)
    {
        var isOnCycle = new bool[form.StateCount];
        cycles.ForEach(cycle => isOnCycle[cycle.State] = true);
        return new Inflows(form.Rows).CanReach(isOnCycle, new bool[form.Rows.Count]);
    }
}
