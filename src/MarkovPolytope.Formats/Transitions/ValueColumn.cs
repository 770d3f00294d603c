namespace MarkovPolytope.Formats.Transitions;

/// <summary>A numeric column of a table, from which each action gets one value.</summary>
internal sealed class ValueColumn
{
    private readonly BlockList<int> cells = new();

    public NumberColumn Numbers { get; } = new();

    /// <summary>The index of a transition's number, or −1 for a blank cell.</summary>
    public int this[int transition] => transition < cells.Count ? cells[transition] : -1;

    /// <summary>No later transition may have a number yet.</summary>
    public void Set(int transition, int number)
    {
        while (cells.Count < transition)
        {
            cells.Add(-1);
        }

        cells.Add(number);
    }

    /// <summary>How many of the moves have a number, and that number's index if it is always the same, or else −1.</summary>
    public (int Count, int Shared) NumbersIn(List<Move> moves)
    {
        var (count, shared) = (0, -1);
        foreach (Move move in moves)
        {
            if (this[move.Transition] is >= 0 and int number)
            {
                shared = count++ == 0 || (shared >= 0 && Numbers.AreEqual(shared, number)) ? number : -1;
            }
        }

        return (count, shared);
    }
}
