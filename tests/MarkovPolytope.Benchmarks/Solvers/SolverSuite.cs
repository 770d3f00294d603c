using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Reference;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Solvers;

/// <summary>The solvers on listed problems, beside a linear program for GLOP, and Ellipsoid on AIFV trees.</summary>
internal sealed class SolverSuite : IBenchmarkSuite
{
    public string Name => "solvers";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        Header("Listed states, solved by Auto", "Types × states", "Build", "Memory", "Solve", "GLOP", "Ratio");
        foreach (var (types, states) in ((int, int)[])[(3, 10_000), (3, 100_000), (3, 1_000_000), (1000, 10)])
        {
            ListedProblem? problem = null;
            long before = GC.GetTotalMemory(forceFullCollection: true);
            double build = Once(() => problem = RandomProblem(types, states));
            long memory = GC.GetTotalMemory(forceFullCollection: true) - before;
            double solve = Seconds(2, () => Solved(problem!))[0];
            double? peer = types * states <= 300_000 ? LinearProgram.Seconds(problem!, Solved(problem!).Cost) : null;
            Row(
                $"{types:N0} × {states:N0}",
                Time(build),
                $"{memory / 1e6:0.#} MB",
                Time(solve),
                peer is null ? "not run" : Time(peer.Value),
                $"{peer / solve:N0}"
            );
        }

        Header("Read from a file and solved", "Types × states", "YAML", "JSON");
        foreach (int states in (int[])[3_000, 30_000])
        {
            Action[] formats =
            [
                .. ((bool[])[false, true])
                    .Select(asJson => Files.Write(RandomProblem(3, states), asJson))
                    .Select(file =>
                        (Action)(
                            () => Solved(Files.ReadProblem(new MemoryStream(file), new ReadContext(null, _ => { })))
                        )
                    ),
            ];
            Row([$"3 × {states:N0}", .. Seconds(6, formats).Select(Time)]);
        }

        Header("A source read from CSV", "Rows", "Time");
        foreach (int rows in (int[])[10_000, 100_000, 1_000_000])
        {
            byte[] file = Encoding.UTF8.GetBytes(
                string.Concat(
                    Enumerable
                        .Range(1, rows)
                        .Select(rank => $"word{rank};{(rank % 20 == 0 ? 10_000_000 / rank : 0)},0\n")
                )
            );
            Row(
                $"{rows:N0}",
                Time(
                    Seconds(3, () => Files.ReadSource(new MemoryStream(file), new ReadContext("words.csv", _ => { })))[
                        0
                    ]
                )
            );
        }

        Header("AIFV-3 for 256 symbols", "Source", "Auto", "Ellipsoid", "Ellipsoid's steps");
        foreach (var large in KnownOptima.All.Large.Where(large => large.Weights.Length == 256))
        {
            var problem = new AifvProblem(large.ToSource(), 3);
            double[] times = Seconds(1, () => Solved(problem), () => Solved(problem, SolveMethod.Ellipsoid));
            MarkovSolution solution = Solved(problem, SolveMethod.Ellipsoid);
            Require(Math.Abs(solution.Cost - large.Cost[3]) <= 1e-10, $"Ellipsoid's cost for {large.Name}");
            Row(large.Name, Time(times[0]), Time(times[1]), solution.Steps.Count);
        }
    }

    private static MarkovSolution Solved(MarkovProblem problem, SolveMethod method = SolveMethod.Auto)
    {
        MarkovSolution solution = ChainSolver.Solve(problem, new SolveOptions { Method = method });
        Require(solution.IsOptimal, $"{problem} is not proved");
        return solution;
    }

    /// <summary>Each state moves to the next type and to two others, with probabilities in thousandths.</summary>
    private static ListedProblem RandomProblem(int typeCount, int stateCount)
    {
        var random = new Random(1);
        var builder = new ListedProblemBuilder(typeCount);
        var row = new double[typeCount];
        for (int state = 0; state < typeCount * stateCount; state++)
        {
            int type = state % typeCount,
                first = random.Next(1, 500),
                second = random.Next(1, 500),
                skip = random.Next(1, typeCount - 1);
            Array.Clear(row);
            row[(type + 1) % typeCount] = first / 1000.0;
            row[(type + 1 + skip) % typeCount] = second / 1000.0;
            row[(type + 1 + random.Next(skip + 1, typeCount)) % typeCount] = (1000 - first - second) / 1000.0;
            builder.AddState(type, random.Next(1_000_000) / 1000.0, row, null);
        }

        return builder.Build();
    }
}
