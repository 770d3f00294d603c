using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Reference.RandomInputs;

namespace MarkovPolytope.Tests.Solvers;

public class SolverTests
{
    public static TheoryData<SolveMethod> Methods => [.. Enum.GetValues<SolveMethod>()];

    [Theory]
    [MemberData(nameof(Seeds), 12, MemberType = typeof(RandomInputs))]
    public void Every_method_agrees_with_exact_enumeration(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 25; trial++)
        {
            PlainState[][] states = States(random, random.Next(1, 5), dense: trial % 4 == 0);
            Fraction[] best = ExactReference.BestByEnumeration(states);
            bool isEven = Array.TrueForAll(best, cost => ExactReference.Agree(cost, best[0]));
            MarkovProblem listed = ProblemOf(states),
                scripted = AsOracle(ProblemOf(states), 1e4);
            foreach (
                SolveMethod method in Enum.GetValues<SolveMethod>()
                    .Where(method => method != SolveMethod.BinarySearch || states.Length == 2)
            )
            {
                foreach (
                    var (problem, exact) in new[] { (listed, false), (listed, true), (scripted, false) }.Take(
                        method == SolveMethod.Exhaustive ? 2 : 3
                    )
                )
                {
                    MarkovSolution Solve() =>
                        ChainSolver.Solve(problem, new SolveOptions { Method = method, Exact = exact });
                    if (!isEven)
                    {
                        Expect.Error("CostDependsOnStart", () => Solve());
                        continue;
                    }

                    MarkovSolution solution = Solve();
                    string context =
                        $"trial {trial}, {method}, {problem}, gap {solution.Gap}: {string.Join(' ', solution.Notes)}";
                    Assert.True(
                        Math.Abs(best[0].ToDouble() - solution.Cost) < 1e-12
                            && solution.IsOptimal
                            && solution.Notes.All(note =>
                                method is SolveMethod.Ellipsoid or SolveMethod.BinarySearch
                                && note.Contains("does not depend on", StringComparison.Ordinal)
                            ),
                        context
                    );
                    Assert.True(ExactReference.Agree(best[0], solution.ExactCost!.Value), context);
                    Assert.Equal(solution.LowerBound, Polytope.PointAt(listed, solution.Point.X).Y, 1e-10);
                    Assert.All(solution.Steps, step =>
                        Assert.InRange(solution.Cost, step.LowerBound - 1e-10, step.UpperBound + 1e-10)
                    );
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Two_states_that_swap_cost_their_mean(SolveMethod method) =>
        Assert.Equal(
            1,
            ChainSolver.Solve(ProblemOf([State(0, 0, 1)], [State(2, 1, 0)]), new SolveOptions { Method = method }).Cost
        );

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_exact_solve_tells_apart_chains_that_differ_by_1e_minus_30(SolveMethod method)
    {
        var tiny = new Fraction(1, BigInteger.Pow(10, 30));
        MarkovSolution solution = ChainSolver.Solve(
            ProblemOf([State(1, 1, 1), State(1 - (2 * tiny), 1, 1), State(1 - tiny, 1, 1)], [State(3, 1, 1)]),
            new SolveOptions { Method = method, Exact = true }
        );
        Assert.Equal(
            (2 - tiny, "1", 0.0, true),
            (solution.ExactCost, solution.States[0].Name, solution.Gap, solution.IsOptimal)
        );
    }

    [Fact]
    public void Prune_is_needed_at_a_highest_point_that_is_no_intersection()
    {
        // At x = −2 type 0 has two lowest states, of height 1. The first listed leads to type 1, whose envelope is at 11.
        ListedProblem problem = ProblemOf([State(2, 1, 1), State(1, 1, 0)], [State(9, 1, 0)]);
        var run = new PolytopeRun(problem, new Terms(problem, new(), null, null), new(), new(), new SolveLog(1, null));
        var query = new OracleQuery<double>([0, -2]);
        OracleAnswer<double>[] lowest = run.Ask(query);

        Assert.Equal([1, 11], lowest.Select(answer => answer.Height));
        Assert.Equal(
            "13/3",
            MarkovChain.Measure(problem, [.. lowest.Select(answer => answer.State!)]).ExactCost.ToString()
        );
        Assert.Equal("1", MarkovChain.Measure(problem, Prune.ChainAt(run, query, lowest, 1)!).ExactCost.ToString());
    }

    [Fact]
    public void A_problem_whose_best_cost_depends_on_the_start_names_the_types()
    {
        ListedProblem problem = ProblemOf(
            [State(5, 0, 1, 0), State(5, 0, 0, 1)],
            [State(3, 0, 1, 0)],
            [State(1, 0, 0, 1)]
        );
        Expect.Error("CostDependsOnStart", () => ChainSolver.Solve(problem), "1 from type 0, type 2; 3 from type 1");
    }

    [Fact]
    public void Slow_mixing_is_settled_in_exact_arithmetic()
    {
        const long Rare = 1_000_000_000_000;
        MarkovSolution solution = ChainSolver.Solve(
            ProblemOf(
                [State(new Fraction(1, 3), 0, 1, 0, 0)],
                [State(0, Rare - 1, 0, 1, 0)],
                [State(new Fraction(1, 7), 0, 0, 0, 1)],
                [State(1, 3, 0, Rare - 3, 0)]
            )
        );
        Assert.Equal(("15/56", true), (solution.ExactCost.ToString(), solution.IsOptimal));
    }

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Iterative)]
    public void Iteration_that_is_stuck_on_the_domains_surface_is_finished_by_cuts(SolveMethod method)
    {
        // Each box has the top near one corner, and the iteration starts from the opposite one.
        int finishedByCuts = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            PlainState[][] states =
            [
                .. States(new Random(seed), 3, dense: false)
                    .Select(choices => choices.Select(WithReturnToTypeZero).ToArray()),
            ];
            Fraction[] best = ExactReference.BestByEnumeration(states);
            double[] top = [0, .. ChainSolver.Solve(ProblemOf(states)).Point.X];
            var confined = new ConfinedProblem(
                ProblemOf(states),
                new Box([0, top[1] - 0.01, top[2] - 30], [0, top[1] + 30, top[2] + 0.01])
            );
            MarkovSolution solution = ChainSolver.Solve(confined, new SolveOptions { Method = method });
            Assert.True(
                solution.IsOptimal && ExactReference.Agree(best[0], solution.ExactCost!.Value),
                $"seed {seed}: {string.Join(' ', solution.Notes)}"
            );
            finishedByCuts += solution.Notes.Any(note => note.Contains("Ellipsoid cuts", StringComparison.Ordinal))
                ? 1
                : 0;
        }

        Assert.Equal(method == SolveMethod.Iterative, finishedByCuts > 0);

        static PlainState WithReturnToTypeZero(PlainState state) =>
            state with
            {
                Transitions = [.. state.Transitions.Select((q, target) => ((9 * q) + (target == 0 ? 1 : 0)) / 10)],
            };
    }

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Ellipsoid)]
    public void A_forest_of_ten_ages_earns_the_published_reward(SolveMethod method)
    {
        // The MDP toolbox's example: wait and risk a fire, or cut.
        PlainState Wait(int age) =>
            State(
                age == 9 ? -4 : 0,
                [
                    .. Enumerable
                        .Range(0, 10)
                        .Select(next =>
                            next == 0 ? 1L
                            : next == Math.Min(9, age + 1) ? 9
                            : 0
                        ),
                ]
            );
        PlainState Cut(int age) =>
            State(
                age == 0 ? 0
                    : age == 9 ? -2
                    : -1,
                [1, .. new long[9]]
            );
        MarkovSolution solution = ChainSolver.Solve(
            ProblemOf([.. Enumerable.Range(0, 10).Select(age => new[] { Wait(age), Cut(age) })]),
            new SolveOptions { Method = method }
        );
        Assert.Equal(1.549681956, solution.Reward, 1e-9);
        Assert.True(solution.IsOptimal);
    }

    [Fact]
    public void A_method_says_what_it_lacks()
    {
        ListedProblem wide = ProblemOf([
            .. Enumerable.Range(0, 3).Select(_ => Enumerable.Repeat(State(0, 1, 1, 1), 200).ToArray()),
        ]);
        MarkovSolution Solve(MarkovProblem problem, SolveMethod method, bool exact = false) =>
            ChainSolver.Solve(problem, new SolveOptions { Method = method, Exact = exact });
        Expect.Error("MethodNotApplicable", () => Solve(wide, SolveMethod.BinarySearch), "2 types");
        Expect.Error("ProblemTooLarge", () => Solve(wide, SolveMethod.Exhaustive), "1,000,000 chains");
        Expect.Error("MethodNotApplicable", () => Solve(AsOracle(wide, null), SolveMethod.Exhaustive), "oracle");
        Expect.Error("BoundRequired", () => Solve(AsOracle(wide, null), SolveMethod.Ellipsoid), "-Bound");
        Expect.Error("ExactNotSupported", () => Solve(AsOracle(wide, null), SolveMethod.Auto, exact: true));
    }

    [Fact]
    public void Ellipsoid_claims_no_optimum_when_its_box_misses_the_top()
    {
        // The last state of each type is optimal, at a cost of 1 + 19/101, and is the lowest only where x is far outside the box.
        ListedProblem problem = ProblemOf([State(0, 1, 1), State(1, 99, 1)], [State(10, 1, 9), State(20, 1, 0)]);
        MarkovSolution solution = ChainSolver.Solve(
            AsOracle(problem, 1),
            new SolveOptions { Method = SolveMethod.Ellipsoid }
        );
        Assert.False(solution.IsOptimal);
        Assert.InRange(120.0 / 101, solution.LowerBound, solution.Cost);
        Assert.Contains("box", Assert.Single(solution.Notes), StringComparison.Ordinal);
    }

    private static OracleProblem AsOracle(ListedProblem problem, double? bound) =>
        new(problem.TypeCount, new PlainOracle(problem))
        {
            Bound = bound is { } radius ? (-radius, radius) : null,
            GuessesBox = false,
        };

    private sealed class PlainOracle(ListedProblem problem) : IStateOracle<double>
    {
        public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) =>
            [
                .. Enumerable
                    .Range(0, problem.TypeCount)
                    .Select(type =>
                        query.AnswerWith(
                            problem
                                .GetStates(type)
                                .Where(state => state.Targets.All(query.Allows))
                                .MinBy(state => state.HeightAt(query.X))
                        )
                    ),
            ];
    }

    /// <summary>Listed states behind an oracle that, like the AIFV one, is asked only within a box.</summary>
    private sealed class ConfinedProblem(ListedProblem listed, Box domain) : MarkovProblem(listed.TypeNames)
    {
        internal override Box Domain => domain;

        internal override bool SupportsExact => false;

        internal override double[] StartingPoint => [0, domain.Upper[1], domain.Lower[2]];

        internal override IStateOracle<double> CreateOracle(SearchLimits limits) => listed.CreateOracle(limits);
    }
}
