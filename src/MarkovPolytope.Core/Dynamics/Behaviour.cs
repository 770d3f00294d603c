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
        ColumnName is { } name && name != Annotations.None.CostName ? name
        : Rows.UsesRewards ? "reward"
        : "cost";

    /// <summary>The column that the rows' costs come from; null if none does.</summary>
    public string? ColumnName { get; init; } = (Problem as ListedProblem)?.Annotations.CostName;

    /// <summary>Turns a row's cost into the amount that the user gave.</summary>
    public int ShownSign => Rows.UsesRewards ? -1 : 1;

    public int Start { get; init; } = (Problem as ListedProblem)?.Annotations.InitialState ?? 0;

    /// <summary>The number of steps after which runs end.</summary>
    public int? Horizon { get; init; }

    /// <summary>For a state that draws its action, each one's chance or, in continuous time, share of the time.</summary>
    public Func<int, (int Row, double Weight)[]?>? MixtureAt { get; init; }

    /// <summary>For each state, whether a run ends there.</summary>
    public bool[]? Stops { get; init; }

    /// <summary>The transitions after which a run ends, as indices into <see cref="StateRows.Targets"/>.</summary>
    public IReadOnlySet<int>? Arrivals { get; init; }

    public bool DependsOnStep => IsEverTaken is not null;

    private Lazy<bool[]>? IsEverTaken { get; init; }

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
        var (terms, policy, choice) = (chain.Terms, chain.Choices, chain.Choices.Choice);
        StateRows rows =
            chain.Problem is ListedProblem
                ? policy.Rows
                : policy.Rows with
                {
                    Names = [.. chain.States.Select(state => state.Name)],
                };
        var behaviour = new Behaviour(chain.Problem, rows, (state, _) => choice[state])
        {
            Start = terms.Start ?? 0,
            Horizon = terms.Question.Horizon,
            MixtureAt = policy.Weights is null ? null : MixtureAt,
        };

        // A chance has no costs of its own, so its runs show those of the problem.
        if (terms is { IsChance: false, Column: { } column })
        {
            behaviour = behaviour with
            {
                Rows = rows with { Costs = column.Costs, UsesRewards = column.IsReward },
                ColumnName = column.Name,
            };
        }

        if (terms.Goals is { } goals)
        {
            behaviour = behaviour with
            {
                Stops = [.. goals.IsGoal.Zip(goals.IsAvoided, (isGoal, isAvoided) => isGoal || isAvoided)],
                Arrivals = goals.Arrivals.Concat(goals.AvoidedArrivals).ToHashSet() is { Count: > 0 } entries
                    ? entries
                    : null,
            };
        }

        return policy.Schedule is null || rows.IsChain ? behaviour : behaviour.Following(policy.Schedule);

        (int, double)[]? MixtureAt(int state) =>
            policy.Weights!.ContainsKey(choice[state])
                ? [.. policy.RowsOf(state).Select(lot => (lot.Row, policy.TimeShareOf(state, lot.Row)))]
                : null;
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
        : IsEverTaken is null ? [RowAt(state, 0)]
        : Enumerable.Range(Rows.FirstRows[state], Rows.CountOf(state)).Where(row => IsEverTaken.Value[row]);

    /// <summary>A schedule may have to work a step's choices out again, so it is asked in order, and once for each step.</summary>
    private Behaviour Following(Func<int, int[]> schedule)
    {
        Tuple<long, int[]>? latest = null;
        return this with { RowAt = RowAt, IsEverTaken = new(EverTaken) };

        int RowAt(int state, long step) =>
            (latest is { } known && known.Item1 == step ? known : latest = new(step, schedule((int)step))).Item2[state];

        bool[] EverTaken()
        {
            bool[] isTaken = new bool[Rows.Count];
            for (int step = 0; step < Math.Max(1, Horizon ?? 1); step++)
            {
                foreach (int row in schedule(step).AsSpan(0, StateCount))
                {
                    isTaken[row] = true;
                }
            }

            return isTaken;
        }
    }
}
