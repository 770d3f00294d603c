using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Reads a CSV file with one row for each transition.</summary>
internal static class TransitionCsv
{
    /// <summary>Reads the rows below the header.</summary>
    public static ListedProblem Read(CsvReader reader, CsvRow header, ReadContext context)
    {
        var columns = new TransitionColumns(header.Names, context.Options.Normalize);
        var table = new TransitionTable(context);
        var further = table.Use(columns, header.Line);
        while (reader.MoveNext())
        {
            if (reader.Line <= header.Line)
            {
                WarnIfData(reader, columns, context);
            }
            else if (TryAddRow(reader, header, columns, table, context))
            {
                foreach (var (index, column) in further)
                {
                    table.Add(column, reader.NumberAt(index));
                }
            }
        }

        return table.Build(reader.TrustsPoint);
    }

    private static bool TryAddRow(
        CsvReader reader,
        CsvRow header,
        TransitionColumns columns,
        TransitionTable table,
        ReadContext context
    )
    {
        TransitionCells cells = default;
        cells.Weight = columns.Weight < 0 ? "1" : reader.NumberAt(columns.Weight);
        bool isUsual = cells.Weight is [>= '0' and <= '9', ..] && !reader[columns.Next].IsEmpty;
        isUsual &= columns.Weight >= 0 || !reader[columns.Next].Trim('"').SequenceEqual(header[columns.Next].Text);
        if (!isUsual && IsAside(reader, header, columns, context))
        {
            return false;
        }

        if (reader.Count > header.Cells.Length)
        {
            reader.RequireWidth(header.Width);
        }

        // A quote left open in a column that is not read would swallow the rows below.
        if (reader.SpansLines)
        {
            reader.RequireClosedQuotes();
        }

        cells.State = reader.NameAt(columns.State, out cells.HasState);
        cells.Action = reader.NameAt(columns.Action, out cells.HasAction);
        cells.Next = reader.NameAt(columns.Next, out cells.HasNext);
        cells.Cost = reader.NumberAt(columns.Cost);
        table.Add(cells, reader.Line);
        return true;
    }

    private static void WarnIfData(CsvReader reader, TransitionColumns columns, ReadContext context)
    {
        CsvRow row = reader.ToRow();
        if (row.FilledCount >= 3 && columns.Weight >= 0 && WeightColumn.IsNumber(row[columns.Weight].Text))
        {
            context.Warn("The row is above the header, and was left out.", row.Line);
        }
    }

    /// <summary>Whether the row is units, a comment, a note, a total, or the header again where files were joined.</summary>
    private static bool IsAside(CsvReader reader, CsvRow header, TransitionColumns columns, ReadContext context)
    {
        ReadOnlySpan<char> weight = reader.NumberAt(columns.Weight);
        bool isTransition =
            weight is TransitionTable.NoWeight
            || (TypedNumber.TryParse(weight, out _, out _) && !reader[columns.Next].IsEmpty);
        return !isTransition
            && reader.ToRow() is var row
            && (
                row.Texts.Select(Bare).SequenceEqual(header.Texts.Select(Bare))
                || (row.Line == header.Line + 1 && row.MayBeUnits && row[columns.Next].IsBlank)
                || IsRemark(row, context)
            );

        static string Bare(string name) => name.Trim('\uFEFF', '"');
    }

    /// <summary>Whether a row that holds no transitions can be left out. Only a comment goes without a warning.</summary>
    public static bool IsRemark(CsvRow row, ReadContext context)
    {
        if (row.IsComment)
        {
            return true;
        }

        Cell[] filled = Array.FindAll(row.Cells, cell => !cell.IsBlank);
        bool isRemark =
            filled is [{ HasStrayQuote: false } first, ..]
            && (filled.Length == 1 ? !row.HasNumber : ColumnNames.Is(first.Text, ColumnNames.Total));
        if (isRemark)
        {
            context.Warn($"The row {VisibleText.Quote(filled[0].Name)} is no transition, and was left out.", row.Line);
        }

        return isRemark;
    }
}
