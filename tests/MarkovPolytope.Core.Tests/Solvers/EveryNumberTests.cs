using System.Numerics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Reference.DefinedAnswers;
using static MarkovPolytope.Reference.RandomInputs;

namespace MarkovPolytope.Tests.Solvers;

/// <summary>Not the optimum alone, but each number of a result, against exact arithmetic.</summary>
public class EveryNumberTests
{
    // What the reference's own discount lets through.
    private const double Dust = 1e-40;

    public static TheoryData<string> Kinds => ["sparse", "wide costs", .. HardFamilies.Names];

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Kinds))]
    public void Every_method_gives_the_numbers_of_the_definition(string kind)
    {
        for (int seed = 0; seed < Trials.Count(kind == "tied" ? 10 : 4); seed++)
        {
            var random = new Random(seed);
            ListedProblem problem = Make(
                kind,
                random,
                kind is "sparse" or "wide costs" ? random.Next(2, 5) : random.Next(3, 5)
            );
            var (states, start) = (Plain(problem), random.Next(problem.TypeCount));
            foreach (double? discount in (double?[])[null, 0.9])
            {
                var reference = new Reference(states, discount);
                Fraction best = Policies(states).Min(policy => reference.Answers(Chain(states, policy))[start]);
                foreach (SolveOptions options in Variants(new() { Start = start, Discount = discount }, states.Length))
                {
                    reference.Check(
                        ChainSolver.Solve(problem, options),
                        best,
                        options,
                        $"{kind}, seed {seed}, {options}, large {options.TreatsAsLarge}"
                    );
                }
            }
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("queue", null)]
    [InlineData("forest", 0.95)]
    [InlineData("cycle", null)]
    [InlineData("ruin", null)]
    public void A_large_problem_has_the_numbers_that_it_has_in_fractions(string shape, double? discount)
    {
        ListedProblem problem = DecisionModels
            .Shapes.Concat(GameModels.SplitShapes)
            .Single(pair => pair.Key == shape)
            .Value(90);
        var options = new SolveOptions { Start = 40, Discount = discount };
        foreach (
            MarkovSolution solution in (MarkovSolution[])
                [ChainSolver.Solve(problem, options), ChainSolver.Solve(problem, options with { Tolerance = 3 })]
        )
        {
            MarkovChain exact = MarkovChain.Measure(
                problem,
                solution.States,
                new MeasureOptions
                {
                    Start = 40,
                    Discount = discount,
                    Exact = true,
                }
            );
            double size = exact.Policy.Max(row => Math.Abs(row.Value)) + Math.Abs(exact.Cost);
            Expect.Close(
                [exact.Cost, .. exact.Policy.Select(row => row.Value)],
                [solution.Cost, .. solution.Policy.Select(row => row.Value)],
                1e-12 * size
            );
            Expect.Close(exact.StationaryDistribution, solution.StationaryDistribution, 1e-13);
            Assert.Equal(exact.Actions.Select(row => row.Regret), solution.Actions.Select(row => row.Regret), (a, b) =>
                a == b || Math.Abs(a - b) <= 1e-12 * size
            );
            Assert.True(!solution.IsOptimal || solution.Actions.All(row => row.Regret >= 0));
        }
    }

    [Theory]
    [MemberData(nameof(SolverTests.Methods), MemberType = typeof(SolverTests))]
    public void A_state_that_is_never_visited_has_its_value_and_its_best_action(SolveMethod method)
    {
        MarkovSolution solution = ChainSolver.Solve(
            ProblemOf([State(1, 1, 0)], [State(500, 1, 0), State(100, 1, 0), State(300, 1, 0)]),
            new() { Method = method }
        );
        Assert.Equal([0, 99], solution.Policy.Select(row => row.Value));
        Assert.Equal([0, 400, 0, 200], solution.Actions.Select(row => row.Regret));
    }

    [Fact]
    public void A_tolerance_does_not_cut_short_the_values_of_a_chain_without_choices()
    {
        ListedProblem ring = ModelBuilder.Of(100, (model, s) => model.Add(s, s % 2, ((s + 1) % 100, 1)));
        MarkovSolution solution = ChainSolver.Solve(ring, new() { Discount = 0.5, Tolerance = 1.5 });
        Expect.Close([2.0 / 3, 4.0 / 3], solution.Policy.Take(2).Select(row => row.Value), 1e-14);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_small_discounted_value_keeps_its_digits_beside_a_huge_one(bool asLarge)
    {
        ListedProblem problem = ProblemOf([State(BigInteger.Pow(10, 15), 0, 1)], [State(new Fraction(1, 1_000), 0, 1)]);
        Assert.Equal(
            0.01,
            ChainSolver.Solve(problem, new() { Discount = 0.9, TreatsAsLarge = asLarge }).Policy[1].Value,
            1e-15
        );
    }

    [Fact]
    public void A_policy_from_another_problem_is_matched_by_names_or_refused()
    {
        static ListedProblem Table(string[] names, string action, double cost)
        {
            var builder = new ListedProblemBuilder(names);
            builder.AddState(
                Array.IndexOf(names, "up"),
                cost,
                [.. names.Select(name => name == "down" ? 1.0 : 0)],
                action
            );
            builder.AddState(
                Array.IndexOf(names, "down"),
                0.0,
                [.. names.Select(name => name == "up" ? 1.0 : 0)],
                "mend"
            );
            return builder.Build();
        }

        IReadOnlyList<MarkovState> states = ChainSolver.Solve(Table(["up", "down"], "run", 2)).States;
        Assert.Equal(5, MarkovChain.Measure(Table(["down", "up"], "run", 10), states).Cost);
        Assert.Equal(5, MarkovChain.Measure(Table(["up", "down"], "run", 10), [.. states]).Cost);
        Expect.Error(
            "UnknownState",
            () => MarkovChain.Measure(Table(["up", "down"], "walk", 10), states),
            "'run'",
            "'walk'"
        );

        static AifvProblem Code(long weight) => new(KnownOptima.SourceOf([weight, 2, 1]), 2);
        MarkovSolution trees = ChainSolver.Solve(Code(9));
        Assert.Equal(trees.Cost, MarkovChain.Measure(Code(9), trees.States).Cost, 1e-15);
        Expect.Error("UnknownState", () => MarkovChain.Measure(Code(3), trees.States), "another");
    }

    [Fact]
    public void Each_step_has_its_chain_and_an_ellipsoid_that_holds_the_top()
    {
        ListedProblem problem = ProblemOf([State(0, 1, 1), State(1, 9, 1)], [State(10, 1, 9), State(20, 1, 0)]);
        MarkovSolution solution = ChainSolver.Solve(problem, new() { Method = SolveMethod.Ellipsoid });
        double[] top = [.. solution.Point.X, solution.Point.Y];
        Assert.True(solution.Steps.Count(step => step.Cut is not null) > 5);
        Assert.All(solution.Steps.Where(step => step.Ellipsoid is not null).Take(10), step =>
        {
            var (a, b, centre) = (step.Ellipsoid!.Axes[0], step.Ellipsoid.Axes[1], step.Ellipsoid.Centre);
            var (dx, dy, area) = (top[0] - centre[0], top[1] - centre[1], (a[0] * b[1]) - (a[1] * b[0]));
            Assert.InRange(
                double.Hypot((dx * b[1]) - (dy * b[0]), (a[0] * dy) - (a[1] * dx)) / Math.Abs(area),
                0,
                1 + 1e-9
            );
            Assert.True(step.Cut!.Normal.Zip(top, (n, x) => n * x).Sum() <= step.Cut.Offset + 1e-9);
            Assert.Equal(
                Polytope.PointAt(problem, step.X).States.Select(state => state!.Name),
                step.States.Select(state => state.Name)
            );
        });
    }

    [Theory]
    [MemberData(nameof(SolverTests.Methods), MemberType = typeof(SolverTests))]
    public void A_solve_can_start_from_a_given_x(SolveMethod method)
    {
        ListedProblem problem = ProblemOf([State(0, 1, 1), State(1, 9, 1)], [State(10, 1, 9), State(20, 1, 0)]);
        MarkovSolution solution = ChainSolver.Solve(problem, new() { Method = method, InitialX = [-7] });
        Assert.Equal("30/11", solution.ExactCost.ToString());
        Assert.True(method == SolveMethod.Exhaustive || solution.Steps[0].X[0] == -7);
        Expect.Error(
            "InvalidPoint",
            () => ChainSolver.Solve(problem, new() { Method = method, InitialX = [1, 2] }),
            "not 2"
        );
    }

    private static ListedProblem Make(string kind, Random random, int count) =>
        kind is "sparse" or "wide costs"
            ? ProblemOf([
                .. States(random, count, dense: false)
                    .Select(choices =>
                        Array.ConvertAll(choices, state =>
                            kind == "sparse"
                                ? state
                                : state with
                                {
                                    Cost = Fraction.FromDecimalDigits(state.Cost.Numerator, (9 * random.Next(3)) - 3),
                                }
                        )
                    ),
            ])
            : HardFamilies.Make(kind, random, count);

    private static IEnumerable<SolveOptions> Variants(SolveOptions plain, int count) =>
        from method in Enum.GetValues<SolveMethod>()
        where method != SolveMethod.BinarySearch || count == 2
        from options in (SolveOptions[])
            [
                plain,
                plain with
                {
                    TreatsAsLarge = true,
                },
                plain with
                {
                    Exact = true,
                },
                plain with
                {
                    Tolerance = 2,
                },
                plain with
                {
                    Tolerance = 2,
                    TreatsAsLarge = true,
                },
                plain with
                {
                    TimeLimit = TimeSpan.Zero,
                },
            ]
        select options with
        {
            Method = method,
        };

    private sealed class Reference(PlainState[][] states, double? discount)
    {
        private readonly Fraction factor = Fraction.FromDouble(discount ?? 1);
        private readonly Dictionary<
            string,
            (Fraction[] Answers, Fraction[] Values, Fraction[][] Shares, Fraction[] Sizes)
        > known = [];

        public Fraction[] Answers(PlainState[] chain) => discount is null ? Gains(chain) : Discounted(chain, factor);

        public void Check(MarkovSolution solution, Fraction best, SolveOptions options, string context)
        {
            PlainState[] chain = Chain(states, solution.States.Select(state => int.Parse(state.Name, null)));
            string key = string.Join(' ', solution.States);
            var (answers, values, shares, sizes) = known.TryGetValue(key, out var found)
                ? found
                : known[key] = (
                    Answers(chain),
                    discount is null ? Bias(chain) : Answers(chain),
                    Shares(chain),
                    Answers([.. chain.Select(state => state with { Cost = Scalar.Abs(state.Cost) })])
                );
            int start = options.Start!.Value;
            double size = sizes[start].ToDouble() + Dust;
            Near(answers[start], solution.Cost, size, context);
            Assert.True(Math.Abs((solution.ExactCost!.Value - answers[start]).ToDouble()) < Dust, context);
            Assert.True(
                solution.LowerBound <= best.ToDouble() + (1e-12 * size) && solution.UpperBound == solution.Cost,
                $"{solution.LowerBound} > {best.ToDouble()}: {context}"
            );
            Assert.True(
                solution.IsOptimal || options.Tolerance > 0 || options.TimeLimit is not null,
                $"{solution.Outcome}: {context}"
            );
            Near(solution.IsOptimal ? best : answers[start], solution.Cost, size, context);

            // A small problem is solved in 32 digits, and a large one to the rounding of its largest terms.
            double largest = values.Concat(sizes).Max(value => Math.Abs(value.ToDouble())),
                terms = Dust + (largest * (options.TreatsAsLarge ? 1 : 1e-15));
            var actions = new Queue<ActionRow>(solution.Actions);
            foreach (var (k, row) in solution.Policy.Index())
            {
                Near(shares[start][k], row.Share, Dust, context);
                Near(
                    discount is null ? values[k] - values[0] : values[k],
                    row.Value,
                    discount is null ? terms : sizes[k].ToDouble() + Dust,
                    $"value {k}, {context}"
                );
                Near(
                    answers[k],
                    discount is null ? row.GetGain() ?? solution.Cost : row.Value,
                    sizes.Max().ToDouble() + Dust,
                    $"gain {k}, {context}"
                );
                foreach (PlainState action in states[k])
                {
                    CheckRegret(
                        actions.Dequeue().Regret,
                        discount is null ? (Dot(action.Transitions, answers) - answers[k]).ToDouble() : 0,
                        action.Cost
                            - (discount is null ? answers[k] : 0)
                            + (factor * Dot(action.Transitions, values))
                            - values[k],
                        terms,
                        sizes.Max().ToDouble(),
                        solution.IsOptimal,
                        $"regret in {k}, {context}"
                    );
                }
            }
        }

        private static void CheckRegret(
            double actual,
            double drift,
            Fraction height,
            double terms,
            double gains,
            bool isOptimal,
            string context
        )
        {
            // A change of the gain within rounding may count as none.
            if (Math.Abs(drift) > (1e-12 * gains) + Dust || (Math.Abs(drift) > Dust && double.IsInfinity(actual)))
            {
                Assert.True(
                    actual == Math.Sign(drift) * double.PositiveInfinity,
                    $"{actual} at a drift of {drift}: {context}"
                );
            }
            else
            {
                Near(height, actual, terms, context);
            }

            Assert.True(
                !isOptimal || actual >= -1e-11 * terms || Math.Abs(drift) is > Dust and < 1e-12,
                $"{actual}: {context}"
            );
        }
    }
}
