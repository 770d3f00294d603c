namespace MarkovPolytope.Chains;

/// <summary>How often one transition was seen, in the words of a table.</summary>
public sealed class TransitionCount
{
    private TransitionCount(ListedProblem problem, MeasureColumn totals, int entry)
    {
        var (type, row) = problem.PlaceOf(entry);
        (State, Action) = (problem.TypeNames[type], problem.Rows.NameOf(type, row));
        (Next, Probability) = (problem.TypeNames[problem.Rows.Targets[entry]], problem.Rows.Probabilities[entry]);
        Total = totals.Values[row];

        // The product of two rounded numbers misses a whole count by a little.
        double count = Total * Probability;
        Count = Math.Abs(count - Math.Round(count)) <= 4 * Tolerances.Rounding * count ? Math.Round(count) : count;
    }

    /// <summary>The name of the state that was left.</summary>
    public string State { get; }

    /// <summary>The name of the action.</summary>
    public string Action { get; }

    /// <summary>The name of the next state.</summary>
    public string Next { get; }

    /// <summary>The number of these transitions.</summary>
    public double Count { get; }

    /// <summary>The number of all transitions from the state, under that action.</summary>
    public double Total { get; }

    /// <summary>The count as a share of the total; 1 for an end state, whose total may be 0.</summary>
    public double Probability { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{State} to {Next}: {Count} of {Total}");

    internal static IList<TransitionCount> Of(ListedProblem problem) =>
        problem.Annotations.Counts is { } totals
            ? LazyList<TransitionCount>.Of(problem.Rows.EntryCount, entry => new(problem, totals, entry))
            : [];
}
