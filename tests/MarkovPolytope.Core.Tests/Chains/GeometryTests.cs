using MarkovPolytope.Chains;
using static MarkovPolytope.Reference.RandomInputs;

namespace MarkovPolytope.Tests.Chains;

public class GeometryTests
{
    [Fact]
    public void The_papers_three_states_meet_at_the_corrected_point()
    {
        MarkovChain chain = FirstChain(ProblemOf([State(9, 2, 1, 1)], [State(11, 3, 0, 1)], [State(14, 3, 1, 0)]));
        Assert.Equal("52/5", chain.ExactCost.ToString());
        Expect.Close(
            [0.6, 0.2, 0.2, 1.6, 4, 10.4],
            [.. chain.StationaryDistribution, .. chain.Point.X, chain.Point.Y],
            1e-14
        );
    }

    [Theory]
    [MemberData(nameof(Seeds), 30, MemberType = typeof(RandomInputs))]
    public void The_geometric_lemma_holds(int seed)
    {
        var random = new Random(seed);
        PlainState[][] states = States(random, seed < 28 ? random.Next(2, 6) : 34, dense: true);
        ListedProblem problem = ProblemOf(states);
        MarkovChain chain = FirstChain(problem);
        double[] x = [.. chain.Point.X.Select(_ => (random.NextDouble() - 0.5) * 20)];
        double[] HeightsAt(IReadOnlyList<double> at) =>
            [.. states.Select((choices, type) => Height(choices[0], type, at))];

        Assert.All(HeightsAt(chain.Point.X), height => Assert.Equal(chain.Point.Y, height, 1e-12));
        Assert.Equal(
            chain.Point.Y,
            HeightsAt(x).Zip(chain.StationaryDistribution, (height, share) => height * share).Sum(),
            1e-12
        );
        Assert.True(
            seed >= 28
                || ExactReference.Agree(
                    ExactReference.CostFromEachStart([.. states.Select(choices => choices[0])])[0],
                    chain.ExactCost!.Value
                )
        );
        Assert.True(chain.Point.Y >= HeightsAt(x).Min());
        Assert.True(chain.Point.Y >= Polytope.PointAt(problem, x).Y);
    }

    [Theory]
    [MemberData(nameof(Seeds), 30, MemberType = typeof(RandomInputs))]
    public void A_hyperplane_holds_on_the_polytope_and_fails_at_the_point(int seed)
    {
        var random = new Random(seed);
        PlainState[][] states = States(random, random.Next(1, 6), dense: seed % 2 == 0);
        double[] RandomX() => [.. states.Skip(1).Select(_ => (random.NextDouble() - 0.5) * 20)];
        double Surface(double[] at) =>
            states.SelectMany((choices, type) => choices.Select(state => Height(state, type, at))).Min();
        double[] x = RandomX();

        Separation outside = Polytope.Separate(ProblemOf(states), x, Surface(x) + 1e-6);

        double Excess(double[] at, double y) =>
            outside.Hyperplane!.Normal.Zip([.. at, y], (a, b) => a * b).Sum() - outside.Hyperplane.Offset;
        Assert.True(Polytope.Separate(ProblemOf(states), x, Surface(x)).IsInside);
        Assert.Equal(Surface(x), outside.Height!.Value, 1e-12);
        Assert.True(Excess(x, Surface(x) + 1e-6) > 0);
        Assert.All(Enumerable.Range(0, 50).Select(_ => RandomX()), other =>
            Assert.True(Excess(other, Surface(other)) <= 1e-12)
        );
    }

    [Fact]
    public void A_type_with_no_allowed_state_has_an_infinite_envelope()
    {
        EnvelopePoint point = Polytope.PointAt(ProblemOf([State(1, 1, 1), State(5, 1, 0)], [State(2, 0, 1)]), [0], [0]);
        Assert.Equal([5, double.PositiveInfinity], point.Envelopes);
        Assert.Equal(["1", null], point.States.Select(state => state?.Name));
    }

    [Fact]
    public void Rare_switches_give_the_right_distribution()
    {
        const long Rare = 1_000_000_000_000;
        Expect.Close(
            [0.75, 0.25],
            FirstChain(ProblemOf([State(0, Rare - 1, 1)], [State(1, 3, Rare - 3)])).StationaryDistribution,
            1e-14
        );

        // Two pairs that swap within themselves: elimination with subtraction loses twelve digits here.
        MarkovChain pairs = FirstChain(
            ProblemOf(
                [State(0, 0, 1, 0, 0)],
                [State(0, Rare - 1, 0, 1, 0)],
                [State(0, 0, 0, 0, 1)],
                [State(1, 3, 0, Rare - 3, 0)]
            )
        );
        Expect.Close([0.375, 0.375, 0.125, 0.125], pairs.StationaryDistribution, 1e-14);
    }

    [Fact]
    public void A_chain_whose_first_type_is_rarer_than_any_double_is_still_measured()
    {
        const int Count = 400;
        var builder = new ListedProblemBuilder(Count);
        for (int type = 0; type < Count; type++)
        {
            var row = new double[Count];
            row[Math.Max(type - 1, 0)] += 0.1;
            row[Math.Min(type + 1, Count - 1)] += 0.9;
            builder.AddState(type, Count - 1.0 - type, row, null);
        }

        // The distance from the top is geometric with ratio 1/9.
        Assert.Equal(1.0 / 8, FirstChain(builder.Build()).Cost, 1e-14);
    }

    [Fact]
    public void Bad_points_and_rows_are_refused()
    {
        ListedProblem problem = ProblemOf([State(0, 1, 1)], [State(0, 1, 1)]);
        Expect.Error("InvalidPoint", () => Polytope.PointAt(problem, [1, 2]), "2 types", "not 2");
        Expect.Error("InvalidPoint", () => Polytope.Separate(problem, [double.NaN], 0), "x1");
        Expect.Error(
            "InvalidTransitions",
            () => new ListedProblemBuilder(2).AddState(0, 1.0, [1.5, -0.5], null),
            "type 1",
            "-0.5"
        );
        Expect.Error("InvalidCost", () => new ListedProblemBuilder(1).AddState(0, double.NaN, [1.0], null));
        Expect.Error("TypeWithoutStates", () => new ListedProblemBuilder(["idle"]).Build(), "'idle'");
    }

    private static MarkovChain FirstChain(ListedProblem problem) =>
        MarkovChain.Measure(
            problem,
            [.. Enumerable.Range(0, problem.TypeCount).Select(type => problem.GetStates(type)[0])]
        );

    private static double Height(PlainState state, int type, IReadOnlyList<double> x) =>
        state.Cost.ToDouble()
        + x.Select((value, j) => state.Transitions[j + 1].ToDouble() * value).Sum()
        - (type > 0 ? x[type - 1] : 0);
}
