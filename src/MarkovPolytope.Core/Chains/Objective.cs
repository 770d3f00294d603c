namespace MarkovPolytope.Chains;

/// <summary>Which cost of a problem's chains is meant: the long-run mean, perhaps from a start, or a discounted total.</summary>
internal sealed class Objective
{
    public Objective(MarkovProblem problem, int? start, double? discount)
    {
        (Problem, Start) = (problem, start);
        if (start < 0 || start >= problem.TypeCount)
        {
            throw ChainErrors.UnknownType.With(
                $"There is no type {start} to start in: the types are 0 to {problem.TypeCount - 1}."
            );
        }

        Discount = discount is { } factor ? new Discount(factor, start ?? 0) : null;
    }

    /// <summary>The problem as it was given.</summary>
    public MarkovProblem Problem { get; }

    public int? Start { get; }

    public Discount? Discount { get; }

    /// <summary>The problem whose long-run cost is to be made least.</summary>
    public MarkovProblem LongRunProblem(CancellationToken cancellation) =>
        Discount is null ? Problem
        : Problem is ListedProblem listed
            ? new ListedProblem(listed.TypeNames, Discount.Apply(listed.Rows, cancellation))
        : new DiscountedProblem(Problem, Discount);

    /// <summary>The cost that was asked for, given the long-run cost of a chain of <see cref="LongRunProblem"/>.</summary>
    public T CostFor<T>(T longRunCost)
        where T : struct, IComparable<T> => Discount is null ? longRunCost : longRunCost / Discount.ReturnAs<T>();

    /// <summary>The given problem's states for those of <see cref="LongRunProblem"/>.</summary>
    public IReadOnlyList<MarkovState> GivenStates(IReadOnlyList<MarkovState> states) =>
        Discount is null ? states
        : Problem is ListedProblem listed ? new ListedChain(listed.Rows, ListedChain.ChoiceOf(states))
        : states.Select(DiscountedProblem.Original).ToArray();

    /// <summary>The long-run behaviour of the chain that some of the given problem's states make under this objective.</summary>
    public ChainAnalysis<T> Analyse<T>(
        IReadOnlyList<MarkovState> states,
        SearchLimits limits,
        IProgress<double>? progress = null
    )
        where T : struct, IComparable<T>
    {
        StateRows chain = StateRows.Of(states);
        var equations = new ChainEquations(limits) { Chain = Discount?.Apply(chain, limits.Cancellation) ?? chain };
        return ChainAnalyser.Analyse<T>(states, equations, Start, progress);
    }
}
