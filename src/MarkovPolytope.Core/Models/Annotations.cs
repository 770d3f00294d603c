namespace MarkovPolytope.Chains;

/// <summary>What a listed problem knows beyond one cost and the transitions. A question picks from it.</summary>
internal sealed record Annotations
{
    public static Annotations None { get; } = new();

    /// <summary>The name of the column that gave the rows their costs; null if none did, so that all are 0.</summary>
    public string? CostName { get; init; } = "cost";

    /// <summary>The other numeric columns.</summary>
    public IReadOnlyList<MeasureColumn> Measures { get; init; } = [];

    public IReadOnlyList<Label> Labels { get; init; } = [];

    /// <summary>
    /// In continuous time, the sum of each row's rates, above 0. The rows then hold the chances of the next jump, and
    /// every column is paid for each unit of time. Null in discrete time.
    /// </summary>
    public MeasureColumn? ExitRates { get; init; }

    /// <summary>For a problem made from counts or weights, the sum of each row's. It is 0 for an end state that had none.</summary>
    public MeasureColumn? Counts { get; init; }

    /// <summary>The start that the file names.</summary>
    public int? InitialState { get; init; }

    /// <summary>The states that were given no rows. Each has one row that stays there, with 0 in every column.</summary>
    public IReadOnlyList<RowlessState> RowlessStates { get; init; } = [];

    /// <summary>Whether messages say state and action, as a table does, and not type and state, as the paper does.</summary>
    public bool UsesTableWords { get; init; }
}

/// <summary>A numeric column.</summary>
/// <param name="Name">Its name, as the user wrote it.</param>
/// <param name="Values">For each row of the problem, the mean over its transitions, with the sign that the user gave.</param>
internal sealed record MeasureColumn(string Name, double[] Values)
{
    /// <summary>Whether its name is one of those for a reward, so that more is better.</summary>
    public bool IsReward { get; init; }

    /// <summary>The exact value of a row, or null if that is the shortest decimal of its double.</summary>
    public Func<int, Fraction?>? GivenExactly { get; init; }

    public Fraction ExactOf(int row) => GivenExactly?.Invoke(row) ?? Fraction.FromDouble(Values[row]);

    /// <summary>Letter case, a plural and a unit in brackets do not count.</summary>
    public static bool IsRewardName(string name) =>
        string.Concat(name.TakeWhile(letter => letter is not ('(' or '[')).Where(char.IsLetterOrDigit))
            .ToUpperInvariant()
            is "REWARD"
                or "REWARDS"
                or "PROFIT"
                or "PROFITS"
                or "PAYOFF"
                or "PAYOFFS"
                or "R";
}

/// <summary>A name for some states, or for some transitions, that a question can take as its goal.</summary>
/// <param name="Name">Its name, as the user wrote it.</param>
/// <param name="States">The states that have it, ascending.</param>
/// <param name="Entries">The transitions that arrive at it, as ascending indices into <see cref="StateRows.Targets"/>.</param>
internal sealed record Label(string Name, int[] States, int[] Entries)
{
    /// <summary>Makes the error for using a label that cannot be used, such as one whose rows contradict each other.</summary>
    public Func<MarkovPolytopeException>? Fault { get; init; }
}

/// <summary>A state without rows, which is an error unless the question stops there.</summary>
/// <param name="State">Its index.</param>
/// <param name="Fault">Makes that error, with the place in the user's file.</param>
internal sealed record RowlessState(int State, Func<MarkovPolytopeException> Fault);
