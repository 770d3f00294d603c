using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Dynamics;

public sealed class ProcessTests
{
    [Fact]
    public void A_distribution_is_the_start_times_the_matrix_power_in_fractions()
    {
        var random = new Random(1);
        for (int round = 0; round < 100; round++)
        {
            Fraction[][] matrix = RandomMatrix(random, random.Next(1, 7));
            int start = random.Next(matrix.Length);
            Fraction[] exact = [.. matrix.Select((_, state) => (Fraction)(state == start ? 1 : 0))];
            DistributionRow[] rows =
            [
                .. MarkovProcess.Of(ChainOf(matrix)).From(start).DistributionAfter([7, 0, 1, 7, 12]),
            ];

            Assert.Equal([0, 1, 7, 12], rows.Chunk(matrix.Length).Select(own => own[0].Step));
            for (int step = 0; step <= 12; step++)
            {
                Assert.All(rows.Where(row => row.Step == step), (row, state) =>
                    AssertNear(exact[state].ToDouble(), row.Probability)
                );
                exact =
                [
                    .. exact.Select(
                        (_, to) => exact.Zip(matrix, (mass, row) => mass * row[to]).Aggregate((a, b) => a + b)
                    ),
                ];
            }
        }
    }

    [Theory]
    [InlineData(1e-3, 2_000)]
    [InlineData(1e-12, 1_000_000_000_000)]
    [InlineData(1e-200, long.MaxValue)]
    public void A_rare_move_is_right_after_very_many_steps(double chance, long steps)
    {
        var builder = new ListedProblemBuilder(2);
        builder.AddState(0, 0.0, [1 - chance, chance], null);
        builder.AddState(1, 0.0, [0.0, 1], null);

        // 1 − (1 − p)^n, by the series of the logarithm and of the exponential.
        double exponent = steps * Enumerable.Range(1, 6).Sum(k => Math.Pow(chance, k) / k);
        AssertNear(
            exponent < 1e-20 ? exponent : 1 - Math.Exp(-exponent),
            MarkovProcess.Of(builder.Build()).DistributionAfter([steps]).Last().Probability
        );
    }

    [Fact]
    public void A_cycle_keeps_its_phase_however_many_steps_it_takes() =>
        Assert.Equal(
            [0, 0, 1.0],
            MarkovProcess
                .Of(
                    ChainOf([
                        [0, 1, 0],
                        [0, 0, 1],
                        [1, 0, 0],
                    ])
                )
                .DistributionAfter([3_000_000_000_002])
                .Select(row => row.Probability)
        );

    [Theory]
    [InlineData(0.1, 2)]
    [InlineData(1e-9, 1e6)]
    public void Two_rates_give_the_textbook_availability(double failure, double repair)
    {
        double[] times = [0, 1e-7, 0.5, 3, 400, 1e12];
        var process = MarkovProcess.Of(
            ChainOf(
                [
                    [0, 1],
                    [1, 0],
                ],
                [failure, repair]
            )
        );

        Assert.All(process.DistributionAt(times).Where(row => row.State == "1"), (row, index) =>
        {
            double exponent = (failure + repair) * times[index];
            double relaxed = exponent < 1e-6 ? exponent * (1 - (exponent / 2)) : 1 - Math.Exp(-exponent);
            Assert.Equal(times[index], row.Time);
            AssertNear(failure / (failure + repair) * relaxed, row.Probability);
        });
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(12)]
    public void A_counter_of_arrivals_is_Poisson_far_into_its_tail(double time)
    {
        const int Count = 60;
        Fraction[][] matrix =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(k =>
                    Enumerable
                        .Range(0, Count)
                        .Select(to => (Fraction)(to == Math.Min(k + 1, Count - 1) ? 1 : 0))
                        .ToArray()
                ),
        ];
        double expected = Math.Exp(-2 * time);

        var rows = MarkovProcess
            .Of(ChainOf(matrix, [.. matrix.Select(_ => 2.0)]))
            .DistributionAt([time / 3, time])
            .Skip(Count);

        foreach (var (k, row) in rows.SkipLast(1).Index())
        {
            AssertNear(expected, row.Probability);
            expected *= 2 * time / (k + 1);
        }
    }

    [Fact]
    public void A_run_follows_the_policy_and_its_mean_cost_is_the_solution_s()
    {
        var builder = new ListedProblemBuilder(["good", "worn"]);
        builder.AddState(0, 0.0, [0.875, 0.125], "run");
        builder.AddState(1, 10.0, [0.0, 1.0], "run");
        builder.AddState(1, 25.0, [1.0, 0.0], "repair");
        var process = MarkovProcess.Of(ChainSolver.Solve(builder.Build(), new SolveOptions { Start = 1 }));

        PathRow[] run = [.. process.Simulate(1).Take(200_000)];

        Assert.Equal(
            [("worn", "repair", 25.0), ("good", "run", 0)],
            run.Select(row => (row.State, row.Action!, row.Cost)).Distinct()
        );
        Assert.Equal(25 / 9.0, run.Average(row => row.Cost), 0.06);
        Assert.Equal(199_999, run[^1].Step);
        Assert.Equal(run[..99].Select(row => row.State), process.Simulate(1).Take(99).Select(row => row.State));
        Assert.Equal([0.875, 0.125], process.DistributionAfter([2]).Select(row => row.Probability));
    }

    [Fact]
    public void The_runs_of_neighbouring_seeds_sample_the_distribution()
    {
        const int Runs = 20_000;
        var process = MarkovProcess.Of(ChainOf(RandomMatrix(new Random(5), 5))).From([3, 0, 1, 0, 4]);
        string[][] runs =
        [
            .. Enumerable
                .Range(0, Runs)
                .Select(seed => process.Simulate(seed).Take(4).Select(row => row.State).ToArray()),
        ];

        Assert.Equal([0.375, 0, 0.125, 0, 0.5], process.DistributionAfter([0]).Select(row => row.Probability));
        Assert.All(process.DistributionAfter([0, 1, 3]), row =>
            Assert.Equal(
                row.Probability,
                runs.Count(run => run[row.Step] == row.State) / (double)Runs,
                4 * Math.Sqrt(row.Probability / Runs)
            )
        );
    }

    [Fact]
    public void A_run_in_continuous_time_fills_its_time_and_pays_for_each_stay()
    {
        // State k costs k for each unit of time, and state 1 has the share 1 / (1 + 4).
        TimedPathRow[] run =
        [
            .. MarkovProcess
                .Of(
                    ChainOf(
                        [
                            [0, 1],
                            [1, 0],
                        ],
                        [1, 4]
                    )
                )
                .Simulate(1, 50_000),
        ];

        Assert.Equal(50_000, run.Sum(row => row.Duration), 1e-6);
        Assert.Equal(0.2, run.Sum(row => row.Cost) / 50_000, 0.006);
        Assert.Equal(1 / Math.E, run.Where(row => row.State == "0").Average(row => row.Duration > 1 ? 1 : 0), 0.01);
        Assert.Equal(run[^2].Time + run[^2].Duration, run[^1].Time);
    }

    [Fact]
    public void A_run_in_continuous_time_ends_in_a_state_that_is_never_left()
    {
        var process = MarkovProcess.Of(
            ChainOf(
                [
                    [0, 1],
                    [0, 1],
                ],
                [1, 1]
            )
        );

        Assert.Equal(
            [false, true],
            process.Simulate(1, double.PositiveInfinity).Select(row => double.IsInfinity(row.Duration))
        );
        Assert.Equal(100, process.Simulate(1, 100).Sum(row => row.Duration), 1e-12);
    }

    [Fact]
    public void Classes_and_periods_are_those_of_the_definition()
    {
        var random = new Random(2);
        HashSet<int?> periods = [];
        for (int round = 0; round < 500; round++)
        {
            Fraction[][] matrix = RandomMatrix(random, random.Next(1, 9), moves: 1 + (round % 2));
            int[] all = [.. Enumerable.Range(0, matrix.Length)];

            // The states that each state can be in after exactly 0, 1, 2, … steps.
            int[][][] after = [.. all.Select(from => Reached(from).Take(40).ToArray())];
            var expected = all.Select(from => all.Where(to => Reaches(from, to) && Reaches(to, from)).ToArray())
                .DistinctBy(members => members[0])
                .Select(members =>
                    (
                        string.Join(", ", members),
                        all.All(to => !Reaches(members[0], to) || members.Contains(to)),
                        PeriodOf([
                            .. Enumerable.Range(1, 39).Where(steps => after[members[0]][steps].Contains(members[0])),
                        ])
                    )
                );

            ListedProblem chain = ChainOf(matrix);
            var classes = MarkovChain
                .Measure(chain, chain.ChooseStates(new int[all.Length]), new MeasureOptions { Start = 0 })
                .Classes;

            Assert.Equal(expected, classes.Select(found => ($"{found.States}", found.IsClosed, found.Period)));
            periods.UnionWith(classes.Select(found => found.Period));

            bool Reaches(int from, int to) => after[from].Any(states => states.Contains(to));

            IEnumerable<int[]> Reached(int from)
            {
                for (int[] now = [from]; ; now = [.. all.Where(to => now.Any(state => matrix[state][to] > 0))])
                {
                    yield return now;
                }
            }
        }

        Assert.Superset(new HashSet<int?> { null, 1, 2, 3 }, periods);

        static int? PeriodOf(int[] returns) =>
            returns.Length == 0
                ? null
                : Enumerable.Range(1, returns[0]).Last(period => returns.All(steps => steps % period == 0));
    }

    [Fact]
    public void A_question_that_does_not_fit_the_chain_names_the_cause()
    {
        var builder = new ListedProblemBuilder(["a"]);
        builder.AddState(0, 0.0, [1.0], "x");
        builder.AddState(0, 1.0, [1.0], "y");
        var (stepped, timed) = (
            MarkovProcess.Of(
                ChainOf([
                    [1],
                ])
            ),
            MarkovProcess.Of(
                ChainOf(
                    [
                        [1],
                    ],
                    [1]
                )
            )
        );

        Expect.Error("PolicyNeeded", () => MarkovProcess.Of(builder.Build()), "'a' has 2 actions");
        Expect.Error("InvalidMoment", () => stepped.DistributionAt([1]), "Give -Step");
        Expect.Error("InvalidMoment", () => timed.DistributionAfter([1]), "Give -Time");
        Expect.Error("InvalidMoment", () => stepped.DistributionAfter([1, -2]), "-2");
        Expect.Error("InvalidMoment", () => timed.DistributionAt([double.NaN]), "NaN");
        Expect.Error("InvalidStartWeights", () => stepped.From([0.0]), "one above 0");
        Expect.Error("UnknownType", () => stepped.From(1), "0 to 0");
    }

    private static void AssertNear(double expected, double actual) => Assert.Equal(expected, actual, 1e-11 * expected);

    private static Fraction[][] RandomMatrix(Random random, int count, int moves = 3) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    int[] weights = new int[count];
                    for (int move = 0; move < moves; move++)
                    {
                        weights[random.Next(count)] += random.Next(1, 9);
                    }

                    return Array.ConvertAll(weights, weight => new Fraction(weight, weights.Sum()));
                }),
        ];

    private static ListedProblem ChainOf(Fraction[][] matrix, double[]? exitRates = null)
    {
        var builder = new ListedProblemBuilder(matrix.Length);
        foreach (var (state, row) in matrix.Index())
        {
            builder.AddState(state, (Fraction)state, row, null);
        }

        ListedProblem chain = builder.Build();
        return exitRates is null
            ? chain
            : new(chain.TypeNames, chain.Rows) { Annotations = new() { ExitRates = new("rate", exitRates) } };
    }
}
