namespace MarkovPolytope.Formats;

/// <summary>What the readers accept; docs/limits.md lists them. Stored files must keep opening, so none of these may fall.</summary>
internal static class Limits
{
    public const int FileBytes = 64 << 20;
    public const int Nesting = 32;

    /// <summary>Keys, values, lists and maps in a document, with every alias expanded.</summary>
    public const int Values = 4_000_000;

    public const int NumberLength = 4_000;
    public const int Exponent = 1_000;

    /// <summary>Rows of a table, those of weight 0 included.</summary>
    public const int Rows = 1_000_000;

    public const int Columns = 1_000;
}
