namespace MarkovPolytope.Chains;

/// <summary>The listed states of one type: a view of the problem's rows.</summary>
internal sealed class StateTable(StateRows rows, int type) : LazyList<MarkovState>(rows.CountOf(type))
{
    private readonly int first = rows.FirstRows[type];

    public string? NameOf(int index) => rows.Names?[first + index];

    protected override MarkovState ItemAt(int index) => rows.StateOf(type, first + index);
}
