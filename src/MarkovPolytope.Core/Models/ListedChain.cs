namespace MarkovPolytope.Chains;

/// <summary>One listed state of each type. A state becomes an object only when it is read.</summary>
internal sealed class ListedChain(StateRows rows, int[] choice) : LazyList<MarkovState>(choice.Length)
{
    private MarkovState?[]? states;

    public StateRows Rows => rows;

    /// <summary>The row of each type's state.</summary>
    public int[] Choice => choice;

    /// <summary>The rows of states that are all of one listed problem.</summary>
    public static int[] ChoiceOf(IReadOnlyList<MarkovState> states) =>
        (states as ListedChain)?.Choice ?? [.. states.Select(state => state.Row)];

    protected override MarkovState ItemAt(int type) =>
        (states ??= new MarkovState?[Count])[type] ??= rows.StateOf(type, choice[type]);
}
