namespace MarkovPolytope.Formats.Tables;

/// <summary>A row that is not empty.</summary>
internal sealed record CsvRow(int Line, Cell[] Cells)
{
    public string[] Texts => Array.ConvertAll(Cells, cell => cell.Text);

    public string[] Names => Array.ConvertAll(Cells, cell => cell.Name);

    /// <summary>The number of cells, without the blank ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !cell.IsBlank) + 1;

    public int FilledCount => Cells.Count(cell => cell.IsQuoted || cell.Text.Length > 0);

    public bool HasNumber => Array.Exists(Cells, cell => WeightColumn.IsNumber(cell.Text));

    /// <summary>Whether it has a number and another cell, as no title and few notes have.</summary>
    public bool IsData => FilledCount >= 2 && Cells[0].Text is not ("#" or ['#', ' ', ..]) && HasNumber;

    /// <summary>Whether it has neither a first cell nor a digit, as a row of units below a header has.</summary>
    public bool MayBeUnits =>
        Cells[0].IsBlank && !Array.Exists(Cells, cell => cell.HasStrayQuote || cell.Text.Any(char.IsDigit));

    public bool IsComment =>
        Cells[0] is { IsQuoted: false, Text: ['#', ..] } && !Array.Exists(Cells, cell => cell.Text.Contains('\n'));

    public Cell this[int column] => column < Cells.Length ? Cells[column] : new Cell("", false, false);
}

/// <summary>A cell without its quotes. Only an unquoted cell's outer spaces are in doubt.</summary>
internal readonly record struct Cell(string Text, bool IsQuoted, bool HasStrayQuote)
{
    public bool IsBlank => IsQuoted ? Text.Length == 0 : string.IsNullOrWhiteSpace(Text);

    /// <summary>The text that <see cref="CsvWriter.Text"/> was given: without padding or a formula guard.</summary>
    public string Name => FormulaGuard.Removed(IsQuoted ? Text : Text.AsSpan().Trim()).ToString();

    public static Cell Of(ReadOnlySpan<char> raw)
    {
        if (raw.Trim() is ['"', .. var inner, '"'])
        {
            string text = inner.ToString();
            return new Cell(
                text.Replace("\"\"", "\"", StringComparison.Ordinal),
                true,
                text.Replace("\"\"", "", StringComparison.Ordinal).Contains('"', StringComparison.Ordinal)
            );
        }

        return new Cell(raw.ToString(), false, raw.Contains('"'));
    }
}
