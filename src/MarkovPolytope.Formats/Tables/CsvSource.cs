using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Tables;

/// <summary>Reads a source from a table of symbols and weights. Whatever is skipped or changed without being certain gets a warning.</summary>
internal static class CsvSource
{
    private const int MostTitleRows = 10;

    private static readonly string[] NotHeadings =
    [
        "NaN",
        "Inf",
        "-Inf",
        "Infinity",
        "NA",
        "N/A",
        "#N/A",
        "null",
        "None",
        "∞",
        "-",
        "?",
    ];

    public static AifvSource Read(string text, ReadContext context)
    {
        var (rows, delimiter) = CsvRows.Read(text, context);
        if (rows.Count == 0)
        {
            throw context.Locate(CodeErrors.NoSymbols.With($"The file is empty: it has no symbols or transitions."), 0);
        }

        var (start, symbolColumn, weightColumn, width) = FindLayout(rows, context);
        bool hasUnits =
            start > 0
            && start < rows.Count
            && rows[start].MayBeUnits
            && rows[start][symbolColumn] is { Text: "", IsQuoted: false };
        rows.RemoveRange(0, hasUnits ? start + 1 : start);
        foreach (CsvRow row in rows)
        {
            if (Array.Exists(row.Cells, cell => cell.HasStrayQuote))
            {
                throw context.Locate(
                    FormatErrors.InvalidTable.With(
                        $"A quote is unclosed or out of place. The symbol \" is written \"\"\"\"."
                    ),
                    row.Line
                );
            }

            if (row is { Width: 1, Cells: [{ Text: ['`', '`', '`', ..] }, ..] })
            {
                throw context.Locate(
                    FormatErrors.InvalidTable.With($"Remove the ``` that came with pasted text."),
                    row.Line
                );
            }

            if (row.Width > width)
            {
                string hint = delimiter == ',' ? " A comma in a symbol or a number needs quotes." : "";
                throw context.Locate(
                    FormatErrors.InvalidTable.With(
                        $"The row has {row.Width} columns, not {width}.{hint} With more columns, name two of them Symbol and Weight."
                    ),
                    row.Line
                );
            }

            if (row[symbolColumn] is { Text: "", IsQuoted: false })
            {
                throw context.Locate(
                    FormatErrors.InvalidTable.With($"The row has no symbol. A space or a delimiter needs quotes."),
                    row.Line
                );
            }
        }

        Func<string, Fraction> read = WeightColumn.ReaderFor(
            rows.Select(row => row[weightColumn].Text),
            trustsPoint: delimiter is ',' or '|'
        );
        string[] symbols = SymbolsOf(rows, symbolColumn, context);
        var builder = new SourceBuilder(null, context);
        for (int i = 0; i < rows.Count; i++)
        {
            string weight = rows[i][weightColumn].Text;
            if (
                i > 1
                && i == rows.Count - 1
                && ColumnNames.Is(symbols[i], ColumnNames.Total)
                && IsSum(weight, builder.RoughTotal)
            )
            {
                context.Warn(
                    $"The row {VisibleText.Quote(symbols[i])} is the sum of the others, and was left out.",
                    rows[i].Line
                );
                break;
            }

            builder.Add(symbols[i], rows[i].Line, () => read(weight));
        }

        return builder.Build();

        bool IsSum(string weight, double total) =>
            WeightColumn.IsNumber(weight)
            && Math.Abs(context.At(rows[^1].Line, null, () => read(weight)).ToDouble() - total) <= total / 100;
    }

    /// <summary>Whether a header names the two columns, without which a source has no others.</summary>
    public static bool HasNamedColumns(IEnumerable<CsvRow> rows) =>
        rows.Take(MostTitleRows)
            .Any(row =>
                ColumnNames.Find(row.Texts, ColumnNames.Symbol) >= 0
                && ColumnNames.Find(row.Texts, ColumnNames.Weight) >= 0
            );

    /// <summary>The first row of data, the two columns, and the number of columns.</summary>
    private static (int Start, int Symbol, int Weight, int Width) FindLayout(List<CsvRow> rows, ReadContext context)
    {
        for (int i = 0; i < Math.Min(rows.Count, MostTitleRows); i++)
        {
            var (symbol, weight) = (
                ColumnNames.Find(rows[i].Texts, ColumnNames.Symbol),
                ColumnNames.Find(rows[i].Texts, ColumnNames.Weight)
            );
            if (symbol >= 0 && weight >= 0)
            {
                rows[..i]
                    .FindAll(row => row.FilledCount > 1 && row.HasNumber)
                    .ForEach(row => context.Warn("The row is above the header, and was left out.", row.Line));
                return (i + 1, symbol, weight, rows[i].Width);
            }
        }

        int first = Math.Max(0, rows.FindIndex(row => row.Width > 1));
        if (
            first < rows.Count
            && rows[first] is { Width: 2, HasNumber: false } header
            && !header[1].Text.Any(char.IsDigit)
            && !NotHeadings.Contains(header[1].Text.Trim(), StringComparer.OrdinalIgnoreCase)
        )
        {
            bool isSwapped = ColumnNames.Find(header.Texts, ColumnNames.Weight) == 0;
            if (ColumnNames.Find(header.Texts, ColumnNames.Weight) < 0)
            {
                context.Warn(
                    $"The row {VisibleText.Quote(string.Join(", ", header.Texts[..2]))} has no number, and was taken as the header.",
                    header.Line
                );
            }

            return (first + 1, isSwapped ? 1 : 0, isSwapped ? 0 : 1, 2);
        }

        // Without a header, a lone cell is a title only if it is too long to be a symbol that lacks its weight.
        int longest = rows.Skip(first).Select(row => row[0].Text.Length).DefaultIfEmpty().Max();
        int titles = rows.Take(first).TakeWhile(row => row[0].Text.Length > longest).Count();
        rows[..titles].ForEach(row => context.Warn("The row has no weight, and was taken as a title.", row.Line));
        return (titles, 0, 1, 2);
    }

    /// <summary>Spaces around unquoted symbols are padding, unless symbols differ only by them.</summary>
    private static string[] SymbolsOf(List<CsvRow> rows, int column, ReadContext context)
    {
        string[] typed = [.. rows.Select(row => row[column].Text)];
        string[] trimmed =
        [
            .. rows.Select(row =>
                row[column] is { IsQuoted: false, IsBlank: false } cell ? cell.Text.Trim() : row[column].Text
            ),
        ];
        int changed = typed.AsSpan().CommonPrefixLength(trimmed);
        if (changed == typed.Length)
        {
            return typed;
        }

        bool collide = trimmed.Distinct().Count() < typed.Distinct().Count();
        context.Warn(
            collide
                ? "Some symbols differ only in the spaces around them, so those spaces were kept."
                : "Spaces around unquoted symbols were dropped. Put a symbol in quotes to keep them.",
            rows[changed].Line
        );
        return collide ? typed : trimmed;
    }
}
