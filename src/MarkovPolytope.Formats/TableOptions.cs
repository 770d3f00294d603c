namespace MarkovPolytope.Formats;

/// <summary>What a user says about a table that the table cannot show.</summary>
internal sealed record TableOptions
{
    public static TableOptions None { get; } = new();

    /// <summary>Whether the numbers are counts or weights, to be divided by the sum of their row.</summary>
    public bool Normalize { get; init; }

    /// <summary>The sheet of a workbook, by its name or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The column of a log that holds each event's state.</summary>
    public string? StateColumn { get; init; }

    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public IReadOnlyList<string> OrderBy { get; init; } = [];

    public bool IsLog => StateColumn is not null || GroupBy.Count + OrderBy.Count > 0;

    /// <summary>The name of one of the parameters that were given, or null.</summary>
    public string? Given =>
        Sheet is not null ? nameof(Sheet)
        : Normalize ? nameof(Normalize)
        : StateColumn is not null ? nameof(StateColumn)
        : GroupBy.Count > 0 ? nameof(GroupBy)
        : OrderBy.Count > 0 ? nameof(OrderBy)
        : null;
}
