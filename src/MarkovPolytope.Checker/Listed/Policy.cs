namespace MarkovPolytope.Checker;

/// <summary>The answer to a question: an action for each state, which may be drawn by lot or change with the step.</summary>
internal sealed class Policy
{
    private readonly int[] actions;
    private readonly Dictionary<int, (int[] Actions, BigInteger[] Weights)> mixes = [];
    private readonly Stack<(int Step, int Action)>?[] changes;

    public Policy(Field answer, Model model, bool hasHorizon)
    {
        answer.Only("actions", hasHorizon ? "changes" : "mixes");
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

    public Model Against(Model model) =>
        Model.Against(
            model.Moves.Select(
                (moves, state) =>
                    mixes.TryGetValue(state, out var mix)
                        ? Move.Mix(Array.ConvertAll(mix.Actions, action => moves[action]), mix.Weights)
                        : moves[actions[state]]
            ),
            model.Start
        );
}
