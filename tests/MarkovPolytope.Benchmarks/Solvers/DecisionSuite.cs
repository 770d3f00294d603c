using System.Diagnostics;
using System.Globalization;
using MarkovPolytope.Chains;
using MarkovPolytope.Reference;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Solvers;

/// <summary>Nine classic decision problems of 100,000 types, beside the quickest of four plain solvers in SciPy.</summary>
internal sealed class DecisionSuite : IBenchmarkSuite
{
    private const int TypeCount = 100_000;
    private const double PeerSeconds = 7;

    // From SciPy, or from symmetry. Grid and trap have none, since no peer finishes them.
    private static readonly Dictionary<string, double> Optima = new()
    {
        ["forest"] = -0.473684210526,
        ["queue"] = 7.92395579697,
        ["tandem"] = 13.16451265,
        ["inventory"] = 27.362004,
        ["random"] = 184.919511668,
        ["cycle"] = 40.46338057,
        ["sticky"] = 49_999.5,
    };

    public string Name => "decisions";

    public static MarkovSolution Proved(ListedProblem problem, SolveOptions? options = null)
    {
        MarkovSolution solution = ChainSolver.Solve(problem, options);
        Require(solution.IsOptimal, $"{problem} is not proved");
        return solution;
    }

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        Header(
            $"{TypeCount:N0} types",
            "Shape",
            "Optimum",
            "Auto",
            "One thread",
            "Quickest peer",
            "Its time",
            "Ratio",
            "One thread's"
        );
        List<(double All, double One)> ratios = [];
        foreach (var (shape, make) in DecisionModels.Shapes)
        {
            Proved(make(TypeCount / 10));
            ListedProblem problem = make(TypeCount);
            double cost = 0,
                all = Least(() => cost = Proved(problem).Cost),
                one = Least(() => Proved(problem, new SolveOptions { AllowParallel = false }));
            Require(Math.Abs((Optima.GetValueOrDefault(shape, cost) / cost) - 1) < 1e-7, $"the cost of {shape}");
            object[] ours = [shape, $"{cost:G12}", Time(all), Time(one)];
            if (QuickestPeer(problem, cost) is var (method, seconds))
            {
                ratios.Add((seconds / all, seconds / one));
                Row([.. ours, method, Time(seconds), $"{seconds / all:0.0}", $"{seconds / one:0.0}"]);
            }
            else
            {
                Row([.. ours, "none finishes", $"over {PeerSeconds} s", "", ""]);
            }
        }

        Row(
            "Median",
            "",
            "",
            "",
            "",
            "",
            $"{Median(ratios.Select(ratio => ratio.All)):0.0}",
            $"{Median(ratios.Select(ratio => ratio.One)):0.0}"
        );
    }

    /// <summary>As for the peers: the best of three runs, or one run if that takes long.</summary>
    private static double Least(Action solve)
    {
        double Run()
        {
            GC.Collect();
            return Once(solve);
        }

        double first = Run();
        return first < 1.5 ? Math.Min(first, Math.Min(Run(), Run())) : first;
    }

    private static (string Method, double Seconds)? QuickestPeer(ListedProblem problem, double optimum)
    {
        string path = Path.GetTempFileName();
        try
        {
            Write(problem.Rows, path);
            string script = Path.Combine(AppContext.BaseDirectory, "Solvers", "decision_peers.py");
            using Process python = Process.Start(
                new ProcessStartInfo(Python, [script, path, $"{optimum:R}", $"{PeerSeconds}"])
                {
                    RedirectStandardOutput = true,
                }
            )!;
            string output = python.StandardOutput.ReadToEnd();
            python.WaitForExit();
            return python.ExitCode != 0
                    ? throw new InvalidOperationException(
                        $"The peer failed. It needs SciPy 1.10 or later in {Python}; the variable PYTHON can name another."
                    )
                : output.Split('\t') is [string method, string seconds]
                    ? (method, double.Parse(seconds, CultureInfo.InvariantCulture))
                : null;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void Write(StateRows rows, string path)
    {
        using var file = new BinaryWriter(File.Create(path));
        Array.ForEach<int>(
            [rows.TypeCount, rows.Count, rows.EntryCount, .. rows.FirstRows, .. rows.Starts, .. rows.Targets],
            file.Write
        );
        Array.ForEach<double>([.. rows.Costs, .. rows.Probabilities], file.Write);
    }
}
