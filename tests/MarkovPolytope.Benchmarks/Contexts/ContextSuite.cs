using MarkovPolytope.Aifv;
using MarkovPolytope.Contexts;
using MarkovPolytope.Reference;

namespace MarkovPolytope.Benchmarks;

/// <summary>Context codes for small sources and for the corpus, beside a Huffman code for each context and a code without memory.</summary>
internal sealed class ContextSuite : IBenchmarkSuite
{
    public string Name => "contexts";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        Measure.Header("8 symbols in 64 contexts: ten seeded sources", "Trees", "Median", "Slowest");
        ContextSource[] sources =
        [
            .. Enumerable
                .Range(0, 10)
                .Select(seed =>
                    ContextSource.FromBytes(
                        ContextChains.Sample(new Random(seed), 8, 200_000),
                        new()
                        {
                            Order = 2,
                            ContextCount = 64,
                            AllPairs = true,
                        }
                    )
                ),
        ];
        foreach (int treeCount in new[] { 2, 3, 4 })
        {
            double[] times = Array.ConvertAll(sources, source =>
                Measure.Once(() =>
                    Measure.Require(
                        ContextCode.Design(new(source, treeCount)) is { IsOptimal: true, Contexts.Count: 64 },
                        "a proof"
                    )
                )
            );
            Measure.Row(treeCount, Measure.Time(Measure.Median(times)), Measure.Time(times.Max()));
        }

        ShowFiles("Order 1, three trees; bits a byte", corpus, new());
        ShowFiles("Order 2 in 64 contexts, three trees; bits a byte", corpus, new() { Order = 2, ContextCount = 64 });
    }

    private static void ShowFiles(string title, IReadOnlyList<FileInfo> corpus, ContextOptions options)
    {
        Measure.Header(
            title,
            "File",
            "Contexts",
            "AIFV-3",
            "Huffman's",
            "Cost",
            "On the file",
            "Entropy",
            "Gap",
            "Design"
        );
        foreach (FileInfo file in corpus)
        {
            byte[] sample = File.ReadAllBytes(file.FullName);
            ContextCode code = null!;
            double seconds = Measure.Once(() =>
                code = ContextCode.Design(new(ContextSource.FromBytes(sample, options)))
            );
            var sent = (ContextEncoded)code.EncodeBytes(sample);
            Measure.Require(sent.DecodeBytes().AsSpan().SequenceEqual(sample), "a round trip");
            Measure.Row(
                file.Name,
                code.Contexts.Count,
                $"{AifvCode.Design(code.Source).Cost:F4}",
                $"{code.HuffmanCost:F4}",
                $"{code.Cost:F4}",
                $"{(double)sent.BitCount / sample.Length:F4}",
                $"{code.Entropy:F4}",
                code.IsOptimal ? "proved" : $"{100 * code.Gap / code.Cost:G2}%",
                Measure.Time(seconds)
            );
        }
    }
}
