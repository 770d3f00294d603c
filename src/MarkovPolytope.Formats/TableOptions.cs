namespace MarkovPolytope.Formats;

/// <summary>What a user says about a table that the table cannot show.</summary>
internal sealed record TableOptions
{
    public static TableOptions None { get; } = new();

    /// <summary>Whether the numbers are counts or weights, to be divided by the sum of their row.</summary>
    public bool Normalize { get; init; }

    /// <summary>The sheet of a workbook, by its name or its number from 1.</summary>
    public string? Sheet { get; init; }
}
