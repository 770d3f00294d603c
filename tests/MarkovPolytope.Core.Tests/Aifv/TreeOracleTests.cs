using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Tests.Aifv;

public class TreeOracleTests
{
    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 10, MemberType = typeof(RandomInputs))]
    public void The_priced_search_agrees_with_the_plain_one_inside_the_cube_on_its_faces_and_at_ties(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 40; trial++)
        {
            int treeCount = random.Next(2, 7);
            AifvSource source = RandomInputs.Source(random, random.Next(1, 60 / treeCount));
            double[] x = RandomPoint(random, treeCount);
            bool[]? allowed = trial % 4 == 0 ? [.. x.Select((_, degree) => degree == 0 || random.Next(2) == 0)] : null;
            var oracle = (TreeOracle)new AifvProblem(source, treeCount).CreateOracle(new SearchLimits());

            var answers = oracle.FindLowest(new OracleQuery<double>(x) { Allowed = allowed });
            var exactAnswers = oracle.FindLowest(
                new OracleQuery<Fraction>([.. x.Select(Fraction.FromDouble)]) { Allowed = allowed }
            );

            for (int type = 0; type < treeCount; type++)
            {
                double expected =
                    PlainSignatureSearch.Find(source.Probabilities, x, type, allowed)!.Value.Cost - x[type];
                Expect.Close(
                    [expected, expected, expected],
                    [answers[type].Height, answers[type].LowerBound, exactAnswers[type].Height.ToDouble()],
                    1e-12
                );
                Assert.Equal(exactAnswers[type].Height, exactAnswers[type].LowerBound);
                Assert.True(answers[type].State!.StaysWithin(allowed));
            }
        }
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(3, 4)]
    [InlineData(5, 3)]
    public void Every_shape_is_laid_out_as_a_valid_tree(int symbolCount, int treeCount)
    {
        AifvSource source = KnownOptima.SourceOf(Enumerable.Range(1, symbolCount).Select(weight => (long)weight));
        string[][][] trees =
        [
            .. Enumerable
                .Range(0, treeCount)
                .Select(type =>
                    ShapeEnumerator
                        .All(symbolCount, treeCount, type, TreeRules.None)
                        .Select(shape =>
                            new AifvTree(source, type, treeCount, TreeLayout.Build(shape))
                                .Codewords.Select(codeword => codeword.Bits)
                                .ToArray()
                        )
                        .ToArray()
                ),
        ];
        Assert.All(Enumerable.Range(0, trees.Max(ofType => ofType.Length)), i =>
            PaperTrees.Validate(GivenCode.Of(source, [.. trees.Select(ofType => ofType[i % ofType.Length])]))
        );
    }

    [Fact]
    public void Outside_the_cube_the_separating_hyperplane_is_its_face()
    {
        var problem = new AifvProblem(KnownOptima.SourceOf([3L, 2, 1]), 3);
        Hyperplane above = Polytope.Separate(problem, [0.5, 1.5], 0).Hyperplane!,
            below = Polytope.Separate(problem, [-1, 0.5], 0).Hyperplane!;
        Assert.Equal([0, 1, 0, 1], [.. above.Normal, above.Offset]);
        Assert.Equal([-1, 0, 0, 0], [.. below.Normal, below.Offset]);
        Expect.Error("InvalidPoint", () => Polytope.PointAt(problem, [0.5, 1.5]), "unit cube", "x2 <= 1");
    }

    private static double[] RandomPoint(Random random, int treeCount)
    {
        int kind = random.Next(4);
        double scale = random.NextDouble();
        return
        [
            0,
            .. Enumerable
                .Range(1, treeCount - 1)
                .Select(degree =>
                    kind switch
                    {
                        0 => random.NextDouble(),
                        1 => random.Next(5) / 4.0,
                        2 => Math.ScaleB(scale, 1 - degree),
                        _ => Math.ScaleB(0.5 + random.NextDouble(), -degree),
                    }
                ),
        ];
    }
}
