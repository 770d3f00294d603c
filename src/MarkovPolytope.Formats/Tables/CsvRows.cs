using nietras.SeparatedValues;

namespace MarkovPolytope.Formats.Tables;

/// <summary>A row that is not empty.</summary>
internal sealed record CsvRow(int Line, Cell[] Cells)
{
    public string[] Texts => Array.ConvertAll(Cells, cell => cell.Text);

    /// <summary>The number of cells, without the blank ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !cell.IsBlank) + 1;

    public int FilledCount => Cells.Count(cell => cell.IsQuoted || cell.Text.Length > 0);

    public bool HasNumber => Array.Exists(Cells, cell => WeightColumn.IsNumber(cell.Text));

    public Cell this[int column] => column < Cells.Length ? Cells[column] : new Cell("", false, false);
}

/// <summary>A cell without its quotes. Only an unquoted cell's outer spaces are in doubt.</summary>
internal readonly record struct Cell(string Text, bool IsQuoted, bool HasStrayQuote)
{
    public bool IsBlank => IsQuoted ? Text.Length == 0 : string.IsNullOrWhiteSpace(Text);
}

/// <summary>Finds a file's delimiter and splits it into rows.</summary>
internal static class CsvRows
{
    private const int RowsToSample = 50;

    // "a;0,45" splits at the comma too, so the comma comes last.
    private static readonly char[] Delimiters = ['\t', ';', '|', ','];

    public static (List<CsvRow> Rows, char Delimiter) Read(string text, ReadContext context)
    {
        char? declared =
            text is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char named, '\r' or '\n', ..]
            && Delimiters.Contains(named)
                ? named
                : null;
        char delimiter = declared
            ?? Delimiters.MaxBy(candidate =>
            {
                CsvRow[] sample = [.. Split(text, candidate, context, isSample: true)];
                return Math.Min(
                    0.5,
                    sample.Count(row =>
                        row.FilledCount >= 2 && (row.HasNumber || ColumnNames.Find(row.Texts, ColumnNames.Weight) >= 0)
                    ) / Math.Max(1.0, sample.Length)
                );
            });
        return (
            Split(text, delimiter, context, isSample: false).FindAll(row => row.Line > 1 || declared is null),
            delimiter
        );
    }

    private static List<CsvRow> Split(string text, char delimiter, ReadContext context, bool isSample)
    {
        List<CsvRow> rows = [];
        int line = 1;
        long cellCount = 0;
        try
        {
            using SepReader reader = new Sep(delimiter)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .FromText(text);
            foreach (SepReader.Row row in reader)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                if (
                    row.ColCount > Limits.Columns
                    || rows.Count == Limits.Rows
                    || (cellCount += row.ColCount) > Limits.Values
                )
                {
                    throw TooLarge(null);
                }

                var cells = new Cell[row.ColCount];
                for (int column = 0; column < cells.Length; column++)
                {
                    cells[column] = Unquoted(row[column].Span);
                }

                if (Array.Exists(cells, cell => !cell.IsBlank) && !(rows.Count == 0 && row.Span.StartsWith("#TYPE ")))
                {
                    rows.Add(new CsvRow(line, cells));
                }

                // The library's own line number is one too high for a first row without a header.
                line += 1 + row.Span.Count('\n');
                if (isSample && rows.Count == RowsToSample)
                {
                    break;
                }
            }
        }
        catch (NotSupportedException error)
        {
            // The library's own limit on the length of a row.
            throw TooLarge(error);
        }

        return rows;

        MarkovPolytopeException TooLarge(Exception? inner) =>
            context.Locate(
                FormatErrors.InputTooLarge.With(
                    $"The table is past the limits of {Limits.Rows:N0} rows, {Limits.Columns:N0} columns, {Limits.Values:N0} cells and 16 million characters a row.",
                    inner
                ),
                line
            );
    }

    private static Cell Unquoted(ReadOnlySpan<char> raw)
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
