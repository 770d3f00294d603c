using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Answers a long-run or discounted question by one of the paper's methods, as every problem with an oracle must be.</summary>
internal static class PaperRoute
{
    public static Finding Solve(FormObjective objective, Solving run)
    {
        Terms terms = objective.Terms;
        var listed = terms.Problem as ListedProblem;
        StandardForm? form = listed is null
            ? null
            : objective.FormOf(listed.Rows, objective.Costs) with
            {
                IsPrecise = run.IsSmall,
            };
        MarkovProblem plain =
            form is null || ReferenceEquals(form.Rows, listed!.Rows)
                ? terms.Problem
                : new ListedProblem(listed.TypeNames, form.Rows with { Owner = null });
        DiscountedProblem? discounted = terms.Discount is { } factor ? new(plain, factor, objective.Start) : null;
        IReadOnlyList<MarkovState> Given(IReadOnlyList<MarkovState> states) =>
            (discounted is null ? states : states.Select(DiscountedProblem.Original).ToArray()) is var own
            && listed is not null
                ? Policy.Of(listed, ListedChain.ChoiceOf(own)).States
                : own;

        var search = new PolytopeRun(discounted ?? plain, terms, run.Options, run.Limits, run.Log)
        {
            Scale = 1 / (discounted?.Return ?? 1),
            StepLimits = listed is null || run.IsSmall ? run.Limits.WithGrace(null) : run.Limits,
            FirstX = run.FirstX,
            Given = Given,
        };
        PolytopeFinding? found = PolytopeSolver.Solve(search);
        if (
            form is not null
            && (
                found is null
                || found.Outcome == SolveOutcome.Proved
                || found.HasStalled
                || !found.Chain.HasOneCost
                || run.Options.Exact
            )
        )
        {
            return Finish(
                objective,
                run,
                form,
                found is null
                    ? null
                    : (ListedChain.ChoiceOf(Given(found.Chain.States)), found.Outcome, search.Scale * found.Chain.Cost)
            );
        }

        var policy = new Policy(terms.Problem, Given(found!.Chain.States));
        Fraction? exact = discounted is null ? found.ExactCost : found.ExactCost / discounted.ExactReturn;
        double cost = exact?.ToDouble() ?? search.Scale * found.Chain.Cost,
            lower = found.ExactCost is not null && found.Outcome == SolveOutcome.Proved
                ? cost
                : search.Scale * found.LowerBound;
        return new(
            policy,
            new FormEvaluation(objective, policy, objective.Costs, cost, exact),
            new(new(found.X), lower),
            found.Outcome
        );
    }

    /// <summary>
    /// A listed problem's chain is checked by Auto's last steps, which have more digits. That gives it its values and its
    /// certificate, and a note says so if it changes anything.
    /// </summary>
    private static Finding Finish(
        FormObjective objective,
        Solving run,
        StandardForm form,
        (int[] Choice, SolveOutcome Outcome, double Cost)? ended
    )
    {
        var (method, steps, wasProved) = (
            run.Options.Method,
            run.Log.Steps.Count,
            ended?.Outcome == SolveOutcome.Proved
        );
        IterationOptions options = wasProved ? run.ForIteration with { Report = null } : run.ForIteration;
        FormSolution found = objective.Solve(form, options, ended is { Choice: var first } ? [.. first] : null);
        Finding finding = objective.FindingOf(found, run);
        if (ended is var (choice, _, cost) && !choice.AsSpan().SequenceEqual(found.Choice) && !run.Limits.IsOutOfTime())
        {
            double excess = cost - found.Cost;
            Note? note =
                !wasProved && !run.IsSmall ? new Note.TakenOver(method, steps)
                : method == SolveMethod.Iterative ? null
                : excess > Tolerances.Tie * Math.Abs(cost) ? new Note.EndedAbove(method, excess)
                : new Note.ChoseUnvisited(method);
            run.Log.Notes.AddRange(note is null || run.Log.Notes.Contains(note) ? [] : [note]);
        }

        return finding;
    }
}
