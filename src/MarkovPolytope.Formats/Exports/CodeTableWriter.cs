using System.Globalization;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Schemas;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Exports;

/// <summary>Writes the rows of a <see cref="CodeTable"/>, and refuses a table that could not be read back.</summary>
internal sealed class CodeTableWriter : IDisposable
{
    // No row is shorter than this.
    private const int ShortestRow = 12;

    private readonly MemoryStream content = new();
    private readonly LosslessCode code;
    private readonly CancellationToken cancellation;
    private readonly char nullMark;
    private readonly bool isAscii;
    private CsvWriter csv = null!;
    private string[] settings = [];
    private long rowCount;
    private long rowsWritten;

    private CodeTableWriter(LosslessCode code, CancellationToken cancellation)
    {
        (this.code, this.cancellation) = (code, cancellation);
        IEnumerable<string> texts = code.Source.Symbols.OfType<string>().Concat(CodeFamily.Of(code).Table.TextOf(code));
        HashSet<char> used = [.. texts.SelectMany(text => text)];
        nullMark = used.Contains('\0') ? (char)Enumerable.Range('␀', 0xB000).FirstOrDefault(IsFree) : '\0';
        isAscii = used.All(character => character is > '\0' and <= '\x7F');

        bool IsFree(int value) => !used.Contains((char)value) && char.IsSymbol((char)value);
    }

    public static byte[] Write(LosslessCode code, CancellationToken cancellation)
    {
        using var writer = new CodeTableWriter(code, cancellation);
        CodeFamily.Of(code).Table.Write(code, writer);
        writer.csv.Dispose();
        return writer.content.Length <= Limits.FileBytes ? writer.content.ToArray() : throw TooLarge();
    }

    /// <summary>Writes the header.</summary>
    /// <param name="rowCount">The exact number of rows to come.</param>
    /// <param name="columns">The columns that each row fills.</param>
    /// <param name="ownSettings">The family's settings, and their values.</param>
    public void Start(long rowCount, string[] columns, params (string Name, string Value)[] ownSettings)
    {
        if (rowCount > Limits.FileBytes / ShortestRow)
        {
            throw TooLarge();
        }

        (string Name, string Value)[] all =
        [
            (CodeTable.Format, ((TextNode)CodeFamily.Of(code).CodeKind.FormatPair.Value).Text),
            (CodeTable.SymbolKind, code.SymbolKind.ToString().ToLowerInvariant()),
            .. SourceSchema.NumberTypeOf(code.Source) is { } type ? new[] { (CodeTable.NumberType, type) } : [],
            .. nullMark == '\0' ? [] : new[] { (CodeTable.NullMark, nullMark.ToString()) },
            .. ownSettings,
        ];
        this.rowCount = rowCount;
        settings = Array.ConvertAll(all, setting => setting.Value);
        csv = new CsvWriter(content, withMark: !isAscii);
        csv.Row([.. columns, .. all.Select(setting => setting.Name), CodeTable.RowCount]);
    }

    /// <summary>Writes a symbol, a word or a name, any of which may hold U+0000.</summary>
    public void Symbols(string text) => csv.Text(text.Replace('\0', nullMark));

    public void Text(string text) => csv.Text(text);

    public void Blank() => csv.Raw("");

    /// <summary>Writes a text that is left out, rather than empty, when it has no characters.</summary>
    public void TextOrBlank(string text)
    {
        if (text.Length > 0)
        {
            csv.Text(text);
        }
        else
        {
            Blank();
        }
    }

    public void Number(int value) => csv.Raw(value.ToString(CultureInfo.InvariantCulture));

    public void Number(double value) => csv.Number(value);

    public void Number(Fraction value) => csv.Number(value);

    public void Weight(int rank) => Number(code.Source.Weights[rank]);

    public void EndRow()
    {
        Array.ForEach(settings, TextOrBlank);
        Array.Fill(settings, "");
        csv.Raw(++rowsWritten == rowCount ? rowCount.ToString(CultureInfo.InvariantCulture) : "");
        csv.EndRow();
        cancellation.ThrowIfCancellationRequested();
        if (content.Length > Limits.FileBytes)
        {
            throw TooLarge();
        }
    }

    public void Dispose()
    {
        csv?.Dispose();
        content.Dispose();
    }

    private static MarkovPolytopeException TooLarge() =>
        FormatErrors.NotExportable.With(
            $"The table would be larger than {Limits.FileBytes >> 20} MiB, and could not be read back. Save the code as .yaml, or design a smaller one."
        );
}
