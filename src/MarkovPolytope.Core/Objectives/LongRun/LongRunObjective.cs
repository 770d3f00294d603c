using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The long-run mean cost of a step, of a unit of time, or of a unit of some column. Those units are the form's weights.</summary>
internal sealed class LongRunObjective(Terms terms) : FormObjective(terms)
{
    public override StandardForm FormOf(StateRows rows, Column? costs)
    {
        StandardForm form = PerStep(rows, costs, isMean: true);
        Column? units = Terms.Per ?? (Terms.ExitRates is null ? null : Column.Constant(1, rows.Count));
        return units is not null && PerJump(units) is var weights
            ? form with
            {
                Weights = weights.Costs,
                ExactWeight = weights.ExactCost,
            }
            : form;
    }

    public override FormSolution Solve(StandardForm form, IterationOptions options, int[]? first = null)
    {
        if (form.CanStall)
        {
            SearchLimits limits = options.Limits.WithGrace(null);
            first = FallingCycle.FindAll(form, limits) is [var cycle, ..]
                ? throw cycle.Unbounded(Terms)
                : Stalling.FirstPolicy(form, limits) ?? throw Stalled(form);
        }

        return MeanSolver.Solve(form, options, first);
    }

    public override (T[] Lasting, T[] Passing) Frequencies<T>(StandardForm chain, SearchLimits limits)
    {
        var longRun = new LongRun<T>(chain, limits);
        if (longRun.IsInRange(fromEveryState: true))
        {
            return longRun.FrequenciesFrom(Start);
        }

        var (lasting, passing) = Frequencies<Extended>(chain, limits);
        return (Array.ConvertAll(lasting, Rounded), Array.ConvertAll(passing, Rounded));

        static T Rounded(Extended value) => Scalar.From<T>(Math.Min(value.ToDouble(), double.MaxValue));
    }

    private MarkovPolytopeException Stalled(StandardForm form)
    {
        var (inflows, passes) = (new Inflows(form.Rows), new bool[form.StateCount]);
        foreach (int row in Enumerable.Range(0, form.Rows.Count).Where(row => form.WeightOf(row) > 0))
        {
            passes[inflows.TypeOf[row]] = true;
        }

        int state = Array.IndexOf(inflows.CanReach(passes, new bool[form.Rows.Count]), false);
        return ChainErrors.InvalidQuestion.With(
            $"From {Terms.Problem.Describe(state)} on, {VisibleText.Quote(Terms.Per!.Name!)} is 0 at every step, so there is no cost for each unit of it."
        );
    }
}
