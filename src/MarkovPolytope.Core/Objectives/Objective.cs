using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>One kind of question. It finds the best policy, and evaluates any policy.</summary>
internal abstract class Objective(Terms terms)
{
    public Terms Terms => terms;

    /// <summary>What is made least: the measured column, or its negative. Null for a problem with an oracle.</summary>
    public Column? Costs => field ??= terms.Column?.Times(terms.Sign);

    /// <summary>The question that other columns are measured by, where this one is about no column.</summary>
    public virtual Objective ForColumns => this;

    public static Objective For(Terms terms)
    {
        FormObjective plain =
            terms.IsChance ? new ReachObjective(terms)
            : terms.Goals is not null ? new UntilObjective(terms)
            : terms.IsMean ? new LongRunObjective(terms)
            : new DiscountedObjective(terms);
        return terms.Question.Horizon is { } steps ? new HorizonObjective((TotalObjective)plain, steps)
            : terms.Limits.Count > 0 ? new LimitObjective(plain)
            : plain;
    }

    public abstract Finding Solve(Solving run);

    /// <summary>Throws <see cref="TimeoutException"/> if the time is up.</summary>
    /// <param name="policy">A policy of the question's problem.</param>
    /// <param name="costs">What it pays; null for the costs of its own states.</param>
    /// <param name="options">The limits, and whether to work in fractions.</param>
    public abstract Evaluation Evaluate(Policy policy, Column? costs, IterationOptions options);

    /// <summary>Puts together what a result shows.</summary>
    public Answer AnswerOf(Policy policy, Evaluation evaluation) =>
        new(
            terms,
            policy,
            evaluation,
            column => ForColumns.Evaluate(policy, column, new(new SearchLimits())).Cost,
            () => terms.Warnings.Concat(WarningsOn(policy, evaluation))
        );

    /// <summary>What is to be said about a policy's answer.</summary>
    public virtual IEnumerable<string> WarningsOn(Policy policy, Evaluation evaluation) => [];
}
