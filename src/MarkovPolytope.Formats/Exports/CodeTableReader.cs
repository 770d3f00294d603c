using System.Globalization;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Schemas;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Exports;

/// <summary>Steps through the rows of a <see cref="CodeTable"/>, which may be in any order, and gathers its source.</summary>
internal sealed class CodeTableReader : IDisposable
{
    private readonly Func<CsvReader> open;
    private readonly CsvRow header;
    private readonly CodeFamily family;
    private readonly bool isPadded;
    private readonly Dictionary<string, int> columns = [];
    private readonly Dictionary<string, TextNode> settings = [];
    private readonly Dictionary<(string Symbol, string Weight), int> weightLines = [];
    private readonly int unitsLine;
    private CsvReader reader;
    private bool dropsSpaces;
    private bool hasRestoredZeros;

    public CodeTableReader(string text, int headerLine, char delimiter, CodeFamily family, ReadContext context)
    {
        (this.family, Context) = (family, context);
        open = () => new CsvReader(new StringReader(text), delimiter, context);
        using (CsvReader firstPass = open())
        {
            while (firstPass.MoveNext() && firstPass.Line < headerLine)
            {
                if (!firstPass.ToRow().IsComment && !IsFence(firstPass))
                {
                    context.Warn("The row is above the header, and was left out.", firstPass.Line);
                }
            }

            header = firstPass.ToRow();
            (int rowCount, unitsLine) = ReadSettings(firstPass);
            CheckRowCount(rowCount, firstPass.Line);
        }

        CheckFormat();

        // A spreadsheet saves the symbol " " without quotes, so spaces count unless the header shows them to be padding.
        isPadded = Array.Exists(header.Cells, cell => cell.Name != cell.Text);
        reader = OpenAtHeader();
    }

    public ReadContext Context { get; }

    public int Line => reader.Line;

    /// <summary>The first line so far on which the outer spaces of an unquoted cell were kept, or 0.</summary>
    public int FirstLineWithSpaces { get; private set; }

    public TextNode? Setting(string name) => settings.GetValueOrDefault(name);

    public TextNode RequiredSetting(string name) =>
        Setting(name)
        ?? throw Error(header.Line, $"The table of {family.CodeKind.Noun} needs a {name} in one of its rows.");

    /// <summary>Those of the settings that the table has, as the keys of a code file.</summary>
    public IEnumerable<Pair> PairsOf(string[] names) =>
        names.Where(settings.ContainsKey).Select(name => new Pair(name, settings[name], settings[name].Line));

    /// <summary>Starts again, to read unquoted cells without their outer spaces.</summary>
    public void RestartWithoutSpaces()
    {
        reader.Dispose();
        (reader, dropsSpaces) = (OpenAtHeader(), true);
        weightLines.Clear();
    }

    public bool Has(string column) => IndexOf(column) >= 0;

    public bool MoveNext()
    {
        while (reader.MoveNext())
        {
            if (!reader.IsBlankFrom(header.Width))
            {
                throw Error(Line, $"The row has more cells than the header. A delimiter in a cell needs quotes.");
            }

            if (!IsFence(reader) && Line != unitsLine)
            {
                return true;
            }
        }

        return false;
    }

    public string Text(string column)
    {
        Cell cell = CellOf(column);
        if (
            FirstLineWithSpaces == 0
            && cell is { IsQuoted: false, IsBlank: false }
            && cell.Text != cell.Text.Trim()
            && !isPadded
        )
        {
            FirstLineWithSpaces = Line;
        }

        return cell.IsQuoted || isPadded || (dropsSpaces && !cell.IsBlank)
            ? cell.Name
            : FormulaGuard.Removed(cell.Text).ToString();
    }

    /// <summary>One symbol, or a word of them.</summary>
    public string Symbols(string column) => WithNulls(Text(column));

    public string WithNulls(string symbols) =>
        Setting(CodeTable.NullMark) is { Text: [char mark] } ? symbols.Replace(mark, '\0') : symbols;

    public int Number(string column) => NumberIn(CellOf(column).Name, column, Line);

    /// <summary>A run of characters, with any leading zeros that a spreadsheet has dropped and that its Length tells of.</summary>
    public string Run(string column)
    {
        // A spreadsheet keeps no more digits of a number than this.
        const int MostDigits = 15;
        string text = Text(column);
        int found = text.EnumerateRunes().Count();
        int length = Has(CodeTable.Length) && !CellOf(CodeTable.Length).IsBlank ? Number(CodeTable.Length) : found;
        if (length == found)
        {
            return text;
        }

        bool isNumber = text is "0" or [not '0', ..] && text.All(char.IsAsciiDigit) && found <= MostDigits;
        if (!isNumber || length < found || length > Limits.NumberLength)
        {
            throw Error(
                Line,
                $"The cell {VisibleText.Quote(text)} under {column} does not have the Length {length}. If a spreadsheet made it a number, import that column as text."
            );
        }

        if (!hasRestoredZeros)
        {
            hasRestoredZeros = true;
            Context.Warn(
                $"Cells under {column} that are shorter than their Length were given back their leading zeros.",
                Line
            );
        }

        return text.PadLeft(length, '0');
    }

    /// <summary>Takes the row's weight as that of a symbol, unless the cell is blank.</summary>
    public void TakeWeight(string column, string symbol)
    {
        if (CellOf(column) is { IsBlank: false } cell)
        {
            weightLines.TryAdd((symbol, cell.Name), Line);
        }
    }

    /// <summary>What was gathered for each tree, in order. It throws if a tree has no rows.</summary>
    public T[] InOrder<T>(Dictionary<int, T> trees) =>
        [
            .. Enumerable
                .Range(0, Math.Max(1, trees.Count))
                .Select(tree =>
                    trees.TryGetValue(tree, out T? rows)
                        ? rows
                        : throw Error(0, $"The table has no rows for tree {tree}.")
                ),
        ];

    /// <summary>The rank of a row's symbol.</summary>
    public int RankOf(AifvSource source, string symbol, int line) =>
        source.RankOf(source.SymbolKind == SymbolKind.Byte ? ByteOf(symbol, line) : symbol) is >= 0 and int rank
            ? rank
            : throw Error(line, $"The symbol {VisibleText.Quote(symbol)} has no weight above 0 in any row.");

    /// <summary>The keys that a code file of the same source starts with.</summary>
    public Pair[] SourcePairs() =>
        [.. PairsOf([CodeTable.SymbolKind, CodeTable.NumberType]), new("symbols", Weights())];

    /// <summary>Throws unless a row's next tree is the one that the code itself gives.</summary>
    public void RequireNextTree(int line, int stated, int actual)
    {
        if (stated != actual)
        {
            throw Context.Locate(
                CodeErrors.InvalidCode.With($"The NextTree is {stated}, but this codeword leads to tree {actual}."),
                line
            );
        }
    }

    public MarkovPolytopeException Error(int line, FormattableString message) =>
        Context.Locate(FormatErrors.InvalidTable.With(message), line);

    public void Dispose() => reader.Dispose();

    // Pasted text may come between the lines that mark code in Markdown.
    private static bool IsFence(CsvReader row) => row[0].StartsWith("```") && row.IsBlankFrom(1);

    private object ByteOf(string symbol, int line) =>
        Context.At(line, null, () => SourceBuilder.SymbolOf(symbol, SymbolKind.Byte));

    // Other programs may save a whole number as 1.0 or 1E+00.
    private int NumberIn(string text, string column, int line) =>
        int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out int number) && number >= 0
            ? number
            : throw Error(line, $"The {column} is {VisibleText.Quote(text)}, not a whole number from 0 up.");

    private int IndexOf(string column) =>
        columns.TryGetValue(column, out int index) ? index : columns[column] = CodeTable.ColumnOf(header, column);

    private Cell CellOf(string column) =>
        IndexOf(column) is < 0
            ? throw Error(header.Line, $"The table of {family.CodeKind.Noun} needs the column {column}.")
        : Cell.Of(reader[IndexOf(column)]) is { HasStrayQuote: false } cell ? cell
        : throw Error(Line, $"A quote in the column {column} is unclosed or out of place.");

    private CsvReader OpenAtHeader()
    {
        CsvReader rows = open();
        while (rows.MoveNext() && rows.Line < header.Line) { }

        return rows;
    }

    /// <summary>Returns the number of rows of the code, and the line of a row of units, if one follows the header.</summary>
    private (int RowCount, int UnitsLine) ReadSettings(CsvReader rows)
    {
        string[] names =
        [
            CodeTable.Format,
            CodeTable.SymbolKind,
            CodeTable.NumberType,
            CodeTable.NullMark,
            CodeTable.RowCount,
            .. family.Table.Settings,
        ];
        int[] indices = Array.ConvertAll(names, IndexOf);
        var (count, units) = (0, 0);
        while (rows.MoveNext())
        {
            if (IsFence(rows))
            {
                continue;
            }

            if ((count, units) == (0, 0) && !rows.ToRow().HasNumber)
            {
                Context.Warn("The row has no number, and was taken as a row of units.", units = rows.Line);
                continue;
            }

            count++;
            for (int i = 0; i < names.Length; i++)
            {
                if (
                    Cell.Of(rows[indices[i]]) is { IsBlank: false } cell
                    && !settings.TryAdd(names[i], new TextNode(cell.Name) { Line = rows.Line })
                    && settings[names[i]] is var first
                    && first.Text != cell.Name
                )
                {
                    throw Error(
                        rows.Line,
                        $"The {names[i]} differs from that on line {first.Line}. A code has only one."
                    );
                }
            }
        }

        return (count, units);
    }

    private void CheckRowCount(int found, int lastLine)
    {
        const string Remedy = $"If you changed it on purpose, delete the column {CodeTable.RowCount}.";
        if (!Has(CodeTable.RowCount))
        {
            return;
        }

        TextNode stated = Setting(CodeTable.RowCount)
            ?? throw Error(
                lastLine,
                $"The table is cut short: its last row should give the {CodeTable.RowCount}. {Remedy}"
            );
        if (NumberIn(stated.Text, CodeTable.RowCount, stated.Line) != found)
        {
            throw Error(
                stated.Line,
                $"The table has {found} rows, but its {CodeTable.RowCount} is {stated.Text}, so it was cut short or changed. {Remedy}"
            );
        }
    }

    private void CheckFormat()
    {
        if (Setting(CodeTable.Format) is { } format)
        {
            FileKind? kind = FileKind.Of(new MapNode([new("format", format)]), Context);
            if (kind != family.CodeKind)
            {
                throw Error(
                    format.Line,
                    $"The Format is that of {kind?.Noun}, but the columns are those of {family.CodeKind.Noun}."
                );
            }
        }
    }

    private MapNode Weights()
    {
        Func<string, Fraction> read = WeightColumn.ReaderFor(
            weightLines.Keys.Select(entry => entry.Weight),
            trustsPoint: true
        );
        Dictionary<string, (Fraction Weight, int Line)> weights = [];
        foreach (var ((symbol, text), line) in weightLines)
        {
            Fraction weight = Context.At(line, null, () => read(text));
            if (!weights.TryAdd(symbol, (weight, line)) && weights[symbol].Weight != weight)
            {
                throw Error(
                    line,
                    $"The weight of {VisibleText.Quote(symbol)} differs from that on line {weights[symbol].Line}."
                );
            }
        }

        return new([
            .. weights.Select(entry => new Pair(
                entry.Key,
                new TextNode(entry.Value.Weight.ToString()) { Line = entry.Value.Line },
                entry.Value.Line
            )),
        ]);
    }
}
