using MarkovPolytope.Aifv;
using MarkovPolytope.Parsing;
using MarkovPolytope.Reference;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Parsing;

/// <summary>Proved parsing codes of 4,096 words beside the same outer loop around the plain dynamic program.</summary>
internal sealed class ParsingSuite : IBenchmarkSuite
{
    public string Name => "parsing";

    public static void WarmUp() =>
        Seconds(
            2,
            [.. KnownOptima.All.Large.Select(large => (Action)(() => ParsingCode.Design(large.ToSource(), 512)))]
        );

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        WarmUp();
        Header("4,096 words", "Source", "Symbols", "Mean parse", "Steps", "Design", "Plain steps", "Plain", "Ratio");
        var ratios = new List<double>();
        foreach (KnownOptima.LargeSource large in KnownOptima.All.Large)
        {
            AifvSource source = large.ToSource();
            var (code, plain) = (default(ParsingCode), default(MarkovSolution));
            double seconds = Seconds(0.4, () => code = ParsingCode.Design(source))[0],
                plainSeconds = Once(() =>
                    plain = ChainSolver.Solve(new PlainParsingProgram(new ParsingProblem(source)))
                );
            Require(
                code!.IsOptimal && Math.Abs((plain!.Reward / code.ParseLength) - 1) < 1e-11,
                $"{code} is not the best"
            );
            ratios.Add(plainSeconds / seconds);
            Row(
                large.Name,
                source.Count,
                $"{code.ParseLength:0.000000}",
                code.Steps.Count,
                Time(seconds),
                plain!.Steps.Count,
                Time(plainSeconds),
                $"{ratios[^1]:0}"
            );
        }

        Console.WriteLine($"\nMedian ratio: {Median(ratios):0}");
    }
}
