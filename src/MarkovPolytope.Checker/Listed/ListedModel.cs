namespace MarkovPolytope.Checker;

/// <summary>An action as the user gave it.</summary>
/// <param name="Values">Its number in each column.</param>
/// <param name="Rate">The sum of its rates, if time is continuous.</param>
/// <param name="Targets">The states that it may lead to.</param>
/// <param name="Weights">In proportion to their chances.</param>
/// <param name="FirstTransition">How many transitions come before its own in the problem.</param>
internal sealed record ListedAction(
    Ratio[] Values,
    Ratio? Rate,
    int[] Targets,
    BigInteger[] Weights,
    int FirstTransition
);

/// <summary>A listed problem as the user gave it, before any question is asked of it.</summary>
internal sealed class ListedModel
{
    private readonly (int[] States, int[] Transitions)[] labels;
    private int transitionCount;

    public ListedModel(Field problem)
    {
        problem.Only("columns", "continuous", "states", "labels");
        ColumnCount = problem["columns"].List(name => name.Text()).Length;
        IsContinuous = problem.Find("continuous")?.Flag() ?? false;
        int stateCount = problem["states"].Count;
        string[] keys = IsContinuous
            ? ["name", "values", "to", "weights", "rate"]
            : ["name", "values", "to", "weights"];
        States = problem["states"]
            .List(state =>
            {
                state.Only("name", "actions")["name"].Text();
                Refutation.Unless(state["actions"].Count > 0, $"A state has no action.");
                return state["actions"].List(action => Read(action.Only(keys), stateCount));
            });
        labels = problem
            .Find("labels")
            ?.List(label =>
            {
                label.Only("name", "states", "transitions")["name"].Text();
                return (label["states"].Indices(stateCount), label["transitions"].Indices(transitionCount));
            })
            ?? [];
    }

    public int ColumnCount { get; }

    public bool IsContinuous { get; }

    public ListedAction[][] States { get; }

    /// <summary>Which states and which transitions belong to a goal, or to what is avoided.</summary>
    public (bool[] States, bool[] Transitions) Mark(Field? set)
    {
        var (states, transitions) = (new bool[States.Length], new bool[transitionCount]);
        set?.Only("states", "labels").Find("states")?.List(state => states[state.Index(states.Length)] = true);
        foreach (int label in set?.Find("labels")?.Indices(labels.Length) ?? [])
        {
            Work.Spend(labels[label].States.Length + labels[label].Transitions.Length);
            Array.ForEach(labels[label].States, state => states[state] = true);
            Array.ForEach(labels[label].Transitions, at => transitions[at] = true);
        }

        return (states, transitions);
    }

    private ListedAction Read(Field action, int stateCount)
    {
        action.Find("name")?.Text();
        int[] targets = action["to"].Indices(stateCount);
        Ratio? rate = IsContinuous ? action["rate"].Fraction() : null;
        Refutation.Unless(targets.Length > 0 && rate?.Sign is not <= 0, $"An action leads nowhere.");
        transitionCount += targets.Length;
        return new ListedAction(
            action["values"].List(static value => value.Fraction(), ColumnCount),
            rate,
            targets,
            action["weights"].List(static weight => weight.Positive(), targets.Length),
            transitionCount - targets.Length
        );
    }
}
