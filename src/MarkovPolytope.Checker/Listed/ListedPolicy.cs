namespace MarkovPolytope.Checker;

/// <summary>The answer to a question: an action for each state, which may be drawn by lot or change with the step.</summary>
internal sealed class ListedPolicy
{
    private readonly int[] actions;
    private readonly Dictionary<int, (int[] Actions, BigInteger[] Weights)> mixes = [];
    private readonly Stack<(int Step, int Action)>?[] changes;

    public ListedPolicy(Field answer, Model model, bool hasHorizon)
    {
        answer.Only(hasHorizon ? ["actions", "mixes", "changes"] : ["actions", "mixes"]);
        actions =
        [
            .. answer["actions"]
                .List(action => action, model.Count)
                .Select((action, state) => action.Index(model.Moves[state].Length)),
        ];
        foreach (Field mix in answer.Find("mixes")?.List(mix => mix.Only("state", "actions", "weights")) ?? [])
        {
            int state = mix["state"].Index(model.Count);
            int[] mixed = mix["actions"].Indices(model.Moves[state].Length);
            Refutation.Unless(
                mixed.Length > 0
                    && mixes.TryAdd(state, (mixed, mix["weights"].List(weight => weight.Positive(), mixed.Length))),
                $"State {state} has an empty mix, or two."
            );
            actions[state] = model.Moves[state].Length;
        }

        changes = new Stack<(int, int)>?[model.Count];
        foreach (Field[] change in answer.Find("changes")?.List(change => change.List(item => item, 3)) ?? [])
        {
            var (step, state) = (change[0].Index(), change[1].Index(model.Count));
            Stack<(int Step, int Action)> ofState = changes[state] ??= new([(0, actions[state])]);
            Refutation.Unless(ofState.Peek().Step < step, $"The changes of state {state} are out of order.");
            ofState.Push((step, change[2].Index(model.Moves[state].Length)));
        }
    }

    /// <summary>The action at a step. The steps must be asked for from the last to the first.</summary>
    public int ActionAt(int step, int state)
    {
        Stack<(int Step, int Action)>? ofState = changes[state];
        while (ofState?.Peek().Step > step)
        {
            ofState.Pop();
        }

        return ofState?.Peek().Action ?? actions[state];
    }

    /// <summary>All the moves with their costs negated. A state's mix follows its own moves.</summary>
    public Model Negated(Model model) =>
        new(
            [
                .. model.Moves.Select(
                    (moves, state) =>
                        moves
                            .Concat(mixes.ContainsKey(state) ? [MixAt(model, state)] : [])
                            .Select(move => move.Negated())
                            .ToArray()
                ),
            ],
            model.Start
        );

    public Model Against(Model model) =>
        Model.Against(
            model.Moves.Select(
                (moves, state) => mixes.ContainsKey(state) ? MixAt(model, state) : moves[actions[state]]
            ),
            model.Start
        );

    private Move MixAt(Model model, int state) =>
        Move.Mix(Array.ConvertAll(mixes[state].Actions, action => model.Moves[state][action]), mixes[state].Weights);
}
