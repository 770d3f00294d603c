namespace MarkovPolytope.Formats.Tables;

/// <summary>Finds the delimiter of a table, and splits one that is small enough to be held in memory.</summary>
internal static class CsvRows
{
    /// <summary>A table is judged by this many rows, from the first that holds a number.</summary>
    public const int RowsToSample = 50;

    /// <summary>A header is looked for below this many rows of notes.</summary>
    public const int MostLeadingRows = 5_000;

    // "a;0,45" splits at the comma too, so the comma comes last.
    private static readonly char[] Delimiters = ['\t', ';', '|', ','];

    /// <summary>All the rows that are not empty.</summary>
    /// <param name="text">The table.</param>
    /// <param name="context">For messages.</param>
    /// <param name="isHeader">Knows the header. A delimiter that yields it wins over one that yields numbers.</param>
    public static (List<CsvRow> Rows, char Delimiter) Read(
        string text,
        ReadContext context,
        Predicate<CsvRow>? isHeader = null
    )
    {
        char delimiter = Sample(text, context, isHeader).Delimiter;
        if (text.Length >= Limits.Columns)
        {
            RequireWithinLimits(text, delimiter, context);
        }

        return (FirstRows(text, delimiter, int.MaxValue, context), delimiter);
    }

    /// <summary>The first rows, split at the delimiter that suits them best.</summary>
    public static (List<CsvRow> Rows, char Delimiter) Sample(
        string text,
        ReadContext context,
        Predicate<CsvRow>? isHeader = null
    ) =>
        DelimitersOf(text, context)
            .Select(delimiter => (Rows: SampleAt(text, delimiter, RowsToSample, context), Delimiter: delimiter))
            .MaxBy(sample => isHeader is not null && IsHeaded(sample.Rows, isHeader) ? 1 : Fit(sample.Rows));

    /// <summary>Any notes at the top, and then so many rows.</summary>
    public static List<CsvRow> SampleAt(string text, char delimiter, int count, ReadContext context)
    {
        int leading = Of(text, delimiter, context).Take(MostLeadingRows).TakeWhile(row => !row.IsData).Count();
        return FirstRows(text, delimiter, leading == MostLeadingRows ? count : leading + count, context);
    }

    public static char[] DelimitersOf(string text, ReadContext context) =>
        context.IsSheet ? [',']
        : DeclaredDelimiter(text) is { } declared ? [declared]
        : Delimiters;

    /// <summary>The delimiter that a first line such as <c>sep=;</c> names.</summary>
    public static char? DeclaredDelimiter(ReadOnlySpan<char> text) =>
        text is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char named, .. [] or ['\r' or '\n', ..]]
        && Delimiters.Contains(named)
            ? named
            : null;

    /// <summary>Counting the cells takes a small part of the time and the memory that keeping them would.</summary>
    private static void RequireWithinLimits(string text, char delimiter, ReadContext context)
    {
        using var reader = new CsvReader(new StringReader(text), delimiter, context);
        for (long rowCount = 0, cellCount = 0; reader.MoveNext(); rowCount++)
        {
            string? limit =
                rowCount == Limits.Rows ? FormattableString.Invariant($"{Limits.Rows:N0} rows")
                : reader.Count > Limits.Columns ? FormattableString.Invariant($"{Limits.Columns:N0} columns")
                : (cellCount += reader.Count) > Limits.Values ? FormattableString.Invariant($"{Limits.Values:N0} cells")
                : null;
            if (limit is not null)
            {
                throw context.Locate(
                    FormatErrors.InputTooLarge.With($"A table of symbols may have at most {limit}."),
                    reader.Line
                );
            }
        }
    }

    /// <summary>Names with no row of three cells below them are a title, which may have commas whatever the delimiter is.</summary>
    private static bool IsHeaded(List<CsvRow> rows, Predicate<CsvRow> isHeader) =>
        rows.FindIndex(isHeader) is >= 0 and int at && rows.Skip(at + 1).Any(row => row.FilledCount > 2);

    private static double Fit(List<CsvRow> rows)
    {
        double total = Math.Max(1, rows.Count);
        int fitting = rows.Count(row =>
            row.FilledCount >= 2 && (row.HasNumber || ColumnNames.Find(row.Texts, ColumnNames.Weight) >= 0)
        );

        // A table without numbers is refused, but its error should speak of the columns that it has.
        return fitting > 0 ? Math.Min(0.5, fitting / total) : (rows.Count(row => row.Cells.Length >= 2) / total) - 1;
    }

    /// <summary>The first rows that are not empty.</summary>
    public static List<CsvRow> FirstRows(string text, char delimiter, int count, ReadContext context) =>
        [.. Of(text, delimiter, context).Take(count)];

    public static IEnumerable<CsvRow> Of(string text, char delimiter, ReadContext context)
    {
        using var reader = new CsvReader(new StringReader(text), delimiter, context);
        while (reader.MoveNext())
        {
            yield return reader.ToRow();
        }
    }
}
