using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Solvers;

public class DecisionModelTests
{
    private static readonly Dictionary<string, Func<int, ListedProblem>> Unsplit = new([
        .. DecisionModels.Shapes,
        .. AwkwardModels.Shapes,
        .. OperationsModels.Shapes,
        .. GameModels.Shapes,
    ]);

    private static readonly Dictionary<string, Func<int, ListedProblem>> Split = new([
        .. AwkwardModels.SplitShapes,
        .. GameModels.SplitShapes,
    ]);

    public static TheoryData<string> AllShapes => [.. Unsplit.Keys, .. Split.Keys];

    public static TheoryData<string> SplitShapes => [.. Split.Keys];

    // The optima are SciPy's, to the digits on which its bounds agree. Those of trap are the best threshold policy's.
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("forest", 200, -0.473684210526)]
    [InlineData("forest", 4_096, -0.473684210526)]
    [InlineData("queue", 200, 7.92395579697)]
    [InlineData("queue", 4_096, 7.92395579697)]
    [InlineData("tandem", 200, 13.0593342939)]
    [InlineData("tandem", 4_096, 13.1645126462)]
    [InlineData("grid", 200, 0.769021239)]
    [InlineData("grid", 4_096, 1.318516606)]
    [InlineData("inventory", 200, 26.9539131575)]
    [InlineData("inventory", 4_096, 26.953913157)]
    [InlineData("random", 200, 191.028164296)]
    [InlineData("random", 4_096, 184.096776926)]
    [InlineData("cycle", 200, 42.6194029851)]
    [InlineData("cycle", 4_096, 40.9530297598)]
    [InlineData("trap", 200, 4.64126582278481)]
    [InlineData("trap", 2_000, 4.55877473684211)]
    [InlineData("trap", 20_000, 4.54721353910909)]
    [InlineData("sticky", 200, 99.5)]
    [InlineData("sticky", 4_096, 2_047.5)]
    public void A_classic_model_has_its_known_optimum(string shape, int size, double optimum) =>
        AssertProved(optimum, ChainSolver.Solve(Unsplit[shape](size)), 1e-9);

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("forest", -0.473684210526)]
    [InlineData("cycle", 40.46338057)]
    [InlineData("sticky", 49_999.5)]
    public void A_classic_model_of_100_000_types_has_its_known_optimum(string shape, double optimum) =>
        AssertProved(optimum, ChainSolver.Solve(Unsplit[shape](100_000)), 1e-9);

    // Each follows from symmetry, or from the best that any chain could do.
    [Theory]
    [InlineData("urn", 3_000, 1_499.5)]
    [InlineData("basins", 900, 0.5)]
    [InlineData("tied", 3_000, 3)]
    [InlineData("lock", 3_000, -1)]
    [InlineData("errand", 900, 0)]
    [InlineData("river", 3_000, -6.0 / 7)]
    public void A_model_with_a_closed_form_has_that_optimum(string shape, int size, double optimum) =>
        AssertProved(optimum, ChainSolver.Solve(Unsplit[shape](size)), 1e-12);

    [Fact]
    public void A_fair_game_is_won_in_proportion_to_the_stake_however_it_is_played() =>
        AssertProved(
            -1_000.0 / 2_999,
            ChainSolver.Solve(Split["ruin"](3_000), new SolveOptions { Start = 1_000 }),
            1e-12
        );

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_well_that_no_x_in_range_could_describe_is_left_for_the_cheaper_one() =>
        AssertProved(1, ChainSolver.Solve(AwkwardModels.Wells(20_000)), 1e-12);

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_cheap_well_that_must_be_left_in_the_end_does_not_count()
    {
        const int Count = 20_000;
        ListedProblem problem = ModelBuilder.Of(Count, (model, s) =>
        {
            model.Add(s, s == Count - 1 ? 7 : 1, (s == Count - 1 ? s : s - 1, 9), (s + 1, 1));
            model.Add(s, s == Count - 1 ? 8 : 2, (s == Count - 1 ? s : s - 1, 2), (s + 1, 1));
        });
        AssertProved(7, ChainSolver.Solve(problem), 1e-12);
    }

    [Theory]
    [InlineData("forbidden")]
    [InlineData("spares")]
    public void Costs_far_above_the_optimum_do_not_loosen_the_proof(string shape)
    {
        MarkovSolution solution = ChainSolver.Solve(Unsplit[shape](36), new SolveOptions { TreatsAsLarge = true });
        Assert.InRange(solution.Gap, 0, 1e-12 * solution.Cost);
        AssertProved(ChainSolver.Solve(solution.Problem, new SolveOptions { Exact = true }).Cost, solution, 1e-12);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(AllShapes))]
    public void A_model_is_proved_at_the_same_cost_in_any_order_and_by_either_iteration(string shape)
    {
        ListedProblem problem = Unsplit.TryGetValue(shape, out var make) ? make(300) : Split[shape](300);
        var options = new SolveOptions { Start = make is null ? problem.TypeCount / 2 : null };
        MarkovSolution solution = ChainSolver.Solve(problem, options);
        AssertProved(
            MarkovChain.Measure(problem, solution.States, new MeasureOptions { Start = options.Start }).Cost,
            solution,
            1e-11
        );
        AssertProved(solution.Cost, ChainSolver.Solve(problem, options with { Method = SolveMethod.Iterative }), 1e-9);
        ListedProblem shuffled = ModelBuilder.Shuffled(problem, new Random(1), out int[] renamed);
        AssertProved(
            solution.Cost,
            ChainSolver.Solve(
                shuffled,
                new SolveOptions { Start = make is null ? renamed[options.Start!.Value] : null }
            ),
            1e-11
        );
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(AllShapes))]
    public void Discounted_values_are_those_of_plain_value_iteration(string shape)
    {
        ListedProblem problem = Unsplit.TryGetValue(shape, out var make) ? make(150) : Split[shape](150);
        var (rows, values) = (problem.Rows, new double[problem.TypeCount]);
        for (int sweep = 0; sweep < 400 * values.Length; sweep++)
        {
            int type = sweep % values.Length;
            double least = double.PositiveInfinity;
            for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
            {
                double total = rows.Costs[row];
                for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
                {
                    total += 0.9 * rows.Probabilities[entry] * values[rows.Targets[entry]];
                }

                least = Math.Min(least, total);
            }

            values[type] = least;
        }

        MarkovSolution solution = ChainSolver.Solve(problem, new SolveOptions { Discount = 0.9 });
        Assert.True(solution.IsOptimal);
        Assert.All(solution.Policy.Zip(values), pair =>
            Assert.Equal(pair.Second, pair.First.Value, 1e-10 * (1 + Math.Abs(pair.Second)))
        );
    }

    [Theory]
    [InlineData(0.5, 250)]
    [InlineData(0.9, 1_500)]
    public void A_distant_reward_keeps_its_digits_under_a_discount(double discount, int length)
    {
        // Stay, or step toward the last type, which pays 1 a step. The first type is a dead end.
        ListedProblem corridor = ModelBuilder.Of(length, (model, s) =>
        {
            model.Add(s, s == length - 1 ? -1 : 0, (s, 1));
            model.Add(s, 0, (s == 0 ? 0 : s + 1, 1));
        });
        double ValueOf(int type) => type == 0 ? 0 : -Math.Pow(discount, length - 1 - type) / (1 - discount);
        MarkovSolution solution = ChainSolver.Solve(corridor, new SolveOptions { Discount = discount, Start = 1 });
        AssertProved(ValueOf(1), solution, 1e-12);
        Assert.All(solution.Policy, (row, type) => Assert.Equal(ValueOf(type), row.Value, -1e-12 * ValueOf(type)));
    }

    [Theory]
    [MemberData(nameof(SplitShapes))]
    public void A_large_problem_that_splits_asks_for_a_start(string shape) =>
        Expect.Error("CostDependsOnStart", () => ChainSolver.Solve(Split[shape](900)), "-Start");

    // At this size each of these fills in, so that sweeps, blocks or the Krylov solver must serve.
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("random")]
    [InlineData("layers")]
    [InlineData("clusters")]
    [InlineData("villages")]
    [InlineData("shortcuts")]
    public void Without_elimination_the_point_is_on_the_polytope_and_the_shares_balance(string shape)
    {
        ListedProblem problem = Unsplit[shape](6_000);
        MarkovSolution solution = ChainSolver.Solve(problem);
        var inflow = new double[problem.TypeCount];
        foreach (MarkovState state in solution.States)
        {
            foreach (var (target, probability) in state.Targets.Zip(state.Probabilities))
            {
                inflow[target] += solution.StationaryDistribution[state.Type] * probability;
            }
        }

        Expect.Close(solution.StationaryDistribution, inflow, 1e-15);
        AssertProved(solution.Policy.Sum(row => row.Share * row.Cost), solution, 1e-9);

        // x is rounded to doubles, and reaches 1e8.
        Assert.Equal(solution.Cost, Polytope.PointAt(problem, solution.Point.X).Y, 1e-6);
    }

    [Fact]
    public void A_chain_that_mixes_quickly_is_measured_where_its_hyperplanes_meet()
    {
        ListedProblem problem = Unsplit["random"](2_000);
        MarkovChain chain = MarkovChain.Measure(problem, problem.ChooseStates(new int[problem.TypeCount]));
        double[] x = [0, .. chain.Point.X];
        Assert.All(chain.States, state => Assert.Equal(chain.Cost, state.HeightAt(x), 1e-10));
    }

    [Theory]
    [InlineData("random")]
    [InlineData("tandem")]
    [Trait("Speed", "Slow")]
    public void The_answer_is_the_same_on_one_thread_as_on_several(string shape)
    {
        ListedProblem problem = Unsplit[shape](20_000);
        MarkovSolution several = ChainSolver.Solve(problem),
            one = ChainSolver.Solve(problem, new SolveOptions { AllowParallel = false });
        Assert.Equal((several.Cost, several.LowerBound), (one.Cost, one.LowerBound));
        Assert.Equal(several.Point.X, one.Point.X);
    }

    private static void AssertProved(double optimum, MarkovSolution solution, double share)
    {
        Assert.True(solution.IsOptimal, string.Join(' ', solution.Notes));
        Assert.Equal(optimum, solution.Cost, share * Math.Abs(optimum));
        Assert.Equal(optimum, solution.LowerBound, 100 * share * Math.Abs(optimum));
    }
}
