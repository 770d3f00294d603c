namespace MarkovPolytope.Chains;

/// <summary>What a policy does in each state at each step, and where its runs end.</summary>
/// <param name="Problem">The problem, for its names.</param>
/// <param name="Rows">The actions, with their costs and the chances of the next state.</param>
/// <param name="RowAt">The action in a state, at a step.</param>
internal sealed record Behaviour(MarkovProblem Problem, StateRows Rows, Func<int, long, int> RowAt)
{
    public int StateCount => Problem.TypeCount;

    /// <summary>For each row in continuous time, and otherwise null.</summary>
    public double[]? ExitRates => (Problem as ListedProblem)?.Annotations.ExitRates?.Values;

    /// <summary>The user's name for what the rows' costs count.</summary>
    public string CostName =>
        (Problem as ListedProblem)?.Annotations.CostName is { } name && name != Annotations.None.CostName ? name
        : Rows.UsesRewards ? "reward"
        : "cost";

    /// <summary>Turns a row's cost into the amount that the user gave.</summary>
    public int ShownSign => Rows.UsesRewards ? -1 : 1;

    public int Start { get; init; } = (Problem as ListedProblem)?.Annotations.InitialState ?? 0;

    /// <summary>The number of steps that the policy covers, if it depends on the step.</summary>
    public int? Horizon { get; init; }

    /// <summary>For a state that draws its action, each one's chance or, in continuous time, share of the time.</summary>
    public Func<int, (int Row, double Weight)[]?>? MixtureAt { get; init; }

    /// <summary>For each state, whether a run ends there.</summary>
    public bool[]? Stops { get; init; }

    /// <summary>The transitions after which a run ends, as indices into <see cref="StateRows.Targets"/>.</summary>
    public IReadOnlySet<int>? Arrivals { get; init; }

    public static Behaviour Of(ListedProblem problem)
    {
        StateRows rows = problem.Rows;
        int choosing = Enumerable.Range(0, rows.TypeCount).FirstOrDefault(state => rows.CountOf(state) > 1, -1);
        return choosing < 0
            ? new(problem, rows, (state, _) => state)
            : throw DynamicsErrors.PolicyNeeded.With(
                $"The state {VisibleText.Quote(problem.TypeNames[choosing])} has {rows.CountOf(choosing)} actions to choose from. Give the result of Find-MinCostChain or Measure-MarkovChain, which has a policy."
            );
    }

    /// <summary>The policy that takes all of a state's actions equally often, and ends where there are none.</summary>
    public static Behaviour Uniform(ListedProblem problem)
    {
        StateRows rows = problem.Rows;
        bool[] isRowless = new bool[rows.TypeCount];
        foreach (RowlessState rowless in problem.Annotations.RowlessStates)
        {
            isRowless[rowless.State] = true;
        }

        return new(problem, rows, (state, _) => rows.FirstRows[state]) { MixtureAt = MixtureAt, Stops = isRowless };

        (int, double)[]? MixtureAt(int state) =>
            rows.CountOf(state) is > 1 and int count
                ? [.. Enumerable.Range(rows.FirstRows[state], count).Select(row => (row, 1.0 / count))]
                : null;
    }

    public static Behaviour Of(MarkovChain chain)
    {
        IReadOnlyList<MarkovState> states = ResultList.Unwrapped(chain.States);
        Behaviour behaviour;
        if (chain.Problem is ListedProblem listed)
        {
            int[] choice = ListedChain.ChoiceOf(states);
            behaviour = new(listed, listed.Rows, (state, _) => choice[state]);
        }
        else
        {
            StateRows rows = StateRows.Of(states) with { Names = [.. states.Select(state => state.Name)] };
            behaviour = new(chain.Problem, rows, (state, _) => state);
        }

        return behaviour with
        {
            Start = chain.Start ?? behaviour.Start,
        };
    }

    /// <summary>The actions that a state may take at a step; none if runs end there.</summary>
    /// <param name="state">The state.</param>
    /// <param name="step">The step.</param>
    /// <param name="room">Holds a single action, so that the usual case allocates nothing.</param>
    public ReadOnlySpan<(int Row, double Weight)> ActionsAt(int state, long step, ref (int, double) room)
    {
        if (Stops?[state] == true)
        {
            return [];
        }

        if (MixtureAt?.Invoke(state) is { } mixture)
        {
            return mixture;
        }

        room = (RowAt(state, step), 1);
        return new(ref room);
    }

    /// <summary>The rows that a state takes at some step or with some chance, ascending.</summary>
    public IEnumerable<int> RowsEverTaken(int state) =>
        Stops?[state] == true ? []
        : MixtureAt?.Invoke(state) is { } mixture ? mixture.Select(part => part.Row).Order()
        : Enumerable.Range(0, Horizon ?? 1).Select(step => RowAt(state, step)).Distinct().Order();
}
