using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>A question that is reduced to one <see cref="StandardForm"/>, whose rows are those of the problem.</summary>
internal abstract class FormObjective(Terms terms) : Objective(terms)
{
    public int Start => Terms.Start ?? 0;

    /// <summary>The question's form for some costs.</summary>
    public abstract StandardForm FormOf(StateRows rows, Column? costs);

    /// <summary>Solves such a form, or the chain that a policy makes of it.</summary>
    /// <param name="form">The form.</param>
    /// <param name="options">What to reach.</param>
    /// <param name="first">A policy that may serve to start from.</param>
    public abstract FormSolution Solve(StandardForm form, IterationOptions options, int[]? first = null);

    /// <summary>How often a chain visits each state. An answer is the sum of the lasting visits times the costs.</summary>
    /// <returns>The visits that count in the answer, and in a mean also those that are made on the way.</returns>
    public abstract (T[] Lasting, T[] Passing) Frequencies<T>(StandardForm chain, SearchLimits limits)
        where T : struct, IComparable<T>;

    /// <summary>The cycles that the start can reach, on which a policy could lower the answer without end.</summary>
    public virtual IEnumerable<FallingCycle> FallingCycles(StandardForm form, SearchLimits limits) => [];

    /// <summary>The share of the time that a policy spends in each state. By default that is in the long run.</summary>
    public virtual double[] Shares(Policy policy, SearchLimits limits)
    {
        StandardForm chain = policy.ChainOf(new(policy.Rows, IsMean: true) { IsPrecise = IsSmall });
        LongRun<double>? plain = chain.IsPrecise ? null : new(chain, limits);
        return plain?.IsInRange(fromEveryState: false) == true
            ? plain.SharesFrom(Start, StepLengths(policy))
            : Array.ConvertAll(
                new LongRun<Extended>(chain, limits).SharesFrom(Start, StepLengths(policy)),
                Scalar.ToDouble
            );
    }

    public override Finding Solve(Solving run)
    {
        if (Terms.Problem is not ListedProblem listed || run.Options.Method != SolveMethod.Auto)
        {
            return PaperRoute.Solve(this, run);
        }

        StandardForm form = FormOf(listed.Rows, Costs) with { IsPrecise = run.IsSmall };
        int[]? first = Terms.Goals is null && !form.CanStall ? LookFirst(form, run) : null;
        return FindingOf(Solve(form, run.ForIteration, first), run);
    }

    public Finding FindingOf(FormSolution found, Solving run)
    {
        if (found is { IsProved: true, Values: { DependsOnStart: true, Gains: { } gains } } && Terms.Start is null)
        {
            throw Terms.DependsOnStart(gains, "The best");
        }

        var policy = Policy.Of((ListedProblem)Terms.Problem, found.Choice);
        double lower = Math.Max(found.Certificate.LowerBound, found.IsProved ? double.NegativeInfinity : run.Log.Lower);
        if (found.Values is null)
        {
            run.Log.Notes.Add(new Note.Unevaluated(HasCost: found.IsProved));
        }

        var evaluation = new FormEvaluation(this, policy, Costs, found.Cost, found.ExactCost, _ => found.Values);
        return new(
            policy,
            evaluation,
            found.Certificate with
            {
                LowerBound = lower,
            },
            run.OutcomeOf(found.IsProved, found.Cost - lower)
        );
    }

    public override Evaluation Evaluate(Policy policy, Column? costs, IterationOptions options)
    {
        FormSolution found = SolveChain(policy, costs, options);
        if (found.Values is null || (options.Exact && !found.IsProved))
        {
            options.Limits.ThrowIfStopped();
            throw ChainErrors.ChainOutOfRange.With(
                $"This chain {(options.Exact ? "is to be solved exactly" : "mixes too slowly for sweeps")}, and its {policy.States.Count:N0} {Terms.Problem.Words.Type}s are too tightly linked to eliminate."
            );
        }

        return new FormEvaluation(this, policy, costs, found.Cost, found.ExactCost, _ => found.Values);
    }

    public FormSolution SolveChain(Policy policy, Column? costs, IterationOptions options) =>
        Solve(policy.ChainOf(FormOf(policy.Rows, costs)), options with { Start = Terms.IsMean ? Terms.Start : Start });

    public override IEnumerable<string> WarningsOn(Policy policy, Evaluation evaluation)
    {
        StateRows? chain = Terms is { Start: null, Goals: null, Problem: ListedProblem }
            ? policy.ChainOf(new(policy.Rows, IsMean: true)).Rows
            : null;
        if (chain is not null && new StrongParts(chain).ClosedParts(chain) is { Length: > 1 } closed)
        {
            yield return FormattableString.Invariant(
                $"The chain has {closed.Length:N0} closed classes, those of {VisibleText.List(closed, Terms.Problem.Describe)}, so its long-run shares are not unique. They are those from {Terms.Problem.Describe(0)}; -Start picks another."
            );
        }
    }

    protected bool IsSmall => Terms.Problem.TypeCount <= StandardForm.MostSmallStates;

    /// <summary>The rows with a column for their costs. In continuous time a row pays until its next jump.</summary>
    protected StandardForm PerStep(StateRows rows, Column? costs, bool isMean)
    {
        var form = new StandardForm(rows, isMean) { IsPrecise = IsSmall };
        costs = costs is null ? null : PerJump(costs);
        return costs is null || costs.Costs == rows.Costs ? form : form.WithCosts(costs.Costs, costs.ExactCost);
    }

    protected Column PerJump(Column column) =>
        Terms.ExitRates is { } rates
            ? column with
            {
                Costs = [.. column.Costs.Zip(rates.Values, (cost, rate) => cost / rate)],
                ExactCost = row => column.ExactCost(row) / rates.ExactOf(row),
            }
            : column;

    /// <summary>In continuous time, how long a policy stays in each state; otherwise null.</summary>
    protected double[]? StepLengths(Policy policy) =>
        Terms.ExitRates is null
            ? null
            : policy.ChainOf(PerStep(policy.Rows, Column.Constant(1, policy.Rows.Count), isMean: true)).Rows.Costs;

    /// <summary>The first step of every solve takes the lowest actions over the first x, which gives both bounds at once.</summary>
    private static int[] LookFirst(StandardForm form, Solving run)
    {
        var bellman = new Bellman<double>(form, form.Rows.FirstRows[..^1], run.Limits);
        bellman.X = run.FirstX ?? bellman.X;
        Survey survey = bellman.ImproveRoughly();
        double own = form.IsMean ? 0 : bellman.X[run.ForIteration.Start!.Value];
        run.RecordStep(bellman.X, bellman.Choice, own + survey.Lowest, own + survey.Highest);
        return bellman.Choice;
    }
}
