using System.Buffers;
using System.Globalization;
using System.Text;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Tables;

/// <summary>Writes a table with commas, in UTF-8. No text becomes a formula, and all reads back unchanged.</summary>
/// <remarks>The CSV library's writer quotes neither outer spaces nor the other delimiters that a reader may guess.</remarks>
internal sealed class CsvWriter : IDisposable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;|\t\r\n\"");

    private readonly StreamWriter writer;
    private bool isInRow;

    /// <param name="stream">It stays open.</param>
    /// <param name="withMark">Whether to start with a byte-order mark, which Excel needs for text beyond ASCII.</param>
    public CsvWriter(Stream stream, bool withMark) =>
        writer = new StreamWriter(stream, new UTF8Encoding(withMark), 1 << 16, leaveOpen: true);

    /// <summary>Writes a whole row of text, such as the header.</summary>
    public void Row(params ReadOnlySpan<string> cells)
    {
        foreach (string cell in cells)
        {
            Text(cell);
        }

        EndRow();
    }

    /// <summary>The bytes written so far, short of those still in the buffer.</summary>
    public long ByteCount => writer.BaseStream.CanSeek ? writer.BaseStream.Position : 0;

    /// <summary>Writes a user's text. <see cref="Cell.Name"/> reads it back.</summary>
    public void Text(string text) => Raw(CellOf(text));

    /// <summary>The cell that <see cref="Text"/> writes, for text that is written many times.</summary>
    public static string CellOf(string text)
    {
        if (!VisibleText.IsWellFormed(text) || text.Contains('\0', StringComparison.Ordinal))
        {
            throw FormatErrors.NotExportable.With(
                $"The name {VisibleText.Quote(text)} has a character that a CSV file cannot hold."
            );
        }

        string cell = FormulaGuard.IsNeeded(text) ? FormulaGuard.Mark + text : text;
        bool needsQuotes =
            cell is [] or ['#' or '\uFEFF', ..]
            || cell.AsSpan().Trim().Length < cell.Length
            || cell.AsSpan().ContainsAny(NeedQuotes);
        return needsQuotes ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    /// <summary>Writes the shortest decimal that reads back as the number.</summary>
    public void Number(double value)
    {
        Span<char> text = stackalloc char[32];
        (value + 0.0).TryFormat(text, out int length, "R", CultureInfo.InvariantCulture);
        Raw(text[..length]);
    }

    /// <summary>Writes a number exactly: as a decimal if it can, since a spreadsheet takes 1/8 for a date.</summary>
    public void Number(Fraction value)
    {
        double rounded = value.ToDouble();
        if (double.IsFinite(rounded) && Fraction.FromDouble(rounded) == value)
        {
            Number(rounded);
        }
        else
        {
            Raw(NumberText.Format(value));
        }
    }

    /// <summary>Writes a cell as it is. It must not hold a user's text.</summary>
    public void Raw(ReadOnlySpan<char> cell)
    {
        if (isInRow)
        {
            writer.Write(',');
        }

        writer.Write(cell);
        isInRow = true;
    }

    public void EndRow()
    {
        writer.Write('\n');
        isInRow = false;
    }

    public void Dispose() => writer.Dispose();
}
