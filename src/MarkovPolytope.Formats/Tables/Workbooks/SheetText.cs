using System.Buffers;
using System.Globalization;
using System.Text;
using ExcelDataReader;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Formats.Tables;

/// <summary>Writes a sheet as CSV with every digit of its numbers, so that one set of rules reads both.</summary>
/// <param name="reader">It stands before the sheet's first row.</param>
/// <param name="context">For messages.</param>
/// <param name="mostBytes">A long text in many cells can make far more than the workbook unpacks to.</param>
internal sealed class SheetText(IExcelDataReader reader, ReadContext context, long mostBytes)
{
    // An empty row takes as long as some cells do.
    private const int LeastWidth = 50;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\r\n\"");

    private readonly ArrayBufferWriter<byte> bytes = new();

    // The ends of numbers such as 1.234, and whether any text has a decimal comma, beside which they would be thousands.
    private readonly List<int> doubtfulEnds = [];
    private bool hasDecimalComma;

    public Stream Write(int mostRows)
    {
        int width = reader.FieldCount;
        if (
            Math.Max(width, LeastWidth) * (long)Math.Min(mostRows, reader.RowCount) > Limits.SheetCells
            || width > Limits.TableColumns
        )
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With(
                    $"The sheet spans more than {Limits.SheetCells:N0} cells. Look for a stray one far from the table."
                ),
                0
            );
        }

        // A cell that is merged downwards counts in each of its rows. One that is merged sideways is a title.
        ILookup<int, CellRange> merges = (reader.MergeCells ?? [])
            .Where(range => range.FromColumn >= 0 && range.FromColumn < width)
            .ToLookup(range => range.FromRow);
        var merged = new (object? Value, int LastRow)[width];
        var values = new object?[width];
        Func<bool> readRow = () => ReadRow(values);
        bytes.Write(Encoding.UTF8.Preamble);
        for (int row = 0; row < mostRows && Workbook.Guarded(context, readRow); row++)
        {
            context.Report();
            foreach (CellRange range in merges[row])
            {
                merged[range.FromColumn] = (values[range.FromColumn], range.ToRow);
            }

            for (int column = 0; column < width; column++)
            {
                values[column] ??= row <= merged[column].LastRow ? merged[column].Value : null;
            }

            WriteRow(values);
        }

        return Finished();
    }

    private static string TextOf(object? value) =>
        value switch
        {
            null => "",
            string text => text,
            bool flag => flag ? "TRUE" : "FALSE",

            // A time without a date falls on the day before a spreadsheet's calendar starts.
            DateTime { Year: < 1900 } time => time.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            DateTime date => date.ToString(
                date == date.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),
            TimeSpan span => string.Create(
                CultureInfo.InvariantCulture,
                $@"{(long)span.TotalHours}:{span:mm\:ss\.fff}"
            ),
            CellError.DIV0 => "#DIV/0!",
            CellError.NA => "#N/A",
            CellError error => $"#{error}!",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private bool ReadRow(object?[] values)
    {
        bool hasRow = reader.Read();
        for (int column = 0; hasRow && column < values.Length; column++)
        {
            values[column] = reader.GetValue(column) ?? reader.GetCellError(column);
        }

        return hasRow;
    }

    private void WriteRow(object?[] values)
    {
        int last = Array.FindLastIndex(values, value => value is not null);
        for (int column = 0; column <= last; column++)
        {
            string text = TextOf(values[column]);
            bool needsQuotes = text.AsSpan().ContainsAny(NeedQuotes) || (column == 0 && values[0] is CellError);
            hasDecimalComma |= needsQuotes && TypedNumber.TryParse(text.AsSpan().Trim(), out _, out _);
            Append(column > 0 ? "," : "");
            Append(needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
            if (values[column] is double && text is [.., '.', _, _, _])
            {
                doubtfulEnds.Add(bytes.WrittenCount);
            }
        }

        Append("\n");
    }

    private void Append(string text)
    {
        Encoding.UTF8.GetBytes(text, bytes);
        if (bytes.WrittenCount > mostBytes)
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With($"The sheet's cells hold more than {mostBytes >> 20} MiB of text."),
                0
            );
        }
    }

    private MemoryStream Finished()
    {
        var (finished, done) = (new MemoryStream(bytes.WrittenCount), 0);
        foreach (int end in hasDecimalComma ? doubtfulEnds : [])
        {
            finished.Write(bytes.WrittenSpan[done..end]);
            finished.WriteByte((byte)'0');
            done = end;
        }

        finished.Write(bytes.WrittenSpan[done..]);
        finished.Position = 0;
        return finished;
    }
}
