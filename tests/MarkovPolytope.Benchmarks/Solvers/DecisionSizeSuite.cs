using System.Diagnostics;
using MarkovPolytope.Chains;
using MarkovPolytope.Reference;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Solvers;

/// <summary>How time and memory grow up to a million types, and how the other models of the tests fare at a middling size.</summary>
internal sealed class DecisionSizeSuite : IBenchmarkSuite
{
    private const int MiddlingCount = 20_000;
    private const double MostSeconds = 20;

    public string Name => "decision-sizes";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        Header(
            "Solved and proved",
            "Shape",
            "100,000 types",
            "Memory",
            "1,000,000 types",
            "Memory",
            "Growth of time",
            "Of memory"
        );
        foreach (string shape in (string[])["forest", "queue", "inventory", "cycle", "random"])
        {
            Solve(shape, 10_000);
            var (small, large) = (Solve(shape, 100_000), Solve(shape, 1_000_000));
            Row(
                shape,
                Time(small.Seconds),
                $"{small.Bytes / 1e6:0} MB",
                Time(large.Seconds),
                $"{large.Bytes / 1e6:0} MB",
                $"{large.Seconds / small.Seconds:0.0}",
                $"{large.Bytes / small.Bytes:0.0}"
            );
        }

        Console.WriteLine(
            $"\nMemory is the problem, and all that the solve allocates. The process's peak, building included, was {Process.GetCurrentProcess().PeakWorkingSet64 / 1e9:0.0} GB."
        );
        Header($"Other models, of about {MiddlingCount:N0} types", "Shape", "Outcome", "Steps", "Time");
        Survey([.. AwkwardModels.Shapes, .. OperationsModels.Shapes, .. GameModels.Shapes], fromMiddle: false);
        Survey([.. AwkwardModels.SplitShapes, .. GameModels.SplitShapes], fromMiddle: true);
    }

    private static (double Seconds, double Bytes) Solve(string shape, int typeCount)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        ListedProblem problem = DecisionModels.Shapes[shape](typeCount);
        long held = GC.GetTotalMemory(forceFullCollection: true) - before,
            allocated = GC.GetTotalAllocatedBytes();
        double seconds = Once(() => DecisionSuite.Proved(problem));
        return (seconds, held + GC.GetTotalAllocatedBytes() - allocated);
    }

    private static void Survey(KeyValuePair<string, Func<int, ListedProblem>>[] shapes, bool fromMiddle)
    {
        foreach (var (shape, make) in shapes)
        {
            ListedProblem problem = make(MiddlingCount);
            var options = new SolveOptions
            {
                Start = fromMiddle ? problem.TypeCount / 2 : null,
                TimeLimit = TimeSpan.FromSeconds(MostSeconds),
            };
            MarkovSolution solution = null!;
            double seconds = Once(() => solution = ChainSolver.Solve(problem, options));
            Row(shape, solution.Outcome, solution.Steps.Count, Time(seconds));
        }
    }
}
