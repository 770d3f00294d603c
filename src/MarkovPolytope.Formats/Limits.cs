namespace MarkovPolytope.Formats;

/// <summary>What the readers accept; see docs/limits.md. Stored files must keep opening, so none may fall.</summary>
internal static class Limits
{
    /// <summary>The size of a file that is held in memory: anything but a table of transitions or a matrix.</summary>
    public const int FileBytes = 64 << 20;

    /// <summary>How many times its own size a gzip file or a workbook may unpack to, once that is past <see cref="FileBytes"/>.</summary>
    public const int PackingRatio = 200;

    /// <summary>What a workbook may unpack to.</summary>
    public const int WorkbookBytes = 1 << 30;

    /// <summary>A sheet's rows times its columns, up to the last cell that is filled.</summary>
    public const int SheetCells = 100_000_000;

    public const int Nesting = 32;

    /// <summary>Keys, values, lists and maps in a document, with every alias expanded.</summary>
    public const int Values = 4_000_000;

    /// <summary>A type with one state is eight values.</summary>
    public const int DocumentTypes = Values / 8;

    public const int NumberLength = 4_000;
    public const int Exponent = 1_000;

    /// <summary>Rows of a table that is held in memory, those of weight 0 included.</summary>
    public const int Rows = 1_000_000;

    public const int Columns = 1_000;

    /// <summary>The size of a table that is streamed.</summary>
    public const long TableBytes = 4L << 30;

    /// <summary>The lines of a table of transitions, or the entries of a matrix that are not 0.</summary>
    public const int Transitions = 50_000_000;

    /// <summary>Columns of a table that is streamed. A spreadsheet has 16,384.</summary>
    public const int TableColumns = 20_000;

    /// <summary>The characters of a row, which is the CSV library's own limit.</summary>
    public const int RowLength = 16_000_000;
}
