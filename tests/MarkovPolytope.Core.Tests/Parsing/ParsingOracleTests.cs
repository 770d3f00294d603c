using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Tests.Parsing;

/// <summary>Far from the optimum the gains rise and fall, so these points try the blocks and the search hardest.</summary>
public class ParsingOracleTests
{
    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 100, MemberType = typeof(RandomInputs))]
    public void Envelopes_at_any_point_are_those_of_the_plain_program(int seed)
    {
        var (problem, x, random) = Case(seed, mostWords: 200);
        int[]? allowed =
            seed % 3 == 0 ? [.. Enumerable.Range(0, problem.TypeCount).Where(_ => random.Next(4) > 0)] : null;

        EnvelopePoint expected = Polytope.PointAt(new PlainParsingProgram(problem), x[1..], allowed),
            actual = Polytope.PointAt(problem, x[1..], allowed);

        Assert.Equal(expected.Envelopes, actual.Envelopes, (a, b) =>
            a == b || Math.Abs(a - b) <= 1e-11 * (1 + Math.Abs(a))
        );
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 20, MemberType = typeof(RandomInputs))]
    public void Answers_in_fractions_are_proved_and_match_the_plain_program(int seed)
    {
        var (problem, x, _) = Case(seed, mostWords: 40);
        var oracle = (IStateOracle<Fraction>)problem.CreateOracle(new SearchLimits());

        var answers = oracle.FindLowest(new OracleQuery<Fraction>(Array.ConvertAll(x, Fraction.FromDouble)));

        Assert.All(answers, answer => Assert.Equal(answer.Height, answer.LowerBound));
        Expect.Close(
            Polytope.PointAt(new PlainParsingProgram(problem), x[1..]).Envelopes,
            answers.Select(answer => answer.Height.ToDouble()),
            1e-10
        );
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 50, MemberType = typeof(RandomInputs))]
    public void Answers_without_a_search_have_true_bounds(int seed)
    {
        var (problem, x, _) = Case(seed, mostWords: 200);
        IReadOnlyList<double> envelopes = Polytope.PointAt(new PlainParsingProgram(problem), x[1..]).Envelopes;

        var answers = problem.CreateOracle(new SearchLimits()).FindLowest(new OracleQuery<double>(x) { Slack = 1e9 });

        Assert.All(answers, (answer, type) =>
            Assert.InRange(envelopes[type], answer.LowerBound - 1e-10, answer.Height + 1e-10)
        );
    }

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e20)]
    [InlineData(1e290)]
    public void Envelopes_at_points_so_far_out_that_rounding_hides_the_lengths_are_still_right(double scale) =>
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var (problem, near, _) = Case(seed, mostWords: 60);
            double[] x = Array.ConvertAll(near[1..], value => value * scale);
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            var oracle = problem.CreateOracle(new SearchLimits(null, patience.Token));

            Assert.Equal(
                Polytope.PointAt(new PlainParsingProgram(problem), x).Envelopes,
                oracle.FindLowest(new OracleQuery<double>([0, .. x])).Select(answer => answer.Height),
                (a, b) => Math.Abs(a - b) <= 1e-12 * scale
            );
        });

    [Fact]
    public void A_point_at_which_sums_would_overflow_is_refused() =>
        Expect.Error(
            "InvalidPoint",
            () => Polytope.PointAt(new ParsingProblem(KnownOptima.SourceOf([6L, 3, 2, 1])), [0, -1e308]),
            "x2",
            "1E+300"
        );

    private static (ParsingProblem Problem, double[] X, Random Random) Case(int seed, int mostWords)
    {
        var random = new Random(seed);
        AifvSource source = RandomInputs.Source(random, random.Next(3, 14));
        var form = (ParsingForm)random.Next(2);
        var problem = new ParsingProblem(
            source,
            random.Next(form == ParsingForm.Aivf ? 2 : source.Count, mostWords),
            form
        );
        double spread = ((double[])[0, 0.1, 1, 10])[random.Next(4)];
        double[] x = [0, .. Enumerable.Range(1, problem.TypeCount - 1).Select(_ => spread * random.Next(-64, 65) / 64)];
        return (problem, x, random);
    }
}
