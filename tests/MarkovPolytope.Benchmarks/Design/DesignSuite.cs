using System.Diagnostics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Reference;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Design;

/// <summary>Proved designs beside the same outer loop around an integer program, and around the plain signature search.</summary>
internal sealed class DesignSuite : IBenchmarkSuite
{
    private const int MostPlainStates = 2_000_000;

    private static readonly TimeSpan PeerTimeLimit = TimeSpan.FromSeconds(30);

    public string Name => "design";

    /// <summary>The median time of a whole design on one thread, trees laid out and checked.</summary>
    public static double Seconds(AifvSource source, int treeCount, out AifvCode code, double tolerance = 0)
    {
        AifvCode? last = null;
        double seconds = Measure.Seconds(0.3, () =>
            last = AifvCode.Design(source, treeCount, new SolveOptions { AllowParallel = false, Tolerance = tolerance })
        )[0];
        code = last!;
        Require(code.IsOptimal || code.Gap <= tolerance, $"{code} is not proved");
        return seconds;
    }

    public static void WarmUp() =>
        Measure.Seconds(
            3,
            [.. KnownOptima.All.Large.Select(large => (Action)(() => AifvCode.Design(large.ToSource(), 4)))]
        );

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        WarmUp();
        foreach (int treeCount in (int[])[3, 5])
        {
            Header(
                $"m = {treeCount}, proved optimal, one thread",
                "Source",
                "n",
                "Design",
                "Integer program",
                "Ratio",
                "Plain search"
            );
            List<double> times = [],
                ratios = [];
            foreach (var large in KnownOptima.All.Large)
            {
                AifvSource source = large.ToSource();
                double ours = Seconds(source, treeCount, out AifvCode code);
                Require(Math.Abs(code.Cost - large.Cost[treeCount]) <= 1e-10, $"the cost for {large.Name}");
                var clock = Stopwatch.StartNew();
                var (integer, hasInteger) = Peer(code, (x, type) =>
                    IntegerProgram.Find(large.Weights, x, type, PeerTimeLimit - clock.Elapsed)
                );
                var (plain, hasPlain) = Peer(code, (x, type) =>
                    PlainSignatureSearch.Find(source.Probabilities, x, type, null, MostPlainStates)?.Shape
                );
                string atLeast = hasInteger ? "" : "> ";
                Row(
                    large.Name,
                    source.Count,
                    Time(ours),
                    atLeast + Time(integer),
                    $"{atLeast}{integer / ours:N0}",
                    hasPlain ? Time(plain) : "gives up"
                );
                times.Add(ours);
                ratios.Add(integer / ours);
            }

            Row("Median", "", Time(Median(times)), "", $"{Median(ratios):N0}", "");
        }
    }

    private static (double Seconds, bool HasFinished) Peer(AifvCode code, Func<double[], int, TreeShape?> findTree)
    {
        double? cost = null;
        double seconds = Once(() =>
            cost = new PeerProblem(code.Source.Probabilities, code.TreeCount, findTree).Solve()
        );
        Require(cost is null || Math.Abs(cost.Value - code.Cost) <= 1e-7, $"a peer found {cost} for {code}");
        return (seconds, cost is not null);
    }
}
