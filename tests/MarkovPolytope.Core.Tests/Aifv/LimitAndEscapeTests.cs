using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Aifv;

public class LimitAndEscapeTests
{
    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 3, MemberType = typeof(RandomInputs))]
    public void Codes_agree_with_enumeration_from_the_definition(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 10; trial++)
        {
            long[] weights = Skewed(random, random.Next(2, 6));
            int leaf = trial % 3 == 0 ? -1 : random.Next(weights.Length),
                maxLength = trial % 3 == 1 ? 30 : (int)Math.Ceiling(Math.Log2(weights.Length)) + random.Next(3),
                treeCount = random.Next(2, weights.Length < 5 ? 5 : 4);
            PlainState[][] states =
            [
                .. Enumerable
                    .Range(0, treeCount)
                    .TakeWhile(type => PaperTrees.Enumerate(weights, treeCount, type, maxLength).Length > 0)
                    .ToArray()
                    is var types
                    ? types.Select(type => PaperTrees.Enumerate(weights, types.Length, type, maxLength, leaf))
                    : [],
            ];
            Fraction rawBits = leaf < 0 ? 0 : new Fraction(12 * weights[leaf], weights.Sum()),
                expected = ExactReference.BestByImprovement(states) + rawBits;
            AifvProblem problem = ProblemOf(weights, treeCount, leaf).WithMaxLength(maxLength);

            SolveMethod[] methods =
            [
                SolveMethod.Auto,
                SolveMethod.Ellipsoid,
                .. states.Length == 2 ? [SolveMethod.BinarySearch, SolveMethod.Exhaustive] : Array.Empty<SolveMethod>(),
            ];
            foreach (SolveMethod method in methods)
            {
                AifvCode code = AifvCode.Solve(problem, new SolveOptions { Method = method, Exact = trial % 2 == 0 });
                Assert.Equal(states.Length, code.TreeCount);
                Assert.True(code.IsOptimal, $"{method}: {code}");
                Assert.True(ExactReference.Agree(expected, code.ExactCost), $"{method}: {code}");
                Assert.True(
                    ExactReference.Agree(
                        expected,
                        ExactReference.CostFromEachStart(PaperTrees.Validate(code))[0] + rawBits
                    )
                );
                Expect.Close([expected.ToDouble(), expected.ToDouble()], [code.Cost, code.LowerBound], 1e-11);
                AssertKeepsRules(code, maxLength);
            }
        }
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 3, MemberType = typeof(RandomInputs))]
    public void The_priced_search_agrees_with_a_plain_one(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 24; trial++)
        {
            long[] weights = Skewed(random, random.Next(3, 13));
            int leaf = trial % 3 == 0 ? -1 : random.Next(weights.Length),
                maxLength = (int)Math.Ceiling(Math.Log2(weights.Length)) + random.Next(1, 5);
            AifvProblem problem = ProblemOf(weights, random.Next(2, 5), leaf).WithMaxLength(maxLength);
            double[] x =
            [
                0,
                .. Enumerable
                    .Range(1, problem.TypeCount - 1)
                    .Select(degree =>
                        trial % 4 == 0 ? random.Next(5) / 4.0 : Math.ScaleB(random.NextDouble(), 1 - degree)
                    ),
            ];
            double total = weights.Sum(),
                escape = leaf < 0 ? 0 : weights[leaf] / total;
            double[] others =
            [
                .. weights.Where((_, i) => i != leaf).OrderDescending().Select(weight => weight / total),
            ];
            var oracle = (TreeOracle)problem.CreateOracle(new SearchLimits());

            var answers = oracle.FindLowest(new OracleQuery<double>(x));
            var exactAnswers = oracle.FindLowest(new OracleQuery<Fraction>([.. x.Select(Fraction.FromDouble)]));

            for (int type = 0; type < x.Length; type++)
            {
                double expected =
                    new PlainRuledSearch(others, escape, x, type, maxLength).Cost() + (12 * escape) - x[type];
                Expect.Close(
                    [expected, expected, expected],
                    [answers[type].Height, answers[type].LowerBound, exactAnswers[type].Height.ToDouble()],
                    1e-12
                );
                Assert.Equal(exactAnswers[type].Height, exactAnswers[type].LowerBound);
            }
        }
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 4, MemberType = typeof(RandomInputs))]
    public void One_tree_agrees_with_package_merge_and_more_trees_cost_no_more(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 10; trial++)
        {
            long[] weights = Skewed(random, random.Next(2, 130));
            int maxLength = (int)Math.Ceiling(Math.Log2(weights.Length)) + random.Next(5);
            var expected = new Fraction(PlainPackageMerge.Cost(weights, maxLength), weights.Sum());
            AifvCode single = AifvCode.Solve(ProblemOf(weights, 1).WithMaxLength(maxLength)),
                several = AifvCode.Solve(ProblemOf(weights, 3).WithMaxLength(maxLength));

            // Without exact weights, one tree is found by the priced search.
            MarkovSolution searched = ChainSolver.Solve(
                new TreeProblem(single.Source.Probabilities, 1, null, maxLength)
            );

            Assert.Equal(expected, single.ExactCost);
            Expect.Close([expected.ToDouble(), expected.ToDouble()], [searched.Cost, several.HuffmanCost], 1e-11);
            Assert.True(single.IsOptimal && several.IsOptimal && several.ExactCost <= expected);
            PaperTrees.Validate(several);
            AssertKeepsRules(single, maxLength);
            AssertKeepsRules(several, maxLength);
        }
    }

    [Fact]
    public void A_tight_limit_is_proved_at_a_point_outside_the_unit_cube()
    {
        long[] weights = [1_000_000, .. Enumerable.Repeat(1L, 23)];
        AifvCode code = AifvCode.Solve(ProblemOf(weights, 2).WithMaxLength(5), new SolveOptions { Exact = true });
        Assert.True(code.IsOptimal);
        Assert.True(code.Point.X[0] > 1);
        Assert.Equal(new Fraction(PlainPackageMerge.Cost(weights, 5), weights.Sum()), code.ExactCost);
    }

    [Fact]
    public void A_limit_that_no_code_meets_is_an_error_that_gives_the_least_one()
    {
        AifvProblem eight = ProblemOf([8, 7, 6, 5, 4, 3, 2, 1], 3);
        Expect.Error("MaxLengthTooSmall", () => eight.WithMaxLength(2), "8 symbols", "least limit is 3");
        Expect.Error(
            "MaxLengthTooSmall",
            () => eight.WithEscape(8).WithMaxLength(3),
            "counting the escape",
            "least limit is 4"
        );
        Expect.Error("MaxLengthTooSmall", () => ProblemOf([1], 2).WithMaxLength(-1), "least limit is 0");
        AifvCode flat = AifvCode.Solve(eight.WithMaxLength(3));
        Assert.Equal((1, 3), (flat.TreeCount, flat.ExactCost));
        Assert.Equal(
            ["Tree 1 cannot keep to 3 bits, so the code has 1 of the 3 trees. All of them need a limit of 4."],
            flat.Notes
        );
        Assert.Equal(0, AifvCode.Solve(ProblemOf([1], 2).WithMaxLength(0)).Cost);
    }

    [Fact]
    public void Rare_symbols_give_their_weight_to_the_escape()
    {
        AifvSource source = AifvSource.FromNumbers([0, 0, 0, 0, 0, 1, 1, 1, -7, 9]);
        AifvCode code = AifvCode.Solve(new AifvProblem(source, 1).WithEscape(5, maxSymbolCount: 2));
        Assert.Equal(["0", "1"], code.Source.Symbols);
        Assert.Equal((5, 2, true), (code.Escape!.Bits, code.Escape.Weight, code.Escape.IsSigned));
        Assert.Equal(new Fraction((5 * 1) + (3 * 2) + (2 * (2 + 5)), 10), code.ExactCost);
        double entropy = -(0.5 * Math.Log2(0.5)) - (0.3 * Math.Log2(0.3)) - (0.2 * Math.Log2(0.2)) + (0.2 * 5);
        Expect.Close([entropy, 2.5, 2.5 - entropy], [code.Entropy, code.HuffmanCost, code.Redundancy], 1e-12);
        Expect.Error(
            "InvalidEscape",
            () => new AifvProblem(source, 1).WithEscape(4, maxSymbolCount: 2),
            "'9'",
            "-8 to 7"
        );
    }

    [Fact]
    public void An_escape_must_suit_the_symbols()
    {
        AifvProblem words = new(AifvSource.FromWeights([new("1", 1), new("one", 1)]), 2),
            bytes = new(AifvSource.FromBytes([0, 1, 1]), 2),
            numbers = ProblemOf([2, 1], 2);
        Expect.Error("InvalidEscape", () => words.WithEscape(8), "'one' is not a whole number");
        Expect.Error("InvalidEscape", () => bytes.WithEscape(9), "1 to 8 bits");
        Expect.Error("InvalidEscape", () => bytes.WithEscape(8, isSigned: true), "cannot be signed");
        Expect.Error("InvalidEscape", () => numbers.WithEscape(32, isSigned: false), "must be signed");
        Expect.Error("InvalidWeight", () => numbers.WithEscape(8, 0), "above 0");
        Assert.Null(numbers.WithEscape(1).Escape);
        Assert.Equal(new Fraction(3, 10_000), numbers.WithEscape(8).Escape!.Weight);
        Assert.Equal(2, ProblemOf([50_000, 2], 2).WithEscape(8).Escape!.Weight);
    }

    [Fact]
    public void A_smoothed_histogram_is_proved_within_a_hundredth_of_the_usual_budget()
    {
        AifvCode code = AifvCode.Design(
            SmoothedReadings.Source,
            3,
            new SolveOptions { WorkBudget = TreeOracle.DefaultWorkBudget / 100 }
        );
        Assert.True(code.IsOptimal);
        Assert.InRange(code.Cost, code.Entropy, 2.51);
    }

    [Fact]
    public void A_discount_is_refused() =>
        Expect.Error(
            "InvalidOption",
            () => AifvCode.Design(AifvSource.FromText("aab"), 2, new SolveOptions { Discount = 0.9 }),
            "no discount"
        );

    [Fact]
    public void Exhaustive_names_its_limit() =>
        Expect.Error(
            "MethodNotApplicable",
            () =>
                AifvCode.Solve(
                    ProblemOf([.. Enumerable.Repeat(1L, 25)], 3),
                    new SolveOptions { Method = SolveMethod.Exhaustive }
                ),
            "at most 24 symbols",
            "has 25"
        );

    private static long[] Skewed(Random random, int count)
    {
        double spread = random.Next(1, 12);
        return [.. Enumerable.Range(0, count).Select(_ => (long)Math.Exp(spread * Math.Pow(random.NextDouble(), 2)))];
    }

    /// <summary>The weight with the index <paramref name="leaf"/> is that of an escape of 12 bits.</summary>
    private static AifvProblem ProblemOf(long[] weights, int treeCount, int leaf = -1)
    {
        var problem = new AifvProblem(
            AifvSource.FromNumberWeights(
                weights.Select((weight, i) => KeyValuePair.Create(i, (Fraction)(i == leaf ? 0 : weight)))
            ),
            treeCount
        );
        return leaf < 0 ? problem : problem.WithEscape(12, weights[leaf]);
    }

    private static void AssertKeepsRules(AifvCode code, int maxLength) =>
        Assert.All(code.Trees.SelectMany(tree => tree.Codewords), word =>
            Assert.True(word.Bits.Length <= maxLength && (word.Degree == 0 || word.Symbol is not "escape"), $"{word}")
        );
}
