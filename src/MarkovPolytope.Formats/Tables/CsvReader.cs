using nietras.SeparatedValues;

namespace MarkovPolytope.Formats.Tables;

/// <summary>Steps through the rows of a table that are not empty, without keeping any.</summary>
internal sealed class CsvReader(TextReader text, char delimiter, ReadContext context) : IDisposable
{
    private SepReader? reader;
    private int nextLine = 1;
    private bool hasStarted;

    /// <summary>The line on which the row starts.</summary>
    public int Line { get; private set; }

    /// <summary>The number of the row's cells, blank ones included.</summary>
    public int Count { get; private set; }

    /// <summary>A cell as it stands in the file, with any quotes; empty if the row is shorter, or for −1.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? reader!.Current[column].Span : [];

    public bool MoveNext()
    {
        while (ReadRow())
        {
            ReadOnlySpan<char> row = reader!.Current.Span;
            Count = reader.Current.ColCount;
            Line = nextLine;

            // The library's own line number is one too high for a first row without a header.
            nextLine += 1 + row.Count('\n');
            if (Count > Limits.TableColumns)
            {
                throw context.Locate(
                    FormatErrors.InputTooLarge.With($"The row has more than {Limits.TableColumns:N0} columns."),
                    Line
                );
            }

            if (!IsBlankFrom(0) && (hasStarted || !IsPreamble(row)))
            {
                return hasStarted = true;
            }
        }

        return false;
    }

    /// <summary>Whether the cells from that column on are all blank.</summary>
    public bool IsBlankFrom(int column)
    {
        while (column < Count && this[column].Trim() is [] or "\"\"")
        {
            column++;
        }

        return column >= Count;
    }

    /// <summary>A copy of the row.</summary>
    public CsvRow ToRow()
    {
        var cells = new Cell[Count];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = Cell.Of(this[column]);
        }

        return new CsvRow(Line, cells);
    }

    public void Dispose() => reader?.Dispose();

    private bool IsPreamble(ReadOnlySpan<char> row) =>
        row.StartsWith("#TYPE ") || (Line == 1 && CsvRows.DeclaredDelimiter(row) is not null);

    private bool ReadRow()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        try
        {
            reader ??= new Sep(delimiter)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .From(text, leaveOpen: true);
            return reader.MoveNext();
        }
        catch (NotSupportedException error)
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With(
                    $"The row has more than {Limits.RowLength:N0} characters. Look for a quote that is not closed.",
                    error
                ),
                nextLine
            );
        }
    }
}
