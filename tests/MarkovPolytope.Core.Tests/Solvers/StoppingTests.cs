using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Solvers;

public class StoppingTests
{
    private const double GridOptimum = 1.318516606;

    private static readonly ListedProblem Grid = DecisionModels.Shapes["grid"](4_096);

    [Fact]
    public void Progress_is_told_of_bounds_that_close_around_the_optimum()
    {
        var steps = new List<SolverStep>();
        MarkovSolution solution = ChainSolver.Solve(Grid, new SolveOptions { Progress = new Listener(steps.Add) });
        Assert.Equal(solution.Steps, steps);
        Assert.All(steps, step => Assert.InRange(GridOptimum, step.LowerBound - 1e-9, step.UpperBound + 1e-9));
        Assert.True(steps[0].Gap > 1 && steps[^1].Gap < 1e-9);
    }

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Iterative)]
    public void With_no_time_at_all_the_answer_is_a_chain_and_a_true_gap(SolveMethod method)
    {
        MarkovSolution solution = ChainSolver.Solve(
            Grid,
            new SolveOptions { Method = method, TimeLimit = TimeSpan.Zero }
        );
        Assert.Equal((SolveOutcome.OutOfTime, false), (solution.Outcome, solution.IsOptimal));
        Assert.InRange(GridOptimum, solution.LowerBound, solution.Cost);
        Assert.InRange(MarkovChain.Measure(Grid, solution.States).Cost, GridOptimum, solution.Cost + 1e-9);
        Assert.StartsWith("The time limit passed", solution.Notes[0], StringComparison.Ordinal);
    }

    // Where the time runs out varies from run to run, and the bounds must hold wherever that is.
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("queue", 20_000, null, SolveMethod.Auto)]
    [InlineData("queue", 20_000, 0.99, SolveMethod.Auto)]
    [InlineData("trap", 17_000, 0.9, SolveMethod.Iterative)]
    [InlineData("sticky", 20_000, null, SolveMethod.Auto)]
    [InlineData("ruin", 20_000, null, SolveMethod.Auto)]
    [InlineData("islands", 2_000, null, SolveMethod.Auto)]
    [InlineData("lock", 2_000, null, SolveMethod.Iterative)]
    public void The_bounds_are_true_wherever_the_time_runs_out(
        string shape,
        int size,
        double? discount,
        SolveMethod method
    )
    {
        ListedProblem problem = DecisionModels
            .Shapes.Concat([.. GameModels.Shapes, .. GameModels.SplitShapes, .. AwkwardModels.SplitShapes])
            .Single(pair => pair.Key == shape)
            .Value(size);
        var options = new SolveOptions { Start = size / 2, Discount = discount };
        double optimum = ChainSolver.Solve(problem, options).Cost,
            rounding = 1e-11 * Math.Abs(optimum);
        for (double milliseconds = 0.1; milliseconds < 60; milliseconds *= 1.8)
        {
            MarkovSolution solution = ChainSolver.Solve(
                problem,
                options with
                {
                    Method = method,
                    TimeLimit = TimeSpan.FromMilliseconds(milliseconds),
                    Grace = TimeSpan.Zero,
                }
            );
            Assert.InRange(optimum, solution.LowerBound - rounding, solution.Cost + rounding);
            Assert.True(solution.IsOptimal ? solution.Gap <= rounding : solution.Outcome == SolveOutcome.OutOfTime);
        }
    }

    [Fact]
    public void A_tolerance_ends_the_solve_sooner_and_claims_no_proof()
    {
        MarkovSolution solution = ChainSolver.Solve(Grid, new SolveOptions { Tolerance = 0.5 });
        Assert.Equal((SolveOutcome.WithinTolerance, 0), (solution.Outcome, solution.Notes.Count));
        Assert.InRange(GridOptimum, solution.LowerBound, solution.Cost + 1e-9);
        Assert.InRange(solution.Gap, 1e-9, 0.5);
    }

    [Theory]
    [InlineData("grid", SolveMethod.Auto)]
    [InlineData("grid", SolveMethod.Iterative)]
    [InlineData("pond", SolveMethod.Auto)]
    public void Cancelling_during_a_step_allows_no_other(string shape, SolveMethod method)
    {
        ListedProblem problem = shape == "grid" ? Grid : GameModels.SplitShapes[shape](900);
        using var cancellation = new CancellationTokenSource();
        int lastStep = 0;
        var listener = new Listener(step =>
        {
            if ((lastStep = step.Number) == 5)
            {
                cancellation.Cancel();
            }
        });
        var options = new SolveOptions
        {
            Method = method,
            Start = problem.TypeCount / 2,
            Progress = listener,
        };
        Assert.ThrowsAny<OperationCanceledException>(() => ChainSolver.Solve(problem, options, cancellation.Token));
        Assert.Equal(5, lastStep);
    }

    [Fact]
    public void Measuring_stops_when_it_is_cancelled_or_out_of_time()
    {
        IReadOnlyList<MarkovState> chain = Grid.ChooseStates(new int[Grid.TypeCount]);
        Expect.Error("TimeLimitExceeded", () =>
            MarkovChain.Measure(Grid, chain, new MeasureOptions { TimeLimit = TimeSpan.Zero })
        );
        Assert.ThrowsAny<OperationCanceledException>(() =>
            MarkovChain.Measure(Grid, chain, new MeasureOptions(), new CancellationToken(canceled: true))
        );
    }

    private sealed class Listener(Action<SolverStep> onStep) : IProgress<SolverStep>
    {
        public void Report(SolverStep value) => onStep(value);
    }
}
