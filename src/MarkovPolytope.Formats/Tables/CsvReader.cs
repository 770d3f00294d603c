using nietras.SeparatedValues;

namespace MarkovPolytope.Formats.Tables;

/// <summary>Steps through the rows of a table that are not empty, without keeping any.</summary>
internal sealed class CsvReader(TextReader text, char delimiter, ReadContext context) : IDisposable
{
    private SepReader? reader;
    private int nextLine = 1;
    private bool hasStarted;
    private bool hasQuote;

    /// <summary>The line on which the row starts.</summary>
    public int Line { get; private set; }

    /// <summary>The number of the row's cells, blank ones included.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the row has a line break between quotes.</summary>
    public bool SpansLines => nextLine > Line + 1;

    /// <summary>A cell as it stands in the file, with any quotes; empty if the row is shorter, or for −1.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? reader!.Current[column].Span : [];

    /// <summary>Whether 1.234 has a decimal point if no other cell shows it. Where semicolons are used, it may not.</summary>
    public bool TrustsPoint => delimiter is not (';' or '\t');

    public bool MoveNext()
    {
        while (ReadRow())
        {
            ReadOnlySpan<char> row = reader!.Current.Span;
            Count = reader.Current.ColCount;
            Line = nextLine;

            // The library's own line number is one too high for a first row without a header.
            hasQuote = row.Contains('"');
            nextLine += 1 + (hasQuote && !context.IsSheet ? row.Count('\n') : 0);
            if (Count > Limits.TableColumns)
            {
                throw context.Locate(
                    FormatErrors.InputTooLarge.With($"The row has more than {Limits.TableColumns:N0} columns."),
                    Line
                );
            }

            bool isFilled = (row is [char first, ..] && char.IsAsciiLetterOrDigit(first)) || !IsBlankFrom(0);
            if (isFilled && (hasStarted || !IsPreamble(row)))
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

    /// <summary>A cell without its padding and quotes.</summary>
    public ReadOnlySpan<char> NumberAt(int column) =>
        this[column].Trim() is var text && text is ['"', .. var inner, '"'] ? inner.Trim() : text;

    /// <summary>What <see cref="Cell.Name"/> gives, mostly without making a string.</summary>
    /// <param name="column">The cell's column.</param>
    /// <param name="isGiven">False for a blank cell, which is not the same as the name "".</param>
    public ReadOnlySpan<char> NameAt(int column, out bool isGiven)
    {
        ReadOnlySpan<char> text = this[column].Trim();
        isGiven = !text.IsEmpty;
        return hasQuote || text is [FormulaGuard.Mark, ..] ? Unquoted(text) : text;
    }

    /// <summary>Throws if the row has a cell to the right of the table.</summary>
    public void RequireWidth(int width)
    {
        if (!IsBlankFrom(width))
        {
            string hint = delimiter == ',' ? " A comma in a name or a number needs quotes." : "";
            throw context.Locate(
                FormatErrors.InvalidTable.With($"The row has {ToRow().Width} columns, not {width}.{hint}"),
                Line
            );
        }
    }

    /// <summary>Throws if a quote has joined cells or rows that were meant to be apart.</summary>
    public void RequireClosedQuotes()
    {
        if (hasQuote && Array.Exists(ToRow().Cells, cell => cell.HasStrayQuote))
        {
            throw StrayQuote();
        }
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

    private ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> inner = text is ['"', .. var quoted, '"'] ? quoted : text;
        return !inner.Contains('"') ? FormulaGuard.Removed(inner)
            : Cell.Of(text) is { HasStrayQuote: false } cell ? cell.Name
            : throw StrayQuote();
    }

    private MarkovPolytopeException StrayQuote() =>
        context.Locate(
            FormatErrors.InvalidTable.With(
                $"A quote is unclosed or out of place. Put a name with a quote in quotes, and double its own."
            ),
            Line
        );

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
