using System.Globalization;
using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Transitions;
using nietras.SeparatedValues;

namespace MarkovPolytope.Benchmarks;

/// <summary>Reads and writes transition tables, beside the plain reader that one would write with the same CSV library.</summary>
internal sealed class TableSuite : IBenchmarkSuite
{
    private const int TypeCount = 100_000;
    private const int Actions = 3;
    private const int Moves = 4;
    private const int RowCount = TypeCount * Actions * Moves;

    public string Name => "tables";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        Measure.Header(
            $"{RowCount:N0} rows of {TypeCount:N0} types, from memory, on one thread. Speeds are in millions of rows a second.",
            "Table",
            "MB",
            "Read",
            "Plain reader",
            "Ratio",
            "Bytes kept a row",
            "Write"
        );
        Report("Numbered states, short decimals", new Shape());
        Report("Named states, every cell quoted", new Shape { IsNamed = true, IsQuoted = true });
        Report("Semicolons and decimal commas", new Shape { IsGerman = true });
        Report("17 digits, no number twice", new Shape { HasLongNumbers = true });
        Report("Named states, rows shuffled", new Shape { IsNamed = true, IsShuffled = true });
    }

    private static void Report(string title, Shape shape)
    {
        byte[] table = shape.Write();
        long before = GC.GetTotalMemory(forceFullCollection: true);
        ListedProblem problem = Read(table);
        long kept = GC.GetTotalMemory(forceFullCollection: true) - before;
        Measure.Require(
            problem is { TypeCount: TypeCount, StateCount: TypeCount * Actions },
            "the size of the problem"
        );
        Measure.Require(
            Math.Abs((problem.Rows.Costs.Sum() * Moves / ReadPlainly(table, shape)) - 1) < 1e-9,
            "the sum of the costs"
        );
        double[] seconds = Measure.Seconds(
            9,
            () => Read(table),
            () => ReadPlainly(table, shape),
            () => TableWriter.Write(problem, Stream.Null)
        );
        Measure.Row(
            title,
            $"{table.Length / 1e6:0}",
            $"{RowCount / seconds[0] / 1e6:0.0}",
            $"{RowCount / seconds[1] / 1e6:0.0}",
            $"{seconds[1] / seconds[0]:0.00}",
            kept / RowCount,
            $"{RowCount / seconds[2] / 1e6:0.0}"
        );
    }

    private static ListedProblem Read(byte[] table) =>
        (ListedProblem)
            Files.ReadProblem(new MemoryStream(table), new ReadContext("table.csv", Console.Error.WriteLine));

    /// <summary>Numbers the names and parses the doubles. It is told the layout, and neither checks nor groups the rows.</summary>
    private static double ReadPlainly(byte[] table, Shape shape)
    {
        using SepReader reader = new Sep(shape.Delimiter)
            .Reader(options => options with { Unescape = true, CultureInfo = shape.Culture })
            .From(new MemoryStream(table));
        var numbers = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        List<(int State, int Action, int Next, double Probability, double Cost)> rows = [];
        foreach (SepReader.Row row in reader)
        {
            rows.Add(
                (
                    NumberOf(row[0].Span),
                    NumberOf(row[1].Span),
                    NumberOf(row[2].Span),
                    row[3].Parse<double>(),
                    row[4].Parse<double>()
                )
            );
        }

        return rows.Sum(row => row.Cost);

        int NumberOf(ReadOnlySpan<char> name) =>
            numbers.TryGetValue(name, out int number) ? number : numbers[name] = numbers.Dictionary.Count;
    }

    private sealed record Shape
    {
        public bool IsNamed { get; init; }

        public bool IsQuoted { get; init; }

        public bool IsGerman { get; init; }

        public bool HasLongNumbers { get; init; }

        public bool IsShuffled { get; init; }

        public char Delimiter => IsGerman ? ';' : ',';

        public CultureInfo Culture => IsGerman ? CultureInfo.GetCultureInfo("de-DE") : CultureInfo.InvariantCulture;

        public byte[] Write()
        {
            var random = new Random(1);
            var lines = new string[RowCount];
            for (int state = 0; state < TypeCount * Actions; state++)
            {
                double[] weights = HasLongNumbers
                    ? [.. Enumerable.Range(0, Moves).Select(_ => random.NextDouble())]
                    : [1, 2, 4, 9];
                double cost = HasLongNumbers ? 100 * random.NextDouble() : random.Next(10_000) / 4.0;
                for (int move = 0; move < Moves; move++)
                {
                    lines[(state * Moves) + move] = Line(
                        NameOf(state / Actions),
                        $"action{state % Actions}",
                        NameOf(random.Next(TypeCount)),
                        (weights[move] / weights.Sum()).ToString(Culture),
                        cost.ToString(Culture)
                    );
                }
            }

            if (IsShuffled)
            {
                random.Shuffle(lines);
            }

            return Encoding.UTF8.GetBytes(
                Line("state", "action", "next", "probability", "cost") + string.Concat(lines)
            );
        }

        private string NameOf(int type) => IsNamed ? $"stock {type / 300} age {type % 300}" : $"{type}";

        private string Line(params string[] cells) =>
            string.Join(Delimiter, IsQuoted ? cells.Select(cell => $"\"{cell}\"") : cells) + "\r\n";
    }
}
