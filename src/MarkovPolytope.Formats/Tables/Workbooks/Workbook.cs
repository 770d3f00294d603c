using System.Text;
using ExcelDataReader;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Tables;

/// <summary>Finds the sheet of an .xlsx file that holds the table. Only stored values are read: nothing is run or fetched.</summary>
internal static class Workbook
{
    // Enough of a sheet to tell whether it holds a table too.
    private const int RowsToJudge = 200;

    // The library asks for a code page even where the file needs none.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether the stream, which then starts again, is a zip archive as workbooks are.</summary>
    public static bool Starts(ref Stream stream) => Gzip.Peek(ref stream, 4) is [0x50, 0x4B, 3, 4];

    /// <summary>The sheet that -Sheet names, or else the first of those that fit best, as a table.</summary>
    /// <param name="stream">The workbook. It stays open.</param>
    /// <param name="context">For messages.</param>
    /// <param name="wantsSource">Whether a source is looked for, and not a problem.</param>
    public static TableFile Open(Stream stream, ReadContext context, bool wantsSource)
    {
        stream = stream.CanSeek ? stream : Held(stream, context);
        long mostText = Guarded(context, () => WorkbookArchive.Check(stream, context));
        stream.Position = 0;
        using IExcelDataReader reader = Guarded(context, () =>
            ExcelReaderFactory.CreateOpenXmlReader(stream, new() { LeaveOpen = true })
        );
        List<string> names = [],
            rivals = [];
        (TableFile? Table, string Name, TableFit Fit) best = (null, "", TableFit.Empty);
        TableFit most = wantsSource ? TableFit.NamedSource : TableFit.Problem;
        for (bool hasSheet = reader.ResultsCount > 0; hasSheet; hasSheet = Guarded(context, reader.NextResult))
        {
            string name = reader.Name ?? "";
            names.Add(name);
            if (context.Options.Sheet is { } wanted)
            {
                if (name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                {
                    return TableOf(name, int.MaxValue);
                }
            }
            else if (reader.VisibleState == "visible")
            {
                TableFile table = TableOf(name, best.Fit == most ? RowsToJudge : int.MaxValue);
                TableFit fit = table.Fit > most ? TableFit.Text : table.Fit;
                (best, rivals) =
                    fit > best.Fit
                        ? ((table, name, fit), [])
                        : (best, fit == best.Fit && fit >= TableFit.Source ? [.. rivals, name] : rivals);
            }
        }

        if (int.TryParse(context.Options.Sheet, out int number) && number >= 1 && number <= names.Count)
        {
            reader.Reset();
            for (int index = 1; index < number; index++)
            {
                Guarded(context, reader.NextResult);
            }

            return TableOf(names[number - 1], int.MaxValue);
        }

        if (rivals.Count > 0)
        {
            context.Warn(
                $"The sheet {VisibleText.Quote(best.Name)} was read. -Sheet picks another that holds a table: {Spelling.List(rivals)}.",
                0
            );
        }

        string lack = context.Options.Sheet is { } sheet
            ? $"There is no sheet {VisibleText.Quote(sheet)}"
            : "No visible sheet holds anything";
        return best.Table
            ?? throw context.Locate(
                FormatErrors.InvalidTable.With($"{lack}. The sheets are {Spelling.List(names)}."),
                0
            );

        TableFile TableOf(string name, int rowCount)
        {
            ReadContext inSheet = context.InSheet(name);
            Stream text = new SheetText(reader, inSheet, mostText).Write(rowCount);
            return new TableFile(new TextDecoder(text, inSheet), inSheet);
        }
    }

    /// <summary>Runs a step of the library, which reports a damaged file by whatever exception it meets.</summary>
    public static T Guarded<T>(ReadContext context, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error)
            when (error is not (MarkovPolytopeException or OperationCanceledException or OutOfMemoryException)
                && (error is not IOException || error is EndOfStreamException)
            )
        {
            throw context.Locate(
                FormatErrors.UnreadableText.With(
                    $"The workbook is damaged or cut short. Open it in a spreadsheet, and save it again.",
                    error
                ),
                0
            );
        }
    }

    private static MemoryStream Held(Stream stream, ReadContext context)
    {
        var held = new MemoryStream();
        byte[] piece = new byte[1 << 16];
        for (int count; (count = stream.Read(piece)) > 0; held.Write(piece, 0, count))
        {
            context.Report(held.Length, null);
            if (held.Length > Limits.WorkbookBytes)
            {
                throw context.Locate(WorkbookArchive.TooLarge(), 0);
            }
        }

        return held;
    }
}
