using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Solvers;

/// <summary>The steps for large problems, on problems small enough for their optima to be known exactly.</summary>
public class HardFamilyTests
{
    public static TheoryData<string> Families => [.. HardFamilies.Names];

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(Families))]
    public void The_best_cost_from_each_start_is_that_of_enumeration(string family)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            ListedProblem problem = HardFamilies.Make(family, new Random(seed), 3 + (seed % 2));
            Fraction[] best = ExactReference.BestByEnumeration(DefinedAnswers.Plain(problem));
            for (int start = 0; start < best.Length; start++)
            {
                MarkovSolution solution = ChainSolver.Solve(
                    problem,
                    new SolveOptions { TreatsAsLarge = true, Start = start }
                );
                Assert.True(solution.IsOptimal, $"seed {seed} from {start}");

                // The reference's own discount lets 1e-60 of the largest cost through.
                double rounding = 1e-12 * (Math.Abs(best[start].ToDouble()) + 10);
                Assert.Equal(best[start].ToDouble(), solution.Cost, rounding);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void The_answer_is_that_of_exact_arithmetic(string family)
    {
        for (int seed = 0; seed < Trials.Count(25); seed++)
        {
            var random = new Random(seed);
            int count = random.Next(3, 20);
            ListedProblem problem = HardFamilies.Make(family, random, count);
            var options = new SolveOptions { Method = seed % 5 == 4 ? SolveMethod.Iterative : SolveMethod.Auto };
            AssertAsExact(problem, options, seed);
            AssertAsExact(problem, options with { Start = random.Next(count) }, seed);
            AssertAsExact(
                problem,
                options with
                {
                    Start = random.Next(count),
                    Discount = seed % 2 == 0 ? 0.9 : 0.999999,
                },
                seed
            );
        }
    }

    [Theory]
    [InlineData("two wells", 190)]
    [InlineData("penalties", 51)]
    [InlineData("long wait", 21)]
    public void A_problem_that_two_doubles_cannot_settle_is_finished_in_wider_numbers(string family, int seed)
    {
        var random = new Random(seed);
        ListedProblem problem = HardFamilies.Make(family, random, random.Next(3, seed == 190 ? 24 : 26));
        AssertAsExact(problem, new SolveOptions(), seed);
        AssertAsExact(problem, new SolveOptions { Start = random.Next(problem.TypeCount) }, seed);
    }

    private static void AssertAsExact(ListedProblem problem, SolveOptions options, int seed)
    {
        MarkovSolution Solve() => ChainSolver.Solve(problem, options with { TreatsAsLarge = true });
        MarkovSolution exact;
        try
        {
            exact = ChainSolver.Solve(problem, options with { Exact = true });
        }
        catch (MarkovPolytopeException error)
        {
            Expect.Error(error.ErrorId, () => Solve(), "-Start");
            return;
        }

        MarkovSolution solution = Solve();
        var measuring = new MeasureOptions
        {
            Exact = true,
            Start = options.Start ?? 0,
            Discount = options.Discount,
        };
        double trueCost = MarkovChain.Measure(problem, solution.States, measuring).Cost;

        // Costs of both signs can cancel, and leave only their rounding.
        double size =
            Math.Abs(exact.Cost) + (problem.Rows.Costs.Min() < 0 ? 100 / (1 - (options.Discount ?? 0)) : 1e-20);
        string context =
            $"seed {seed}, {options}: {solution.Outcome} {solution.LowerBound} to {solution.Cost}, not {exact.Cost}";
        Assert.True(solution.IsOptimal, context);
        Assert.All([solution.Cost, solution.LowerBound, trueCost], cost =>
            Assert.True(Math.Abs(cost - exact.Cost) <= 2e-12 * size, context)
        );
        Assert.All(solution.Steps, step => Assert.True(step.LowerBound <= exact.Cost + (2e-12 * size), context));
    }
}
