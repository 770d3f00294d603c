using System.Diagnostics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Reference;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Design;

/// <summary>How the time of a design grows with the trees and with the symbols.</summary>
internal sealed class GrowthSuite : IBenchmarkSuite
{
    public string Name => "growth";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        DesignSuite.WarmUp();
        AifvSource[] sources = [.. KnownOptima.All.Large.Select(large => large.ToSource())];
        Header($"Growth in m, over the {sources.Length} sources, one thread", "m", "Median", "Slowest");
        foreach (
            var (treeCount, tolerance) in Enumerable.Range(2, 7).Select(treeCount => (treeCount, 0.0)).Append((3, 1e-3))
        )
        {
            double[] times =
            [
                .. sources
                    .Where(source => tolerance == 0 || source.Count == 256)
                    .Select(source => DesignSuite.Seconds(source, treeCount, out _, tolerance)),
            ];
            Row(
                tolerance > 0 ? $"{treeCount}, within {tolerance}, n = 256" : treeCount,
                Time(Median(times)),
                Time(times.Max())
            );
        }

        Header(
            "Growth in n, with the defaults. A gap in brackets is not closed.",
            "Source",
            "n",
            "m = 2",
            "m = 3",
            "m = 4",
            "m = 8"
        );
        foreach (var (name, source) in LargeAlphabets(corpus))
        {
            Row([
                name,
                $"{source.Count:N0}",
                .. ((int[])[2, 3, 4, 8]).Select(treeCount => Describe(source, treeCount)),
            ]);
        }

        Console.WriteLine($"\nPeak memory of this process: {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:0} MB");
    }

    private static IEnumerable<(string Name, AifvSource Source)> LargeAlphabets(IReadOnlyList<FileInfo> corpus)
    {
        foreach (int count in (int[])[256, 1024, 4096, 16_384, 65_536])
        {
            yield return (
                "Zipf",
                KnownOptima.SourceOf(Enumerable.Range(1, count).Select(rank => 1_000_000_000_000L / rank))
            );
        }

        foreach (int count in (int[])[4096, 65_536])
        {
            yield return (
                "Laplace",
                KnownOptima.SourceOf(
                    Enumerable
                        .Range(0, count)
                        .Select(value => (long)(1e12 * Math.Exp(-24.0 * Math.Abs(value - (count / 2)) / count)))
                )
            );
        }

        foreach (FileInfo file in corpus.Where(file => file.Name is "alice29.txt" or "book1"))
        {
            string text = File.ReadAllText(file.FullName).ToUpperInvariant();
            string[] words = text.Split(
                [.. text.Distinct().Where(character => !char.IsAsciiLetter(character))],
                StringSplitOptions.RemoveEmptyEntries
            );
            yield return (
                $"words of {file.Name}",
                KnownOptima.SourceOf(words.CountBy(word => word).Select(word => (long)word.Value))
            );
        }
    }

    private static string Describe(AifvSource source, int treeCount)
    {
        AifvCode? code = null;
        double seconds = Once(() => code = AifvCode.Design(source, treeCount));
        Require(code!.Cost <= code.HuffmanCost + 1e-12, $"{code} is worse than Huffman's");
        return Time(seconds) + (code.IsOptimal ? "" : $" ({code.Gap:0e0})");
    }
}
