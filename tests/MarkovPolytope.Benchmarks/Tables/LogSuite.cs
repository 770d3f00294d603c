using System.Globalization;
using System.Text;
using ExcelDataReader;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Tests;
using nietras.SeparatedValues;

namespace MarkovPolytope.Benchmarks;

/// <summary>Reads a long log and a large workbook, beside what the libraries alone take to step through their cells.</summary>
internal sealed class LogSuite : IBenchmarkSuite
{
    private const int EventCount = 10_000_000;
    private const int VisitorCount = 100_000;
    private const int PageCount = 200;
    private const int RowCount = 100_000;

    public string Name => "logs";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        Measure.Header(
            "One run of each, from memory, on one thread.",
            "Input",
            "MB",
            "Read",
            "Library alone",
            "Ratio",
            "MB allocated"
        );
        byte[] workbook = Workbook();
        Report($"A workbook of {RowCount:N0} rows", workbook, new(), StepThroughSheet, problem =>
            problem.Rows.EntryCount == RowCount
        );
        byte[] log = Log();
        var grouped = new TableOptions { StateColumn = "page", GroupBy = ["visitor"] };
        Report($"{EventCount:N0} events of {VisitorCount:N0} visitors", log, grouped, StepThroughLog, HasAllEvents);
        Report(
            "The same, sorted by their dates",
            log,
            grouped with
            {
                OrderBy = ["time"],
            },
            StepThroughLog,
            HasAllEvents
        );

        static bool HasAllEvents(ListedProblem problem) =>
            problem.Counts.Sum(row => row.Count) == EventCount - VisitorCount;
    }

    private static void Report(
        string title,
        byte[] file,
        TableOptions options,
        Action<Stream> peer,
        Predicate<ListedProblem> isRight
    )
    {
        MarkovProblem? problem = null;
        long before = GC.GetAllocatedBytesForCurrentThread();
        double seconds = Measure.Once(() =>
            problem = Files.ReadProblem(new MemoryStream(file), new("in.csv", _ => { }) { Options = options })
        );
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        double alone = Measure.Once(() => peer(new MemoryStream(file)));
        Measure.Require(isRight((ListedProblem)problem!), title);
        Measure.Row(
            title,
            $"{file.Length / 1e6:0}",
            Measure.Time(seconds),
            Measure.Time(alone),
            $"{alone / seconds:0.00}",
            $"{allocated / 1e6:0}"
        );
    }

    private static void StepThroughLog(Stream file)
    {
        using SepReader reader = Sep.Reader().From(file);
        var seen = new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (SepReader.Row row in reader)
        {
            seen.Add(row[0].Span);
            seen.Add(row[2].Span);
        }
    }

    private static void StepThroughSheet(Stream file)
    {
        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(file);
        while (reader.Read()) { }
    }

    private static byte[] Log()
    {
        var (random, bytes) = (new Random(1), new MemoryStream());
        using var writer = new StreamWriter(bytes, Encoding.ASCII, 1 << 16);
        writer.Write("visitor,time,page\n");
        for (int index = 0; index < EventCount; index++)
        {
            DateTime time = DateTime.UnixEpoch.AddSeconds(random.Next(100_000_000));
            writer.Write(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"u{random.Next(VisitorCount)},{time:s},/shop/{random.Next(PageCount)}\n"
                )
            );
        }

        writer.Flush();
        return bytes.ToArray();
    }

    private static byte[] Workbook()
    {
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, RowCount)
            .Select(row =>
                FormattableString.Invariant(
                    $"s{row / 4}|a{row / 2 % 2}|s{((row / 4) + (row % 2) + 1) % (RowCount / 4)}|0.5|{100 * random.NextDouble()}"
                )
            );
        return WorkbookFile.Of(("plan", WorkbookFile.Sheet(rows.Prepend("state|action|next|probability|cost"))));
    }
}
