using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Makes a policy of one problem from what a caller gives. What comes from another problem is matched by names, or refused.</summary>
internal static class PolicyReader
{
    public static Policy Read(MarkovProblem problem, IReadOnlyList<MarkovState> given)
    {
        IReadOnlyList<MarkovState> states = ResultList.Unwrapped(given);
        if (problem is ListedProblem own && states is ListedChain chain && ReferenceEquals(chain.Rows, own.Rows))
        {
            return Policy.Of(own, chain.Choice);
        }

        problem.RequireOnePerType(states.Count);
        if (problem is ListedProblem listed && states.Any(state => state.Owner != problem))
        {
            return Read(
                listed,
                states.Select(state =>
                    (
                        (state.Owner ?? problem).TypeNames.ElementAtOrDefault(state.Type) ?? "",
                        state.Name,
                        (int?)null,
                        (double?)null
                    )
                )
            );
        }

        HashSet<MarkovProblem?> owners = new(ReferenceEqualityComparer.Instance) { null, problem };
        for (int type = 0; type < states.Count; type++)
        {
            MarkovState state = states[type];
            bool isForeign =
                owners.Add(state.Owner)
                && !problem.Equals(state.Owner)
                && (state.Owner as OracleProblem)?.Oracle is var oracle
                && (oracle is null || oracle != (problem as OracleProblem)?.Oracle);
            if (state.Type != type || state.TypeCount != states.Count || isForeign)
            {
                throw ChainErrors.UnknownState.With(
                    $"The {problem.Words.State} {VisibleText.Quote(state.Name)} is not one of {problem.Describe(type)} in this problem.{(isForeign ? " It belongs to another." : "")}"
                );
            }
        }

        return problem is ListedProblem same
            ? Policy.Of(same, ListedChain.ChoiceOf(states))
            : new(problem, states.ToArray());
    }

    /// <summary>A row with a step holds until the state's next one. A state with one action needs no row.</summary>
    public static Policy Read(
        ListedProblem problem,
        IEnumerable<(string State, string Action, int? Step, double? Weight)> given
    )
    {
        var stateOf = problem.TypeNames.Select(KeyValuePair.Create<string, int>).ToDictionary();
        var lists = new List<(int Step, int Row, double Weight)>?[problem.TypeCount];
        var (hasSteps, hasWeights) = (false, false);
        foreach (var (name, action, step, weight) in given)
        {
            int state = stateOf.TryGetValue(name, out int found)
                ? found
                : throw ChainErrors.UnknownType.With(
                    $"The policy has a row for {VisibleText.Quote(name)}, which is no {problem.Words.Type} of this problem."
                );
            (lists[state] ??= []).Add((step ?? 0, RowOf(problem, state, action), weight ?? 1));
            (hasSteps, hasWeights) = (hasSteps || step > 0, hasWeights || weight is not null);
            if (step < 0 || weight is not (null or (>= 0 and <= 1)) || (hasSteps && hasWeights))
            {
                throw ChainErrors.InvalidQuestion.With(
                    $"In the policy's rows for {problem.Describe(state)}, a step must be 0 or more, a weight from 0 to 1, and only one of those may be given."
                );
            }
        }

        var (choice, weights) = (problem.Rows.FirstRows[..^1], new Dictionary<int, Fraction>());
        for (int state = 0; state < lists.Length; state++)
        {
            var rows = lists[state] ??= [];
            rows.Sort();
            Check(problem, state, rows, hasWeights);
            choice[state] =
                rows.Count == 0 || rows[0].Step > 0 ? choice[state]
                : hasWeights ? rows.MaxBy(one => one.Weight).Row
                : rows[0].Row;
            var lots = rows.Where(one => hasWeights && one.Weight > 0)
                .Select(one => (one.Row, Weight: Fraction.FromDouble(one.Weight)))
                .ToArray();
            Fraction total = lots.Aggregate(Fraction.Zero, (sum, lot) => sum + lot.Weight);
            Array.ForEach(lots.Length > 1 ? lots : [], lot => weights[lot.Row] = lot.Weight / total);
        }

        Tuple<int, int[]> latest = new(0, choice);
        int[] ChoiceAt(int step) =>
            (
                latest is var known && known.Item1 == step
                    ? known
                    : latest = new(
                        step,
                        [
                            .. lists.Select(
                                (rows, state) =>
                                    ~rows!.BinarySearch((step, int.MaxValue, 0)) is > 0 and int next
                                        ? rows[next - 1].Row
                                        : choice[state]
                            ),
                        ]
                    )
            ).Item2;
        return Policy.Of(problem, choice) with
        {
            Weights = hasWeights ? weights : null,
            Schedule = hasSteps ? ChoiceAt : null,
        };
    }

    private static void Check(
        ListedProblem problem,
        int state,
        List<(int Step, int Row, double Weight)> rows,
        bool hasWeights
    )
    {
        if ((rows.Count == 0 || rows[0].Step > 0) && problem.Rows.CountOf(state) > 1)
        {
            throw ChainErrors.UnknownState.With(
                $"There are {problem.Rows.CountOf(state)} {problem.Words.State}s of {problem.Describe(state)}, and the policy chooses none{(rows.Count > 0 ? " at step 0" : "")}."
            );
        }

        if (rows.DistinctBy(one => hasWeights ? one.Row : one.Step).Count() < rows.Count)
        {
            throw ChainErrors.DuplicateName.With(
                $"Two {problem.Words.State}s are chosen for {problem.Describe(state)}."
            );
        }

        if (
            hasWeights
            && rows.Count > 0
            && rows.Sum(one => one.Weight) is var sum
            && Math.Abs(sum - 1) > Tolerances.RowSum
        )
        {
            throw ChainErrors.InvalidQuestion.With(
                $"The policy's weights for {problem.Describe(state)} sum to {sum:G12}, not 1."
            );
        }
    }

    private static int RowOf(ListedProblem problem, int state, string action)
    {
        IEnumerable<int> rows = Enumerable.Range(problem.Rows.FirstRows[state], problem.Rows.CountOf(state));
        return rows.Where(row => problem.Rows.NameOf(state, row) == action).ToArray() switch
        {
            [int only] => only,
            [] => throw ChainErrors.UnknownState.With(
                $"There is no {problem.Words.State} {VisibleText.Quote(action)} of {problem.Describe(state)} in this problem. It has {VisibleText.List(rows.Select(row => problem.Rows.NameOf(state, row)))}."
            ),
            _ => throw ChainErrors.DuplicateName.With(
                $"Several {problem.Words.State}s of {problem.Describe(state)} are named {VisibleText.Quote(action)}. Give an index."
            ),
        };
    }
}
