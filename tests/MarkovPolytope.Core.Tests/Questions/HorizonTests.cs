using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Reference.DefinedAnswers;
using static MarkovPolytope.Tests.Questions.RandomQuestions;

namespace MarkovPolytope.Tests.Questions;

/// <summary>Horizons, against the enumeration of every sequence of choices in fractions.</summary>
public class HorizonTests
{
    [Theory]
    [InlineData("", null)]
    [InlineData("", 0.5)]
    [InlineData("until", null)]
    [InlineData("until", 0.9)]
    [InlineData("reach", null)]
    public void A_horizon_gives_the_best_of_every_sequence_of_choices(string goal, double? discount)
    {
        for (int seed = 0; seed < Trials.Count(20); seed++)
        {
            var made = new RandomQuestions(seed, leastCost: -4);
            var (steps, factor, count) = (seed % 6, Fraction.FromDouble(discount ?? 1), made.States.Length);
            bool IsEnd(int k) => goal != "" && (made.IsGoal[k] || (goal == "reach" && made.IsAvoided[k]));

            // The recursion over histories, which keeps no table.
            Fraction Best(int k, int left) =>
                IsEnd(k) || left == 0
                    ? (goal == "reach" && made.IsGoal[k] ? -1 : 0)
                    : made.States[k].Min(action => Total(action, left));
            Fraction Total(PlainState action, int left) =>
                action
                    .Transitions.Index()
                    .Where(move => move.Item > 0)
                    .Aggregate(goal == "reach" ? 0 : action.Cost, (sum, move) =>
                        sum + (factor * move.Item * Best(move.Index, left - 1))
                    );

            var question = new Question
            {
                Horizon = steps,
                Until = goal == "until" ? Names(made.IsGoal) : null,
                Reach = goal == "reach" ? Names(made.IsGoal) : null,
                Avoid = goal == "reach" ? Names(made.IsAvoided) : null,
            };
            int sign = goal == "reach" ? -1 : 1;
            foreach (SolveOptions options in made.Ways(question, discount))
            {
                MarkovSolution solution = ChainSolver.Solve(made.Problem, options);
                Assert.Equal(
                    (true, sign * Best(made.Start, steps), steps * count),
                    (solution.IsOptimal, solution.ExactCost, solution.Policy.Count)
                );
                Fraction[] chances = [.. made.States.Select((_, k) => (Fraction)(k == made.Start ? 1 : 0))];
                foreach (var (step, rows) in solution.Policy.Chunk(count).Index())
                {
                    PlainState[] chain = Chain(made.States, rows.Select(row => int.Parse(row.Action, null)));
                    foreach (var (k, row) in rows.Index())
                    {
                        Assert.True(
                            row.GetStep() == step
                                && (IsEnd(k) || Total(chain[k], steps - step) == Best(k, steps - step)),
                            $"seed {seed}"
                        );
                        Near(sign * Best(k, steps - step), row.Value, 1e-9, $"seed {seed}");
                        Near(chances[k], row.Share, 1e-3, $"seed {seed}");
                    }

                    chances =
                    [
                        .. chances.Select(
                            (_, j) =>
                                Dot(
                                    chances,
                                    chain.Select((action, k) => IsEnd(k) ? (j == k ? 1 : 0) : action.Transitions[j])
                                )
                        ),
                    ];
                }

                var given = solution.Policy.Select(row => (row.State, row.Action, row.GetStep(), row.GetWeight()));
                var measuring = new MeasureOptions
                {
                    Question = question,
                    Start = made.Start,
                    Discount = discount,
                };
                Assert.True(
                    steps == 0
                        || solution.ExactCost == MarkovChain.MeasurePolicy(made.Problem, given, measuring).ExactCost
                );
            }
        }
    }

    [Fact]
    public void A_long_horizon_that_runs_out_of_time_has_true_bounds()
    {
        ListedProblem problem = DecisionModels.Shapes["forest"](200);
        var options = new SolveOptions { Question = new() { Horizon = 500 } };
        MarkovSolution whole = ChainSolver.Solve(problem, options),
            stopped = ChainSolver.Solve(problem, options with { TimeLimit = TimeSpan.Zero });
        Assert.Equal(SolveOutcome.OutOfTime, stopped.Outcome);
        Assert.InRange(whole.Cost, stopped.LowerBound, stopped.UpperBound);
        Assert.Equal(
            ChainSolver.Solve(problem, new() { Question = new() { Horizon = 123 } }).Cost,
            whole.Policy[(500 - 123) * 200].Value
        );
    }
}
