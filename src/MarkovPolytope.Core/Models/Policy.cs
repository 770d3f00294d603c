namespace MarkovPolytope.Chains;

/// <summary>What to do in each state of one problem. The choice may also be left to chance, or depend on the step.</summary>
/// <param name="Problem">The problem that the choices belong to.</param>
/// <param name="States">The action of each state: at step 0, and the likeliest one.</param>
internal sealed record Policy(MarkovProblem Problem, IReadOnlyList<MarkovState> States)
{
    /// <summary>For a policy that draws lots, the chance of each row of the states that do, by row.</summary>
    public IReadOnlyDictionary<int, Fraction>? Weights { get; init; }

    /// <summary>For a policy that depends on the step, the row of each state at a step.</summary>
    public Func<int, int[]>? Schedule { get; init; }

    /// <summary>The problem's rows if it lists them, and else those of the chosen states.</summary>
    public StateRows Rows => (States as ListedChain)?.Rows ?? (field ??= StateRows.Of(States));

    /// <summary>The row of each state, among <see cref="Rows"/>.</summary>
    public int[] Choice => (States as ListedChain)?.Choice ?? Rows.FirstRows[..^1];

    public static Policy Of(ListedProblem problem, int[] choice)
    {
        problem.Rows.Owner ??= problem;
        return new(
            problem,
            new ListedChain(problem.Rows, choice.Length == problem.TypeCount ? choice : choice[..problem.TypeCount])
        );
    }

    public int[] ChoiceAt(int step) => Schedule?.Invoke(step) ?? Choice;

    /// <summary>The rows that a state takes at a step, each with its chance.</summary>
    public IEnumerable<(int Row, Fraction Weight)> RowsOf(int state, int step = 0)
    {
        int chosen = ChoiceAt(step)[state];
        return Weights?.ContainsKey(chosen) == true
            ? Enumerable
                .Range(Rows.FirstRows[state], Rows.CountOf(state))
                .Where(Weights.ContainsKey)
                .Select(row => (row, Weights[row]))
            : [(chosen, 1)];
    }

    /// <summary>The share of the time in a state that goes to one of its rows. In continuous time, slower rows get more of it.</summary>
    public double TimeShareOf(int state, int row)
    {
        double[]? rates = (Problem as ListedProblem)?.Annotations.ExitRates?.Values;
        var times = RowsOf(state).ToDictionary(one => one.Row, one => one.Weight.ToDouble() / (rates?[one.Row] ?? 1));
        return times[row] / times.Values.Sum();
    }

    /// <summary>The chain that the policy makes of a form of its problem. States that the form adds have one row each.</summary>
    public StandardForm ChainOf(StandardForm form, int step = 0)
    {
        int[] choice = [.. ChoiceAt(step), .. form.Rows.FirstRows.AsSpan(States.Count..^1)];
        return Weights is null ? form.Chain(choice) : WithMixtures(form, choice).Chain(choice);
    }

    /// <summary>Appends one row for each state that draws lots, the mean of its rows, and chooses that.</summary>
    private StandardForm WithMixtures(StandardForm form, int[] choice)
    {
        StateRows rows = form.Rows;
        var (costs, starts, weights) = (rows.Costs.ToList(), rows.Starts.ToList(), new List<double>());
        var (targets, chances) = (
            rows.Targets[..rows.EntryCount].ToList(),
            rows.Probabilities[..rows.EntryCount].ToList()
        );
        var mixtures = new List<(ExactRow Row, Fraction Weight)>();
        weights.AddRange(Enumerable.Range(0, rows.Count).Select(form.WeightOf));
        foreach (int state in Enumerable.Range(0, States.Count).Where(state => Weights!.ContainsKey(choice[state])))
        {
            var (cost, weight, moves) = (Fraction.Zero, Fraction.Zero, new SortedDictionary<int, Fraction>());
            foreach (var (row, share) in RowsOf(state))
            {
                ExactRow exact = rows.ExactOf(row);
                (cost, weight) = (cost + (share * exact.Cost), weight + (share * form.ExactWeight(row)));
                foreach (var (target, chance) in rows.TargetsOf(row).ToArray().Zip(exact.Probabilities))
                {
                    moves[target] = moves.GetValueOrDefault(target) + (share * chance);
                }
            }

            choice[state] = costs.Count;
            mixtures.Add((new(cost, [.. moves.Values]), weight));
            costs.Add(cost.ToDouble());
            weights.Add(weight.ToDouble());
            targets.AddRange(moves.Keys);
            chances.AddRange(moves.Values.Select(chance => chance.ToDouble()));
            starts.Add(targets.Count);
        }

        return form with
        {
            Rows = new(rows.FirstRows, [.. costs], [.. starts], [.. targets], [.. chances])
            {
                GivenExactly = row => row < rows.Count ? rows.ExactOf(row) : mixtures[row - rows.Count].Row,
            },
            Weights = form.Weights is null ? null : [.. weights],
            ExactWeight = row => row < rows.Count ? form.ExactWeight(row) : mixtures[row - rows.Count].Weight,
        };
    }
}
