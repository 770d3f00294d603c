using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Exports;

/// <summary>A family's codes as CSV: a row for each tree and codeword, and all that it takes to read the code back.</summary>
/// <remarks>A setting is a column that describes the whole code. It is written in the first row, and read from any.</remarks>
internal abstract class CodeTable
{
    public const string Tree = nameof(Tree);
    public const string NextTree = nameof(NextTree);
    public const string Length = nameof(Length);
    public const string Format = nameof(Format);
    public const string SymbolKind = nameof(SymbolKind);
    public const string NumberType = nameof(NumberType);

    /// <summary>The setting that is written last of all, in the last row, so that no cut leaves it whole.</summary>
    public const string RowCount = nameof(RowCount);

    /// <summary>The setting that names the character that stands for U+0000, which no text file may hold.</summary>
    public const string NullMark = nameof(NullMark);

    // A header fits in this, and so little of another kind of file cannot pass a limit of the CSV reader.
    private const int HeadLength = 4_096;

    /// <summary>What a table that is no code's lacks, as a sentence without its full stop.</summary>
    public static string Hint =>
        $"The table of a code has the column {Tree}, and one of {string.Join(", ", CodeFamily.All.Select(family => family.Table.TellingColumn))}";

    /// <summary>The column that no other family's table has.</summary>
    public abstract string TellingColumn { get; }

    /// <summary>The family's own settings.</summary>
    public virtual string[] Settings => [];

    /// <summary>Whether the text starts as a table that we wrote. Any other with symbols and weights is a source.</summary>
    public static bool IsExported(string head, ReadContext context) =>
        HeaderOf(head, context) is { Row: var header } && ColumnOf(header, Format) >= 0;

    /// <summary>Whether the text starts as the table of a code, which may have been typed by hand.</summary>
    public static bool Starts(string head, ReadContext context) => HeaderOf(head, context) is not null;

    /// <summary>Reads a text that <see cref="Starts"/> as a table.</summary>
    public static LosslessCode Read(string text, ReadContext context)
    {
        var (header, delimiter) = HeaderOf(text, context)!.Value;
        CodeFamily family = FamilyOf(header)!;
        using var rows = new CodeTableReader(text, header.Line, delimiter, family, context);
        try
        {
            return family.Table.Read(rows);
        }
        catch (MarkovPolytopeException) when (rows.FirstLineWithSpaces is > 0 and int line)
        {
            // Spaces can be part of a symbol, so they are dropped only if the table makes sense in no other way.
            rows.RestartWithoutSpaces();
            if (TryRead(family, rows) is not { } code)
            {
                throw;
            }

            context.Warn("Spaces around unquoted cells were dropped. Put a symbol in quotes to keep them.", line);
            return code;
        }
    }

    /// <summary>The index of the column with that name, in any letter case and with any spaces; −1 if there is none.</summary>
    /// <remarks>Unlike in <see cref="ColumnNames"/>, a plural counts: Symbols tells a parsing table.</remarks>
    public static int ColumnOf(CsvRow header, string name) =>
        Array.FindIndex(header.Cells, cell =>
            string.Concat(cell.Name.Where(letter => letter is not (' ' or '_' or '-')))
                .Equals(name, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>The user's text in the table, apart from the symbols.</summary>
    public abstract IEnumerable<string> TextOf(LosslessCode code);

    public abstract void Write(LosslessCode code, CodeTableWriter table);

    protected abstract LosslessCode Read(CodeTableReader rows);

    private static LosslessCode? TryRead(CodeFamily family, CodeTableReader rows)
    {
        try
        {
            return family.Table.Read(rows);
        }
        catch (MarkovPolytopeException)
        {
            return null;
        }
    }

    private static CodeFamily? FamilyOf(CsvRow header) =>
        ColumnOf(header, Tree) < 0
            ? null
            : CodeFamily.All.FirstOrDefault(family => ColumnOf(header, family.Table.TellingColumn) >= 0);

    private static (CsvRow Row, char Delimiter)? HeaderOf(string text, ReadContext context)
    {
        Predicate<CsvRow> isHeader = row => !row.IsComment && FamilyOf(row) is not null;
        var (rows, delimiter) = CsvRows.Sample(text[..Math.Min(text.Length, HeadLength)], context, isHeader);

        // A title may stand above the header, but a later line of YAML that looks like a header is none.
        return rows.FindIndex(isHeader) is >= 0 and int index && (index == 0 || !Files.IsDocument(text, context))
            ? (rows[index], delimiter)
            : null;
    }
}

/// <summary>Gives a family's table its own class of code.</summary>
internal abstract class CodeTable<TCode> : CodeTable
    where TCode : LosslessCode
{
    public sealed override IEnumerable<string> TextOf(LosslessCode code) => OwnTextOf((TCode)code);

    public sealed override void Write(LosslessCode code, CodeTableWriter table) => WriteRows((TCode)code, table);

    protected virtual IEnumerable<string> OwnTextOf(TCode code) => [];

    protected abstract void WriteRows(TCode code, CodeTableWriter table);
}
