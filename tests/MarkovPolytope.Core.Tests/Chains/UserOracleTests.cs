using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Reference.RandomInputs;

namespace MarkovPolytope.Tests.Chains;

/// <summary>What a user gets for one correct oracle.</summary>
public class UserOracleTests
{
    // A machine is good or worn. Running it when worn costs 10 a day for ever; repairing it gives 25/9 a day.
    private static readonly PlainState[][] Machine =
    [
        [State(0, 7, 1)],
        [State(10, 0, 1), State(25, 1, 0)],
    ];

    public static TheoryData<SolveMethod> Methods => [.. Enum.GetValues<SolveMethod>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_proves_the_optimum_that_enumeration_finds(SolveMethod method)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            PlainState[][] states = States(random, method == SolveMethod.BinarySearch ? 2 : random.Next(1, 4), true);
            Fraction best = ExactReference.BestByEnumeration(states)[0];

            var rounded = ChainSolver.Solve(new TableOracle(states).Problem, new() { Method = method });
            var exact = ChainSolver.Solve(
                new ExactTableOracle(states).Problem,
                new() { Method = method, Exact = true }
            );

            Assert.Equal((SolveOutcome.Proved, SolveOutcome.Proved), (rounded.Outcome, exact.Outcome));
            Expect.Close([best.ToDouble(), best.ToDouble()], [rounded.Cost, rounded.LowerBound], 1e-10);
            Assert.True(ExactReference.Agree(best, exact.ExactCost!.Value));

            // The certificate: no state's plane passes below the point.
            double[] x = [0, .. rounded.Point.X];
            Assert.All(states.Index(), type =>
                Assert.True(type.Item.Min(state => HeightOf(state, type.Index, x)) >= rounded.Point.Y - 1e-9)
            );
        }
    }

    [Fact]
    public void Chains_that_split_give_the_best_cost_from_each_start()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 60; trial++)
        {
            PlainState[][] states = States(random, random.Next(2, 5), dense: false);
            Fraction[] best = ExactReference.BestByEnumeration(states);
            OracleProblem problem = (trial % 2 == 0 ? new TableOracle(states) : new ExactTableOracle(states)).Problem;
            if (best.All(cost => ExactReference.Agree(cost, best[0])))
            {
                Assert.Equal(best[0].ToDouble(), ChainSolver.Solve(problem).Cost, 1e-9);
            }
            else
            {
                Expect.Error("CostDependsOnStart", () => ChainSolver.Solve(problem));
            }
        }
    }

    [Fact]
    public void The_envelopes_and_the_separation_oracle_follow_their_definitions()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 40; trial++)
        {
            PlainState[][] states = States(random, random.Next(2, 5), dense: false);
            OracleProblem problem = new TableOracle(states).Problem;
            double[] x = [0, .. states.Skip(1).Select(_ => (random.NextDouble() * 20) - 10)];
            int[] allowed = [.. Enumerable.Range(0, x.Length).Where(type => type == 0 || random.Next(3) > 0)];
            double[] envelopes = Envelopes(_ => true);

            Expect.Close(envelopes, Polytope.PointAt(problem, x[1..]).Envelopes, 1e-12);
            Assert.Equal(
                Envelopes(state => state.Transitions.Index().All(q => q.Item == 0 || allowed.Contains(q.Index))),
                Polytope.PointAt(problem, x[1..], allowed).Envelopes,
                (a, b) => a == b || Math.Abs(a - b) < 1e-12
            );

            Assert.True(Polytope.Separate(problem, x[1..], envelopes.Min() - 1e-6).IsInside);
            double above = envelopes.Min() + 1e-6;
            Hyperplane plane = Polytope.Separate(problem, x[1..], above).Hyperplane!;
            Assert.True(plane.Normal.Zip([.. x[1..], above], (a, b) => a * b).Sum() > plane.Offset);

            double[] Envelopes(Func<PlainState, bool> counts) =>
                [
                    .. states.Select(
                        (ofType, type) =>
                            ofType
                                .Where(counts)
                                .Select(state => HeightOf(state, type, x))
                                .Append(double.PositiveInfinity)
                                .Min()
                    ),
                ];
        }
    }

    [Fact]
    public void The_lowest_states_over_a_point_can_be_measured_as_a_chain()
    {
        OracleProblem problem = new TableOracle(Machine).Problem;
        Assert.Equal(10, CostOfChainAt(0), 1e-12);
        Assert.Equal(25 / 9.0, CostOfChainAt(20), 1e-12);

        double CostOfChainAt(double x) =>
            MarkovChain.Measure(problem, [.. Polytope.PointAt(problem, [x]).States.OfType<MarkovState>()]).Cost;
    }

    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.Iterative)]
    [InlineData(SolveMethod.Ellipsoid)]
    [InlineData(SolveMethod.BinarySearch)]
    public void A_search_that_is_cut_short_gives_a_true_gap_and_no_proof(SolveMethod method)
    {
        var table = new TableOracle(Machine);
        var unsure = new FunctionOracle(query =>
            [.. table.FindLowest(query).Select(answer => answer.WithLowerBound(answer.Height - 0.5))]
        );

        MarkovSolution solution = ChainSolver.Solve(new OracleProblem(2, unsure), new() { Method = method });

        Assert.Equal(SolveOutcome.OutOfBudget, solution.Outcome);
        Assert.False(solution.IsOptimal);
        Assert.InRange(25 / 9.0, solution.LowerBound + 0.5 - 1e-9, solution.Cost + 1e-9);
        Expect.Error("SearchIncomplete", () => Polytope.PointAt(new OracleProblem(2, unsure), [1]));
    }

    [Fact]
    public void An_oracle_may_overwrite_the_point_that_it_is_given()
    {
        var table = new TableOracle(Machine);
        var careless = new FunctionOracle(query =>
        {
            OracleAnswer<double>[] answers = table.FindLowest(query);
            Array.Fill(query.X, 1e9);
            return answers;
        });
        Assert.Equal(25 / 9.0, ChainSolver.Solve(new OracleProblem(2, careless)).Cost, 1e-12);
    }

    [Fact]
    public void An_oracle_sees_the_time_limit_and_the_cancellation()
    {
        var table = new TableOracle(Machine);
        using var stop = new CancellationTokenSource();
        var late = new List<bool>();
        var timed = new FunctionOracle(query =>
        {
            late.Add(query.IsOutOfTime);
            return table.FindLowest(query);
        });
        var stopped = new FunctionOracle(query =>
        {
            stop.Cancel();
            query.Cancellation.ThrowIfCancellationRequested();
            return [];
        });

        ChainSolver.Solve(new OracleProblem(2, timed), new() { TimeLimit = TimeSpan.Zero });

        Assert.True(late[0]);
        Assert.Throws<OperationCanceledException>(() =>
            ChainSolver.Solve(new OracleProblem(2, stopped), null, stop.Token)
        );
    }

    [Fact]
    public void What_an_oracle_does_not_offer_is_refused()
    {
        var problem = new OracleProblem(2, new FunctionOracle(new TableOracle(Machine).FindLowest));
        Expect.Error("ExactNotSupported", () => ChainSolver.Solve(problem, new() { Exact = true }), "fractions");
        Expect.Error("MethodNotApplicable", () =>
            ChainSolver.Solve(problem, new() { Method = SolveMethod.Exhaustive })
        );
    }

    private static double HeightOf(PlainState state, int type, double[] x) =>
        state.Cost.ToDouble() + state.Transitions.Zip(x, (q, value) => q.ToDouble() * value).Sum() - x[type];
}
