using MarkovPolytope.Chains;
using MarkovPolytope.Reference;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Solvers;

/// <summary>Decision problems of 100,000 states, beside the quickest of several plain solvers in SciPy.</summary>
internal sealed class DecisionSuite : IBenchmarkSuite
{
    private const int StateCount = 100_000;

    // Long-run means from SciPy, or from symmetry. The other answers are checked by the peer that finishes.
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
        Compare("Shapes that the solver was tuned on", DecisionModels.Shapes);
        Compare("Shapes that it was not tuned on", FreshModels.Shapes);
    }

    private static void Compare(string title, Dictionary<string, Func<int, ListedProblem>> shapes)
    {
        Header(title, "Shape", "Discount", "Optimum", "Auto", "One thread", "Quickest peer", "Its time", "Ratio");
        List<double> ratios = [];
        foreach (var (shape, make) in shapes)
        {
            Proved(make(StateCount / 10));
            ListedProblem problem = make(StateCount);
            foreach (double? discount in (double?[])[null, 0.95, 0.999])
            {
                var options = new SolveOptions { Discount = discount };
                var (cost, costOnOne, question) = (0.0, 0.0, discount is null ? "mean" : $"{discount}");
                double all = SciPyPeer.Least(() => cost = Proved(problem, options).Cost),
                    one = SciPyPeer.Least(() =>
                        costOnOne = Proved(problem, options with { AllowParallel = false }).Cost
                    );
                Require(cost == costOnOne, $"the cost of {shape} on one thread");
                Require(
                    discount is not null || Math.Abs((Optima.GetValueOrDefault(shape, cost) / cost) - 1) < 1e-7,
                    $"the cost of {shape}"
                );
                object[] ours = [shape, question, $"{cost:G12}", Time(all), Time(one)];
                if (SciPyPeer.Quickest(problem.Rows, question, cost) is var (method, seconds))
                {
                    ratios.Add(seconds / all);
                    Row([.. ours, method, Time(seconds), $"{seconds / all:0.0}"]);
                }
                else
                {
                    Row([.. ours, "none finishes", $"over {SciPyPeer.MostSeconds} s", ""]);
                }
            }
        }

        Console.WriteLine(
            $"\nWhere a peer finishes, the median ratio is {Median(ratios):0.0} and the least {ratios.Min():0.0}."
        );
    }
}
