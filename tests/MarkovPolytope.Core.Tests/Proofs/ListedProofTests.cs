using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Proofs;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Proofs;

public class ListedProofTests
{
    public static TheoryData<string> Questions => [.. RandomQuestions.All.Keys];

    public static TheoryData<string> Shapes => [.. DecisionModels.Shapes.Keys];

    [Theory]
    [MemberData(nameof(Questions))]
    public void The_bounds_hold_the_optimum_of_enumeration_and_meet_in_fractions(string question)
    {
        int proved = 0;
        for (int seed = 0; seed < 16; seed++)
        {
            if (
                RandomQuestions.Solve(question, seed, exact: true) is not { IsOptimal: true } solution
                || double.IsInfinity(solution.Cost)
            )
            {
                continue;
            }

            MarkovProof proof = MarkovProof.OfResult(solution);
            ProofResult exact = proof.Check(),
                rounded = MarkovProof.OfResult(RandomQuestions.Solve(question, seed, spareStates: 70)!).Check();
            Fraction optimum = new EnumeratedQuestion(proof.Json()).Values().Optimum;
            string place =
                $"Seed {seed}, {optimum.ToDouble()}: {exact.LowerBound} {exact} {rounded.LowerBound} {rounded.UpperBound} {rounded}";

            Assert.True(
                exact is { IsOptimal: true, Gap: 0 }
                    && Math.Abs((exact.ExactLowerBound!.Value - optimum).ToDouble()) < 1e-17,
                place
            );
            Assert.True(
                rounded.ExactLowerBound <= exact.ExactLowerBound && exact.ExactUpperBound <= rounded.ExactUpperBound,
                place
            );
            Assert.True(rounded.IsOptimal || (rounded.IsValid && exact.LowerBound == 0 && rounded.Gap < 1e-12), place);
            Assert.True(proof.CheckForProblem(solution.Problem).IsValid, place);
            proved++;
        }

        Assert.InRange(proved, 4, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Each_shape_is_proved_in_the_long_run_and_under_a_discount(string shape)
    {
        ListedProblem problem = DecisionModels.Shapes[shape](200);
        foreach (double? discount in (double?[])[null, 0.99])
        {
            MarkovSolution solution = ChainSolver.Solve(problem, new SolveOptions { Discount = discount });

            Assert.Equal(solution.Cost, Proved.Optimal(solution).UpperBound, 1e-9 * Math.Abs(solution.Cost));
        }
    }

    [Fact]
    public void A_tiny_chance_and_an_immense_wait_keep_their_digits()
    {
        // Each of 100 steps succeeds once in 1,000 times. A failure ends the run, or else starts it again.
        const int Steps = 100;
        ListedProblem Ladder(int afterFailure) =>
            ModelBuilder.Of(Steps + 2, (model, state) =>
                model.Add(state, 1, state < Steps ? [(state + 1, 1), (afterFailure, 999)] : [(state, 1)])
            );
        Fraction chance = new(1, BigInteger.Pow(1000, Steps)),
            wait = new(1000 * (BigInteger.Pow(1000, Steps) - 1), 999);

        ProofResult reach = Proved.Optimal(
                ChainSolver.Solve(Ladder(Steps + 1), new SolveOptions { Question = new() { Reach = [$"{Steps}"] } })
            ),
            until = Proved.Optimal(
                ChainSolver.Solve(Ladder(0), new SolveOptions { Question = new() { Until = [$"{Steps}"] } })
            );

        Assert.InRange(chance, reach.ExactLowerBound!.Value, reach.ExactUpperBound!.Value);
        Assert.InRange(wait, until.ExactLowerBound!.Value, until.ExactUpperBound!.Value);
    }

    [Fact]
    public void An_infinite_total_is_proved_infinite()
    {
        ListedProblem problem = ModelBuilder.Of(3, (model, state) =>
            model.Add(state, 1, state == 0 ? [(1, 1), (2, 1)] : [(state, 1)])
        );
        MarkovProof proof = MarkovProof.OfResult(
            ChainSolver.Solve(problem, new SolveOptions { Question = new() { Until = ["1"] } })
        );
        var wider = proof.Json();
        wider["question"]!["until"]!["states"]!.AsArray().Add(2);

        Assert.Equal((true, double.PositiveInfinity), (proof.Check().IsOptimal, proof.Check().LowerBound));
        Assert.False(ProofSamples.Check(wider).IsValid);
    }

    [Fact]
    public void A_discount_in_continuous_time_is_proved_at_its_rate()
    {
        var builder = new ListedProblemBuilder(2) { UsesRates = true };
        builder.AddState(0, 1.0, [1], [3.0], null);
        builder.AddState(1, 0.0, [0], [2.0], null);
        double rate = Math.Log(2);

        ProofResult result = Proved.Optimal(ChainSolver.Solve(builder.Build(), new SolveOptions { Discount = 0.5 }));

        Assert.Equal((rate + 2) / (rate * (rate + 5)), result.LowerBound, 1e-12);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(100)]
    public void A_policy_that_is_worse_by_1e_8_is_not_optimal_and_cannot_claim_to_be(int count)
    {
        ListedProblem ring = ModelBuilder.Of(count, (model, state) =>
        {
            model.Add(state, 1, ((state + 1) % count, 1));
            model.Add(state, 1.00000001, ((state + 1) % count, 1));
        });

        MarkovProof proof = MarkovProof.OfResult(
            MarkovChain.Measure(ring, ring.ChooseStates([.. Enumerable.Repeat(1, count)]))
        );
        ProofResult result = proof.Check();
        var boast = proof.Json();
        boast["claim"]!["lower"] = "1000000009/1000000000";

        Assert.Equal((true, false), (result.IsValid, result.IsOptimal));
        Assert.Equal(1e-8, result.Gap, 1e-12);
        Assert.False(ProofSamples.Check(boast).IsValid);
    }

    [Fact]
    public void What_the_solver_wrongly_calls_optimal_gives_a_proof_that_fails()
    {
        ListedProblem problem = RandomInputs.ProblemOf([RandomInputs.State(1, 1), RandomInputs.State(2, 1)]);
        Draft worse = ListedDraft.Of(MarkovChain.Measure(problem, problem.ChooseStates([1])), default),
            best = ListedDraft.Of(ChainSolver.Solve(problem), default);

        Assert.All(
            [
                worse with
                {
                    IsSaidOptimal = true,
                },
                best with
                {
                    Value = 0.999,
                    ExactValue = null,
                },
                best with
                {
                    ExactValue = 3,
                },
            ],
            draft => Assert.False(MarkovProof.Read(new MemoryStream(draft.Finish(default).Json)).Check().IsValid)
        );
    }

    [Fact]
    public void A_problem_with_an_oracle_has_no_lower_bound()
    {
        var oracle = new TableOracle(
            [RandomInputs.State(1, 1, 1), RandomInputs.State(5, 1, 0)],
            [RandomInputs.State(4, 1, 0)]
        );

        ProofResult result = MarkovProof.OfResult(ChainSolver.Solve(oracle.Problem)).Check();

        Assert.Equal((true, false, double.NegativeInfinity), (result.IsValid, result.IsOptimal, result.LowerBound));
        Assert.Equal(2, result.UpperBound, 1e-12);
    }

    [Fact]
    public void A_proof_is_not_about_a_problem_that_has_one_more_action()
    {
        PlainState[] states = [RandomInputs.State(2, 1), RandomInputs.State(1, 1)];
        MarkovProof proof = MarkovProof.OfResult(ChainSolver.Solve(RandomInputs.ProblemOf(states[..1])));

        Assert.Contains("differ in state '0'", proof.CheckForProblem(RandomInputs.ProblemOf(states)).Reason);
    }
}
