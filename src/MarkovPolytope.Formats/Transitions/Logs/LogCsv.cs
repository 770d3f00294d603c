using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Reads a CSV file with one row for each event.</summary>
internal static class LogCsv
{
    /// <summary>The first row that has the columns asked for, split at the delimiter that gives it the most; null if none has.</summary>
    public static (CsvRow Header, char Delimiter)? FindHeader(string head, ReadContext context)
    {
        var found = CsvRows
            .DelimitersOf(head, context)
            .Select(delimiter => (Header: HeaderAt(delimiter), Delimiter: delimiter))
            .MaxBy(candidate => candidate.Header?.Width ?? 0);
        found = found.Header is null && !context.IsSheet ? (HeaderAt(' '), ' ') : found;
        return found.Header is null ? null : (found.Header, found.Delimiter);

        // A lone cell above wider rows is a title.
        CsvRow? HeaderAt(char delimiter) =>
            CsvRows
                .Of(head, delimiter, context)
                .Take(CsvRows.MostLeadingRows)
                .Zip(CsvRows.Of(head, delimiter, context).Skip(1).Append(null))
                .FirstOrDefault(pair =>
                    (pair.First.Width > 1 || pair.Second?.Width is null or 1)
                    && LogColumns.AreIn(pair.First.Names, context.Options)
                )
                .First;
    }

    public static ListedProblem Read(TextReader text, string head, ReadContext context)
    {
        var (header, delimiter) = FindHeader(head, context) ?? throw NoHeader(head, context);
        var columns = LogColumns.In(header.Names, context.Options);
        var log = new EventLog(context);
        using var reader = new CsvReader(text, delimiter, context);
        CellOfEvent cellAt = column => reader.NameAt(column, out _);
        for (int previous = header.Line; reader.MoveNext(); previous = reader.SpansLines ? int.MaxValue : reader.Line)
        {
            if (reader.Line <= header.Line || IsAside(reader, header, columns))
            {
                continue;
            }

            // In a single column, an empty line is all that shows of a missing state.
            if (header.Cells.Length == 1 && reader.Line - 1 > previous && previous > header.Line)
            {
                log.Add(columns, _ => [], previous + 1);
            }

            if (reader.Count > header.Cells.Length)
            {
                reader.RequireWidth(header.Width);
            }

            if (reader.SpansLines)
            {
                reader.RequireClosedQuotes();
            }

            log.Add(columns, cellAt, reader.Line);
        }

        return log.Build();
    }

    /// <summary>Whether the row is a comment, units, or the header again where files were joined.</summary>
    private static bool IsAside(CsvReader reader, CsvRow header, LogColumns columns) =>
        header.Width > 1
        && (
            (reader[0] is ['#', ..] && (reader.IsBlankFrom(1) || reader[0] is [_, ' ', ..]))
            || (
                reader.Line == header.Line + 1
                && reader.ToRow() is { MayBeUnits: true } units
                && units[columns.State].IsBlank
            )
            || (
                reader[columns.State].Trim("\uFEFF\"").SequenceEqual(columns.Header[columns.State])
                && reader.ToRow().Names.Select(name => name.Trim('\uFEFF', '"')).SequenceEqual(columns.Header)
            )
        );

    private static MarkovPolytopeException NoHeader(string head, ReadContext context)
    {
        List<CsvRow> rows = CsvRows.Sample(head, context).Rows;
        CsvRow? likely = rows.MaxBy(row => row.FilledCount);
        return likely is null
            ? context.Locate(FormatErrors.InvalidTable.With($"The file is empty: it has no events."), 0)
            : context.Locate(LogColumns.Lacking(likely.Names, context.Options), likely.Line);
    }
}
