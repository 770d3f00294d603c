using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Reference.DefinedAnswers;
using static MarkovPolytope.Tests.Questions.RandomQuestions;

namespace MarkovPolytope.Tests.Questions;

/// <summary>Goals, against the enumeration of every policy in fractions.</summary>
public class GoalTests
{
    [Theory]
    [InlineData(0, false, null, false)]
    [InlineData(-15, false, null, false)]
    [InlineData(0, true, null, false)]
    [InlineData(-3, false, 0.9, false)]
    [InlineData(-15, false, null, true)]
    public void The_total_until_a_goal_is_the_best_of_the_policies_that_reach_it(
        int leastCost,
        bool maximize,
        double? discount,
        bool usesRates
    )
    {
        var outcomes = new HashSet<string>();
        for (int seed = 0; seed < Trials.Count(60); seed++)
        {
            var made = new RandomQuestions(seed, leastCost, usesRates: usesRates);
            int sign = maximize ? -1 : 1;
            PlainState[][] states = made.With(
                (k, i) => sign * made.States[k][i].Cost / (usesRates ? made.Rates[k][i] : 1)
            );
            Fraction?[] ValuesOf(PlainState[] chain) =>
                discount is { } factor
                    ?
                    [
                        .. Discounted(chain, Fraction.FromDouble(factor), k => !made.IsGoal[k])
                            .Select(value => (Fraction?)value),
                    ]
                    : Totals(chain, made.IsGoal);
            Fraction?[] best = Policies(states)
                .Select(policy => ValuesOf(Chain(states, policy)))
                .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x is null || y < x ? y : x)]);
            bool[] isUnbounded = discount is null ? Unbounded(states, made.IsGoal, best) : new bool[best.Length];
            foreach (
                SolveOptions options in made.Ways(new() { Until = Names(made.IsGoal), Maximize = maximize }, discount)
            )
            {
                string context = $"seed {seed}, exact {options.Exact}, large {options.TreatsAsLarge}";
                outcomes.Add(
                    isUnbounded[made.Start] ? "unbounded"
                    : best[made.Start] is null ? "infinite"
                    : "finite"
                );
                if (isUnbounded[made.Start])
                {
                    Expect.Error("Unbounded", () => ChainSolver.Solve(made.Problem, options), "circle through type");
                    continue;
                }

                MarkovSolution solution = ChainSolver.Solve(made.Problem, options);
                Fraction?[] own = ValuesOf(Chain(states, ChoiceOf(solution)));
                Assert.True(solution.IsOptimal, context);
                Proved.Optimal(solution);
                Assert.Equal(best.Where((_, k) => !isUnbounded[k]), own.Where((_, k) => !isUnbounded[k]));
                Assert.Equal(sign * best[made.Start], solution.ExactCost);
                foreach (
                    var (expected, actual) in own.Zip(solution.Policy.Select(row => row.Value))
                        .Concat([(own[made.Start], solution.LowerBound), (own[made.Start], solution.UpperBound)])
                )
                {
                    Assert.Equal(expected is null, double.IsPositiveInfinity(actual));
                    Near(sign * expected ?? 0, expected is null ? 0 : actual, 10, context);
                }

                Assert.Equal(
                    solution.Cost,
                    MarkovChain
                        .Measure(
                            made.Problem,
                            solution.States,
                            new MeasureOptions
                            {
                                Question = options.Question,
                                Start = made.Start,
                                Discount = discount,
                            }
                        )
                        .Cost,
                    1e-10
                );
                CheckRegrets(solution, states, own, made.IsGoal, Fraction.FromDouble(discount ?? 1), context);
            }
        }

        Assert.Equal(
            discount is not null ? 1
                : maximize || leastCost < 0 ? 3
                : 2,
            outcomes.Count
        );
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    [InlineData(false, true)]
    public void The_chance_of_reaching_a_goal_keeps_its_digits(bool maximize, bool hasTinyChances)
    {
        for (int seed = 0; seed < Trials.Count(hasTinyChances ? 30 : 80); seed++)
        {
            var made = new RandomQuestions(seed, hasTinyChances: hasTinyChances);
            Fraction[] ChancesOf(int[] policy) => Chances(Chain(made.States, policy), made.IsGoal, made.IsAvoided);
            Fraction[] best = Policies(made.States)
                .Select(ChancesOf)
                .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x < y == maximize ? y : x)]);
            foreach (
                SolveOptions options in made.Ways(
                    new()
                    {
                        Reach = Names(made.IsGoal),
                        Avoid = Names(made.IsAvoided),
                        Maximize = maximize,
                    }
                )
            )
            {
                string context = $"seed {seed}, exact {options.Exact}, large {options.TreatsAsLarge}";
                MarkovSolution solution = ChainSolver.Solve(made.Problem, options);
                Fraction[] own = ChancesOf(ChoiceOf(solution));
                Assert.True(
                    solution.IsOptimal
                        && solution.ExactCost == own[made.Start]
                        && (!options.Exact || own.SequenceEqual(best)),
                    context
                );
                Assert.All([solution.Probability!.Value, solution.LowerBound, solution.UpperBound], chance =>
                    Near(best[made.Start], chance, 1e-300, context)
                );
                foreach (var (k, row) in solution.Policy.Index())
                {
                    Near(best[k], own[k].ToDouble(), 1e-300, context);
                    Near(own[k], row.GetProbability()!.Value, 1e-300, context);
                }
            }
        }
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("errand", 2_500)]
    [InlineData("maze", 2_500)]
    [InlineData("queue", 3_000)]
    [InlineData("random", 3_000)]
    public void A_large_problem_meets_Bellmans_equation_and_is_bounded_wherever_it_stops(string shape, int size)
    {
        ListedProblem problem = DecisionModels
            .Shapes.Concat(AwkwardModels.Shapes)
            .Single(pair => pair.Key == shape)
            .Value(size);
        var options = new SolveOptions
        {
            Question = new() { Until = [shape == "queue" ? "0" : $"{size - 1}"] },
            Start = size / 2,
        };
        MarkovSolution solution = ChainSolver.Solve(problem, options);
        double[] values = [.. solution.Policy.Select(row => row.Value)];
        Assert.True(solution.IsOptimal);
        Proved.Optimal(solution);
        Assert.All(Enumerable.Range(0, size).Where(state => $"{state}" != options.Question.Until![0]), state =>
            Assert.Equal(0, problem.GetStates(state).Min(action => action.HeightAt(values)), 1e-13 * values.Max())
        );
        foreach (
            SolveOptions early in (SolveOptions[])
                [
                    options with
                    {
                        Tolerance = solution.Cost / 2,
                    },
                    options with
                    {
                        TimeLimit = TimeSpan.Zero,
                    },
                    options with
                    {
                        TimeLimit = TimeSpan.FromMilliseconds(3),
                        Grace = TimeSpan.Zero,
                    },
                ]
        )
        {
            MarkovSolution stopped = ChainSolver.Solve(problem, early);
            Assert.InRange(solution.Cost, stopped.LowerBound * (1 - 1e-12), stopped.Cost * (1 + 1e-12));
            Assert.InRange(
                MarkovChain
                    .Measure(
                        problem,
                        stopped.States,
                        new MeasureOptions { Question = options.Question, Start = size / 2 }
                    )
                    .Cost,
                stopped.LowerBound,
                stopped.Cost * (1 + 1e-12)
            );
        }
    }

    /// <summary>Haddad and Monmege's chain, on which values change by 2^−n a step long before they are right.</summary>
    [Theory]
    [InlineData(20, false)]
    [InlineData(100, false)]
    [InlineData(100, true)]
    public void No_solve_stops_because_values_change_little(int n, bool hasChoices)
    {
        ListedProblem problem = ModelBuilder.Of((2 * n) + 1, (model, s) =>
        {
            model.Add(
                s,
                1,
                s == n ? [(n - 1, 7), (n + 1, 3)]
                    : s % (2 * n) == 0 ? [(s, 1)]
                    : [(s < n ? s - 1 : s + 1, 1), (n, 1)]
            );
            if (hasChoices && s == n)
            {
                model.Add(s, 1, (n - 1, 8), (n + 1, 2));
            }
        });
        MarkovSolution chance = ChainSolver.Solve(
                problem,
                new()
                {
                    Question = new() { Reach = ["0"] },
                    Start = n,
                }
            ),
            steps = ChainSolver.Solve(
                problem,
                new()
                {
                    Question = new() { Until = ["0", $"{2 * n}"] },
                    Start = n,
                }
            );
        Assert.True(chance.IsOptimal && steps.IsOptimal);
        Assert.Equal(hasChoices ? 0.8 : 0.7, chance.Probability!.Value, 1e-13);
        Assert.Equal(1, steps.Cost / ((3 * Math.Pow(2, n - 1)) - 2), 1e-13);
    }

    [Fact]
    public void A_total_beyond_doubles_is_not_said_to_miss_its_goal()
    {
        // Each of 400 steps must come off in a row, at one chance in ten.
        ListedProblem lock400 = ModelBuilder.Of(401, (model, s) => model.Add(s, 1, (0, 9), (Math.Min(s + 1, 400), 1)));
        MarkovSolution solution = ChainSolver.Solve(lock400, new() { Question = new() { Until = ["400"] } });
        Assert.Equal(double.PositiveInfinity, solution.Cost);
        Assert.Contains("beyond 1e308", Assert.Single(solution.Warnings), StringComparison.Ordinal);
    }

    /// <summary>The states from which a policy that could still reach the goal surely can get to a cycle of negative mean cost.</summary>
    private static bool[] Unbounded(PlainState[][] states, bool[] isGoal, Fraction?[] best)
    {
        PlainState Stay(int k) => new(0, [.. states.Select((_, j) => (Fraction)(j == k ? 1 : 0))]);
        PlainState[][] safe =
        [
            .. states.Select(
                (choices, k) =>
                    isGoal[k] || best[k] is null
                        ? [Stay(k)]
                        : Array.FindAll(choices, action =>
                            action.Transitions.Index().All(move => move.Item == 0 || best[move.Index] is not null)
                        )
            ),
        ];
        bool[] falls = new bool[states.Length];
        foreach (Fraction[] gains in Policies(safe).Select(policy => Gains(Chain(safe, policy))))
        {
            falls = [.. falls.Select((known, k) => known || gains[k].ToDouble() < -1e-30)];
        }

        for (int round = 0; round < states.Length; round++)
        {
            falls =
            [
                .. falls.Select(
                    (known, k) =>
                        known || safe[k].Any(action => action.Transitions.Where((q, j) => q > 0 && falls[j]).Any())
                ),
            ];
        }

        return falls;
    }

    private static void CheckRegrets(
        MarkovChain solution,
        PlainState[][] states,
        Fraction?[] values,
        bool[] isGoal,
        Fraction factor,
        string context
    )
    {
        foreach (
            var ((k, action), row) in states
                .SelectMany((choices, k) => choices.Select(action => (k, action)))
                .Zip(solution.Actions)
        )
        {
            bool isLost =
                !isGoal[k]
                && values[k] is not null
                && action.Transitions.Where((q, j) => q > 0 && values[j] is null).Any();
            Assert.Equal(isLost, double.IsPositiveInfinity(row.Regret));
            Near(
                isLost || isGoal[k] || values[k] is null
                    ? 0
                    : action.Cost
                        + (factor * Dot(action.Transitions, values.Select(value => value ?? 0)))
                        - values[k]!.Value,
                isLost ? 0 : row.Regret,
                100,
                context
            );
        }
    }
}
