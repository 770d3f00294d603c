namespace MarkovPolytope.Formats.Transitions;

/// <summary>The actions of a table that have an infinite cost on some row.</summary>
internal sealed class ForbiddenActions
{
    private readonly HashSet<(int Type, int Action)> actions = [];
    private readonly Dictionary<int, int> lineOfType = [];

    // An infinite cost on a row of chance 0 counts only if the action has no other cost.
    private readonly HashSet<(int Type, int Action)> doubtful = [];

    public bool HasAny => lineOfType.Count > 0;

    public void Add(int type, int action, ReadOnlySpan<char> weight, int line)
    {
        lineOfType.TryAdd(type, line);
        bool isImpossible = TypedNumber.TryParse(weight, out TypedNumber number, out _) && number.Digits == 0;
        (isImpossible ? doubtful : actions).Add((type, action));
    }

    /// <summary>The first line that forbids an action of the type, if any does.</summary>
    public int? LineOf(int type) => lineOfType.TryGetValue(type, out int line) ? line : null;

    /// <summary>Drops the other rows of these actions, once the whole table has been read.</summary>
    public void DropFrom(TransitionRows rows)
    {
        for (int run = 0; doubtful.Count > 0 && run < rows.Runs.Count; run++)
        {
            for (int at = rows.Runs[run].First; at < rows.EndOf(run); at++)
            {
                if (rows.Costs[at] >= 0)
                {
                    doubtful.Remove((rows.Runs[run].Type, rows.Runs[run].Action));
                }
            }
        }

        actions.UnionWith(doubtful);
        for (int run = 0; actions.Count > 0 && run < rows.Runs.Count; run++)
        {
            if (actions.Contains((rows.Runs[run].Type, rows.Runs[run].Action)))
            {
                rows.Runs[run] = rows.Runs[run] with { Type = TransitionRows.Dropped };
            }
        }
    }
}
