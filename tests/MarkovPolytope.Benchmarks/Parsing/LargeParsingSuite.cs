using System.Diagnostics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Formats;
using MarkovPolytope.Parsing;
using MarkovPolytope.Reference;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Parsing;

/// <summary>Proved parsing codes of 65,536 words, each designed once.</summary>
internal sealed class LargeParsingSuite : IBenchmarkSuite
{
    private const int WordCount = 65_536;

    public string Name => "parsing-large";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        ParsingSuite.WarmUp();
        Header(
            "65,536 words",
            "Source",
            "Symbols",
            "Mean parse",
            "Steps",
            "Design",
            "Without the empty word",
            "YAML file"
        );
        foreach (
            var (name, source) in KnownOptima
                .All.Large.Select(large => (large.Name, large.ToSource()))
                .Concat(Awkward())
        )
        {
            var (code, seconds) = Design(source, ParsingForm.Aivf);
            Row(
                name,
                source.Count,
                $"{code.ParseLength:0.000000}",
                code.Steps.Count,
                seconds,
                Design(source, ParsingForm.NoEmptyWord).Time,
                $"{Files.Write(code, asJson: false).Length / 1e3:0} kB"
            );
        }

        Console.WriteLine($"\nPeak memory of the process: {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:0} MB");
    }

    /// <summary>Ties and sudden falls in weight, which make for wide searches.</summary>
    private static IEnumerable<(string Name, AifvSource Source)> Awkward()
    {
        var random = new Random(1);
        return
        [
            Of("equal", _ => 1),
            Of("nearly equal", _ => random.Next(3_900, 4_100)),
            Of("halving", rank => Math.Pow(0.5, rank)),
            Of("four common", rank => rank < 4 ? 1e6 : 1),
            Of("two common", rank => rank < 2 ? 1_500 : 1),
            Of("two levels", rank => rank < 200 ? 1e4 : 1),
            Of("steps", rank => Math.Pow(1e-3, rank / 32)),
            Of("wild", _ => Math.Exp(200 * random.NextDouble())),
        ];

        static (string, AifvSource) Of(string name, Func<int, double> weight) =>
            (name, KnownOptima.SourceOf(Enumerable.Range(0, 256).Select(weight)));
    }

    private static (ParsingCode Code, string Time) Design(AifvSource source, ParsingForm form)
    {
        // Gives the last design's memory back, so that the peak is that of one design.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        ParsingCode? code = null;
        double seconds = Once(() => code = ParsingCode.Design(source, WordCount, form));
        return (code!, $"{seconds:0.00} s{(code!.IsOptimal ? "" : $", gap {code.Gap:0.0e0}")}");
    }
}
