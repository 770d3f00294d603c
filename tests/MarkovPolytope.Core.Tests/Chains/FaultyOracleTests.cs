using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Reference.RandomInputs;

namespace MarkovPolytope.Tests.Chains;

/// <summary>An oracle's mistakes are reported as its own, by every method and query.</summary>
public class FaultyOracleTests
{
    private static readonly TableOracle Machine = new([State(0, 7, 1)], [State(10, 0, 1), State(25, 1, 0)]);

    private static readonly Action<OracleProblem>[] Searches =
    [
        .. Enum.GetValues<SolveMethod>()
            .Where(method => method != SolveMethod.Exhaustive)
            .Select<SolveMethod, Action<OracleProblem>>(method =>
                problem => ChainSolver.Solve(problem, new() { Method = method })
            ),
    ];

    private static readonly Action<OracleProblem>[] Uses =
    [
        .. Searches,
        problem => Polytope.PointAt(problem, [1]),
        problem => Polytope.Separate(problem, [1], 0),
    ];

    [Fact]
    public void An_exception_is_kept_as_the_cause()
    {
        var cause = new IOException("The price list is locked.");
        Assert.All(Uses, use =>
        {
            var error = Assert.Throws<MarkovPolytopeException>(() => use(ProblemWith(_ => throw cause)));
            Assert.Equal("OracleFailed", error.ErrorId);
            Assert.Same(cause, error.InnerException);
            Assert.Matches(@"threw IOException at x = \(0, .+\): The price list is locked", error.Message);
        });
    }

    [Fact]
    public void A_cancellation_that_nobody_asked_for_is_a_failure() =>
        EveryUseFails("OracleFailed", _ => throw new OperationCanceledException(), "OperationCanceledException");

    [Theory]
    [InlineData(double.NaN, new[] { 0.5, 0.5 })]
    [InlineData(double.PositiveInfinity, new[] { 0.5, 0.5 })]
    [InlineData(1, new[] { 0.5, 0.4 })]
    [InlineData(1, new[] { 1.5, -0.5 })]
    [InlineData(1, new[] { double.NaN, 1 })]
    [InlineData(1, new[] { 1.0 })]
    [InlineData(1, new[] { 0.5, 0.25, 0.25 })]
    public void A_state_with_impossible_numbers_is_named(double cost, double[] transitions) =>
        EveryUseFails(
            "InvalidOracleState",
            query => [Machine.FindLowest(query)[0], query.Answer(1, cost, transitions, "patch")],
            "worn",
            "patch"
        );

    [Theory]
    [InlineData(2, new[] { 0 }, new[] { 1.0 }, "no type 2")]
    [InlineData(1, new[] { -1 }, new[] { 1.0 }, "no type -1")]
    [InlineData(1, new[] { 0, 2 }, new[] { 0.5, 0.5 }, "no type 2")]
    [InlineData(1, new[] { 0, 1 }, new[] { 1.0 }, "2 targets, but 1")]
    [InlineData(1, new int[0], new double[0], "worn")]
    public void A_state_with_impossible_targets_is_refused(int type, int[] targets, double[] chances, string part) =>
        EveryUseFails(
            "InvalidOracleState",
            query => [Machine.FindLowest(query)[0], query.Answer(type, 1, targets, chances, null)],
            part
        );

    [Fact]
    public void Answers_that_are_missing_or_out_of_order_are_refused()
    {
        EveryUseFails("InvalidOracleState", _ => null!, "each of the 2 types");
        EveryUseFails("InvalidOracleState", query => Machine.FindLowest(query)[..1], "returned 1");
        EveryUseFails("InvalidOracleState", query => [Machine.FindLowest(query)[0], default], "worn", "no state");
        EveryUseFails("InvalidOracleState", query => [.. Enumerable.Reverse(Machine.FindLowest(query))], "order");
    }

    [Fact]
    public void A_state_made_for_a_problem_of_another_size_is_refused()
    {
        var other = new OracleQuery<double>([0, 0, 0]);
        EveryUseFails("InvalidOracleState", query =>
            [Machine.FindLowest(query)[0], other.Answer(1, 1, [0, 0, 1], null)]
        );
        EveryUseFails("InvalidOracleState", query =>
            [Machine.FindLowest(query)[0], other.Answer(1, 1, [1, 0, 0], null)]
        );
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e6)]
    public void A_bound_that_is_no_number_or_is_above_its_own_state_is_refused(double bound) =>
        EveryUseFails(
            "InvalidOracleBound",
            query => [.. Machine.FindLowest(query).Select(answer => answer.WithLowerBound(bound))],
            "lower bound"
        );

    [Theory]
    [InlineData(0, "InvalidOracleState", "is lower there")]
    [InlineData(1, "InvalidOracleBound", "false lower bound")]
    public void A_claim_that_a_later_state_disproves_is_refused(double doubt, string id, string part) =>
        Assert.All(Searches, search =>
        {
            int calls = 0;
            OracleProblem problem = ProblemWith(query =>
            {
                OracleAnswer<double> poor = query.Answer(1, 1000, [1, 0], "replace");
                OracleAnswer<double>[] best = Machine.FindLowest(query);
                return calls++ == 0 ? [best[0], poor.WithLowerBound(poor.Height - doubt)] : best;
            });
            Expect.Error(id, () => search(problem), "worn", part);
        });

    [Fact]
    public void A_state_outside_the_allowed_types_is_refused()
    {
        OracleProblem deaf = ProblemWith(query => Machine.FindLowest(new OracleQuery<double>(query.X)));
        Expect.Error("InvalidOracleState", () => Polytope.PointAt(deaf, [1], [0]), "not among the allowed");
    }

    [Fact]
    public void A_faulty_list_of_states_is_refused()
    {
        ListingFails("OracleFailed", (_, _) => throw new FormatException());
        ListingFails("OracleFailed", (query, type) => Machine.ListStates(query, type).Select(Throw));
        ListingFails("InvalidOracleState", (query, _) => Machine.ListStates(query, 0));
        ListingFails("TypeWithoutStates", (_, _) => []);

        static OracleAnswer<double> Throw(OracleAnswer<double> answer) => throw new FormatException($"{answer}");

        static void ListingFails(string id, Func<OracleQuery<double>, int, IEnumerable<OracleAnswer<double>>> list) =>
            Expect.Error(id, () =>
                ChainSolver.Solve(new OracleProblem(2, new Lister(list)), new() { Method = SolveMethod.Exhaustive })
            );
    }

    private static OracleProblem ProblemWith(Func<OracleQuery<double>, OracleAnswer<double>[]> find) =>
        new(["good", "worn"], new FunctionOracle(find));

    private static void EveryUseFails(
        string id,
        Func<OracleQuery<double>, OracleAnswer<double>[]> find,
        params string[] parts
    ) => Assert.All(Uses, use => Expect.Error(id, () => use(ProblemWith(find)), ["oracle", .. parts]));

    private sealed class Lister(Func<OracleQuery<double>, int, IEnumerable<OracleAnswer<double>>> list)
        : IStateOracle<double>
    {
        public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Machine.FindLowest(query);

        public IEnumerable<OracleAnswer<double>> ListStates(OracleQuery<double> query, int type) => list(query, type);
    }
}
