using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Reference.DefinedAnswers;
using static MarkovPolytope.Tests.Questions.RandomQuestions;

namespace MarkovPolytope.Tests.Questions;

/// <summary>Costs for each unit, rates and limits, against the enumeration of every policy in fractions.</summary>
public class RatioAndLimitTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void The_cost_for_each_unit_is_the_best_ratio(int leastUnits, bool usesRates)
    {
        for (int seed = 0; seed < Trials.Count(25); seed++)
        {
            var made = new RandomQuestions(seed, leastCost: leastUnits == 0 ? 0 : -4, leastUnits, usesRates: usesRates);
            PlainState[][] costs = made.With((k, i) => made.States[k][i].Cost / (usesRates ? made.Rates[k][i] : 1)),
                times = made.With((k, i) => usesRates ? 1 / made.Rates[k][i] : made.Units[k][i]);
            Fraction?[][] all =
            [
                .. Policies(costs).Select(policy => Ratios(Chain(costs, policy), Chain(times, policy))),
            ];
            Fraction?[] best = [.. costs.Select((_, k) => all.Min(ratios => ratios[k]))];
            foreach (SolveOptions options in made.Ways(new() { Per = usesRates ? null : "units" }))
            {
                if (best.Contains(null))
                {
                    Expect.Error("InvalidQuestion", () => ChainSolver.Solve(made.Problem, options), "'units' is 0");
                    continue;
                }

                string context = $"seed {seed}, exact {options.Exact}, large {options.TreatsAsLarge}";
                MarkovSolution solution = ChainSolver.Solve(made.Problem, options);
                int[] choice = ChoiceOf(solution);
                Assert.True(solution.IsOptimal, context);
                Proved.Optimal(solution);
                Assert.All([solution.Cost, solution.LowerBound, solution.ExactCost!.Value.ToDouble()], cost =>
                    Near(best[made.Start]!.Value, cost, 1, context)
                );
                foreach (var (k, row) in solution.Policy.Index())
                {
                    Near(best[k]!.Value, row.GetGain() ?? solution.Cost, 1, context);
                    Near(
                        best[k]!.Value,
                        Ratios(Chain(costs, choice), Chain(times, choice))[k]!.Value.ToDouble(),
                        1,
                        context
                    );
                    PlainState[] here =
                    [
                        .. Chain(times, choice).Select((action, j) => action with { Cost = j == k ? action.Cost : 0 }),
                    ];
                    Near(
                        usesRates ? Ratios(here, Chain(times, choice))[made.Start]!.Value : Shares(here)[made.Start][k],
                        row.Share,
                        1,
                        context
                    );
                }
            }
        }
    }

    [Fact]
    public void In_continuous_time_a_discount_is_for_each_unit_of_time()
    {
        var builder = new ListedProblemBuilder(["up", "down"]) { UsesRates = true };
        builder.AddState(0, 6.0, [0, 2.0], null);
        builder.AddState(1, 0.0, [0, 1.0], null);

        // 6 is paid at time t with the weight e^(−2t)·2^(−t).
        Assert.Equal(6 / (2 + Math.Log(2)), ChainSolver.Solve(builder.Build(), new() { Discount = 0.5 }).Cost, 1e-14);
    }

    /// <summary>The linear program over the visits of every policy, solved by trying each of its bases.</summary>
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("mean", 1)]
    [InlineData("mean", 2)]
    [InlineData("discount", 1)]
    [InlineData("discount", 2)]
    [InlineData("until", 1)]
    [InlineData("until", 2)]
    public void Limits_give_the_optimum_of_the_linear_program(string kind, int limitCount)
    {
        var outcomes = new HashSet<string>();
        for (int seed = 0; seed < Trials.Count(kind == "mean" ? 70 : 30); seed++)
        {
            var made = new RandomQuestions(seed, leastCost: kind == "until" ? 0 : -4);
            PlainState[][][] columns =
            [
                made.States,
                made.With((k, i) => made.Fuel[k][i]),
                made.With((k, i) => made.Units[k][i]),
            ];
            Fraction? Measure(PlainState[] chain) =>
                kind == "mean" ? Fraction.FromDouble(Math.Round(Gains(chain)[made.Start].ToDouble(), 14))
                : kind == "until" ? Totals(chain, made.IsGoal)[made.Start]
                : Discounted(chain, new Fraction(1, 2))[made.Start];
            double[][] points =
            [
                .. Policies(made.States)
                    .Select(policy =>
                        Array.ConvertAll(columns[..(limitCount + 1)], column =>
                            Measure(Chain(column, policy))?.ToDouble() ?? double.NaN
                        )
                    )
                    .Where(point => !double.IsNaN(point[0]))
                    .DistinctBy(point => string.Join(' ', point)),
            ];
            if (points.Length == 0)
            {
                continue;
            }

            double[] most =
            [
                .. Enumerable
                    .Range(1, limitCount)
                    .Select(j =>
                        Math.Round(
                            points.Min(point => point[j])
                                - 0.1
                                + (
                                    made.Random.NextDouble()
                                    * (0.2 + points.MinBy(point => point[0])![j] - points.Min(point => point[j]))
                                ),
                            2
                        ) + 0.00137
                    ),
            ];
            double best = BestMixture(points, most);
            var question = new Question
            {
                Until = kind == "until" ? Names(made.IsGoal) : null,
                Limits = most.Zip(["fuel", "units"]).ToDictionary(pair => pair.Second, pair => pair.First),
            };
            foreach (SolveOptions options in made.Ways(question, kind == "discount" ? 0.5 : null))
            {
                outcomes.Add(
                    Check(
                        made.Problem,
                        options,
                        best,
                        $"seed {seed}, exact {options.Exact}, large {options.TreatsAsLarge}"
                    )
                );
            }
        }

        Assert.Superset(new HashSet<string> { "unmet", "lots" }, outcomes);
    }

    [Fact]
    public void A_cycle_that_earns_is_used_as_far_as_the_limit_allows()
    {
        var builder = new ListedProblemBuilder(["mine", "home"]) { UsesRewards = true };
        builder.AddState(0, -3.0, [1.0, 0], "dig");
        builder.SetMeasure("days", 1.0);
        builder.AddState(0, 0.0, [0, 1.0], "leave");
        builder.AddState(1, 0.0, [0, 1.0], "rest");
        var question = new Question
        {
            Until = ["home"],
            Limits = new Dictionary<string, double> { ["days"] = 4 },
        };
        MarkovSolution solution = ChainSolver.Solve(builder.Build(), new() { Question = question, Exact = true });
        Assert.Equal((12, true, 0.8), (solution.Reward, solution.IsOptimal, solution.Policy[0].GetWeight()));
    }

    private static string Check(ListedProblem problem, SolveOptions options, double best, string context)
    {
        MarkovSolution solution;
        try
        {
            solution = ChainSolver.Solve(problem, options);
        }
        catch (MarkovPolytopeException error) when (error.ErrorId == "LimitsCannotBeMet")
        {
            bool needsMemory =
                options is { Discount: null, Question.Until: null }
                && error.Message.Contains("drawing lots once", StringComparison.Ordinal);
            Assert.True(needsMemory == double.IsFinite(best), $"{error.Message} {context}");
            return needsMemory ? "memory" : "unmet";
        }

        Assert.True(
            Math.Abs(best - solution.LowerBound) < 1e-9 && solution.Cost > best - 1e-9,
            $"{solution.LowerBound} to {solution.Cost}, not {best}: {context}"
        );
        Assert.True(
            solution.IsOptimal
                ? solution.Gap < 1e-9
                : solution.Outcome == SolveOutcome.Unattained && options is { Discount: null, Question.Until: null },
            $"{solution.Outcome}: {context}"
        );
        var rows = solution.Policy.Select(row => (row.State, row.Action, row.GetStep(), row.GetWeight()));
        MarkovChain measured = MarkovChain.MeasurePolicy(
            problem,
            rows,
            new()
            {
                Question = options.Question,
                Start = options.Start,
                Discount = options.Discount,
            }
        );
        Assert.Equal(solution.Cost, measured.Cost, 1e-9);
        Assert.All(options.Question!.Limits!, limit =>
            Assert.InRange(measured.Measures[limit.Key], 0, limit.Value + 1e-9)
        );
        return solution.Policy.Count > problem.TypeCount ? "lots" : "plain";
    }

    /// <summary>An optimum mixes one more policy than it meets limits exactly.</summary>
    private static double BestMixture(double[][] points, double[] most)
    {
        IEnumerable<double[]> Between(double[] a, double[] b, int j) =>
            (a[j] - most[j - 1]) * (b[j] - most[j - 1]) < 0 && (most[j - 1] - a[j]) / (b[j] - a[j]) is var share
                ?
                [
                    [.. a.Zip(b, (x, y) => x + (share * (y - x)))],
                ]
                : [];
        for (int j = 1; j <= most.Length; j++)
        {
            double[][] known = points;
            points =
            [
                .. known
                    .Where(point => point[j] <= most[j - 1] + 1e-12)
                    .Concat(known.SelectMany((a, i) => known.Take(i).SelectMany(b => Between(a, b, j)))),
            ];
        }

        return points.Select(point => point[0]).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    /// <summary>From each start, the mean of the ratios of the closed classes; null if no time passes in one of those.</summary>
    private static Fraction?[] Ratios(PlainState[] costs, PlainState[] times)
    {
        Fraction[][] shares = Shares(costs);
        Fraction?[] ratios =
        [
            .. shares.Select(row =>
                Dot(row, times.Select(action => action.Cost)) is var time && time.ToDouble() > 1e-30
                    ? Dot(row, costs.Select(action => action.Cost)) / time
                    : (Fraction?)null
            ),
        ];
        return
        [
            .. shares.Select(row =>
                row.Index()
                    .Where(pair => pair.Item.ToDouble() > 1e-30)
                    .Aggregate((Fraction?)0, (sum, pair) => sum + (pair.Item * ratios[pair.Index]))
            ),
        ];
    }
}
