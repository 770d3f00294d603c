using System.Numerics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Aifv;

public class DesignTests
{
    public static TheoryData<string> LargeSources => [.. KnownOptima.All.Large.Select(source => source.Name)];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Small_sources_reach_their_known_fractions(bool exact) =>
        Assert.All(KnownOptima.All.Small, source => Assert.All(source.Exact, known =>
            {
                AifvCode code = AifvCode.Design(
                    KnownOptima.SourceOf(source.Weights),
                    known.Key,
                    new SolveOptions { Exact = exact }
                );
                Assert.Equal(known.Value, code.ExactCost.ToString());
                Assert.True(code.IsOptimal);
                Assert.True(!exact || code.Gap == 0);
                AssertCostIsThatOfTheCodewords(code);
            }));

    [Theory]
    [MemberData(nameof(LargeSources))]
    public void Large_sources_reach_their_known_costs(string name) => Assert.All(KnownOptima.Named(name).Cost, known =>
        {
            AifvCode code = AifvCode.Design(KnownOptima.Named(name).ToSource(), known.Key);
            Assert.Equal(known.Value, code.Cost, 1e-11);
            Assert.True(code.IsOptimal);
            AssertCostIsThatOfTheCodewords(code);
        });

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 60, MemberType = typeof(RandomInputs))]
    public void The_optimum_is_that_of_all_trees_of_the_papers_definition(int seed)
    {
        int count = 1 + (seed % 5),
            treeCount = 2 + (seed / 5 % (count == 5 ? 3 : 4));
        long[] weights = RandomInputs.Weights(new Random(seed), count);
        Fraction expected = ExactReference.BestByImprovement([
            .. Enumerable.Range(0, treeCount).Select(type => PaperTrees.Enumerate(weights, treeCount, type)),
        ]);

        AifvCode code = AifvCode.Design(KnownOptima.SourceOf(weights), treeCount);

        Assert.True(ExactReference.Agree(expected, code.ExactCost), $"{expected.ToDouble()} is not {code.Cost}");
        Assert.True(code.IsOptimal);
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 40, MemberType = typeof(RandomInputs))]
    public void One_tree_is_Huffman_and_more_trees_never_cost_more(int seed)
    {
        var random = new Random(seed);
        long[] weights = RandomInputs.Weights(random, random.Next(1, seed % 2 == 0 ? 12 : 120));
        var queue = new PriorityQueue<long, long>(weights.Select(weight => (weight, weight)));
        long huffmanBits = 0;
        while (queue.Count > 1)
        {
            long merged = queue.Dequeue() + queue.Dequeue();
            queue.Enqueue(merged, merged);
            huffmanBits += merged;
        }

        AifvCode[] codes =
        [
            .. Enumerable.Range(1, 8).Select(treeCount => AifvCode.Design(KnownOptima.SourceOf(weights), treeCount)),
        ];

        Assert.Equal(new Fraction(huffmanBits, weights.Sum()), codes[0].ExactCost);
        Assert.All(codes, code => Assert.Equal((double)huffmanBits / weights.Sum(), code.HuffmanCost));
        Assert.All(codes.Zip(codes.Skip(1)), pair =>
            Assert.InRange(pair.Second.Cost, pair.Second.Entropy - 1e-12, pair.First.Cost + 1e-12)
        );
        Assert.All(codes, code => Assert.True(code.IsOptimal));
        Assert.All(codes, AssertCostIsThatOfTheCodewords);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void A_nearly_certain_symbol_costs_one_bit_in_m(int treeCount) =>
        Assert.InRange(
            AifvCode.Design(KnownOptima.SourceOf([1 - 2e-6, 1e-6, 1e-6]), treeCount).Cost - (1.0 / treeCount),
            0,
            1e-5
        );

    [Theory]
    [MemberData(nameof(LargeSources))]
    public void The_bounds_hold_however_early_the_search_ends(string name)
    {
        var known = KnownOptima.Named(name);
        SolveOptions[] limits =
        [
            new() { WorkBudget = 0 },
            new() { WorkBudget = 3_000 },
            new() { WorkBudget = 20_000 },
            new() { WorkBudget = 3_000, Exact = true },
            new() { TimeLimit = TimeSpan.Zero },
            new() { Tolerance = 1e-3 },
            new() { Tolerance = 0.5 },
            new() { WorkBudget = 20_000, Method = SolveMethod.Ellipsoid },
        ];
        Assert.All(limits, options => Assert.All(known.Cost, optimum =>
            {
                AifvCode code = AifvCode.Design(known.ToSource(), optimum.Key, options);
                Assert.InRange(optimum.Value, code.LowerBound - 1e-12, code.Cost + 1e-12);
                Assert.InRange(code.Cost, 0, code.IsOptimal ? optimum.Value + 1e-11 : code.HuffmanCost + 1e-12);
                Assert.True(
                    options.Tolerance > 0 ? code.Gap <= options.Tolerance : code.IsOptimal || code.Notes.Count > 0
                );
                PaperTrees.Validate(code);
            }));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(400_000L)]
    public void Threads_do_not_change_the_code(long? budget)
    {
        AifvSource source = KnownOptima.Named("ptt5").ToSource();
        AifvCode alone = AifvCode.Design(source, 6, new SolveOptions { WorkBudget = budget, AllowParallel = false });
        AifvCode shared = AifvCode.Design(source, 6, new SolveOptions { WorkBudget = budget });
        Assert.Equal(alone, shared);
        Assert.Equal(alone.LowerBound, shared.LowerBound);
    }

    [Fact]
    public void Several_wide_plateaus_are_proved_with_eight_trees()
    {
        long[] weights =
        [
            .. Enumerable.Repeat(4867L, 73),
            .. Enumerable.Repeat(155L, 52),
            .. Enumerable.Repeat(59L, 53),
            .. Enumerable.Repeat(3L, 66),
        ];
        Assert.True(AifvCode.Design(KnownOptima.SourceOf(weights), 8).IsOptimal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Weights_may_span_300_orders_of_magnitude(bool exact)
    {
        AifvCode code = AifvCode.Design(
            KnownOptima.SourceOf(Enumerable.Range(0, 31).Select(i => Fraction.FromDecimalDigits(1, -10 * i))),
            3,
            new SolveOptions { Exact = exact }
        );
        Assert.True(code.IsOptimal);
        Assert.Equal(1.0 / 3, code.Cost, 1e-9);
        PaperTrees.Validate(code);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    public void An_exact_design_tells_apart_codes_that_differ_by_1e_minus_30(int nudge)
    {
        // For (2, 1, 1, 1) two Huffman shapes tie: lengths 1 2 3 3 and 2 2 2 2. For two trees there are ties of the same kind.
        foreach (
            long[] weights in (long[][])
                [
                    [2, 1, 1, 1],
                    [2, 1],
                    [4, 2, 1, 1],
                    [3, 1, 1],
                ]
        )
        {
            Fraction[] nudged =
            [
                weights[0] + new Fraction(nudge, BigInteger.Pow(10, 30)),
                .. weights.Skip(1).Select(weight => (Fraction)weight),
            ];
            AifvSource source = KnownOptima.SourceOf(nudged);
            var problem = new AifvProblem(source, 2);
            Fraction expected = ExactReference.BestByImprovement([
                .. Enumerable
                    .Range(0, 2)
                    .Select(type =>
                        problem
                            .EnumerateStates(type)!
                            .Select(state => new PlainState(
                                state.Exact.Cost,
                                [
                                    .. Enumerable
                                        .Range(0, 2)
                                        .Select(target =>
                                            state.Exact.Probabilities.ElementAtOrDefault(
                                                Array.IndexOf(state.Targets, target)
                                            )
                                        ),
                                ]
                            ))
                            .ToArray()
                    ),
            ]);

            AifvCode code = AifvCode.Design(source, 2, new SolveOptions { Exact = true });

            Assert.True(code.IsOptimal && ExactReference.Agree(expected, code.ExactCost));
        }
    }

    [Fact]
    public void An_exact_proof_is_not_swamped_by_ties()
    {
        // Each power of two has as much weight as the next, so Huffman's code meets the entropy, and so do very many others.
        var code = AifvCode.Design(
            KnownOptima.SourceOf(
                Enumerable.Range(0, 8).SelectMany(level => Enumerable.Repeat(128L >> level, 4 << level))
            ),
            2,
            new SolveOptions { Exact = true }
        );
        Assert.Equal(new Fraction(17, 2), code.ExactCost);
        Assert.True(code.IsOptimal);
    }

    [Fact]
    public void Thousands_of_symbols_are_proved_optimal()
    {
        AifvCode code = AifvCode.Design(KnownOptima.SourceOf(Enumerable.Range(1, 4096).Select(rank => 1.0 / rank)), 2);
        Assert.True(code.IsOptimal);
        Assert.InRange(code.Cost, code.Entropy, code.HuffmanCost);
        PaperTrees.Validate(code);
    }

    [Theory]
    [InlineData(SolveMethod.Iterative, 3)]
    [InlineData(SolveMethod.Ellipsoid, 2)]
    [InlineData(SolveMethod.Ellipsoid, 3)]
    [InlineData(SolveMethod.Ellipsoid, 5)]
    [InlineData(SolveMethod.BinarySearch, 2)]
    [InlineData(SolveMethod.Exhaustive, 2)]
    [InlineData(SolveMethod.Exhaustive, 3)]
    public void Every_method_designs_the_known_optima(SolveMethod method, int treeCount)
    {
        var options = new SolveOptions { Method = method };
        Assert.All(KnownOptima.All.Small.Where(source => source.Weights.Length < 5), source =>
        {
            AifvCode code = AifvCode.Design(KnownOptima.SourceOf(source.Weights), treeCount, options);
            Assert.Equal((source.Exact[treeCount], true), (code.ExactCost.ToString(), code.IsOptimal));
        });
        Assert.All(
            KnownOptima.All.Large.Where(source =>
                method != SolveMethod.Exhaustive && (treeCount < 5 || source.Name == "geo")
            ),
            source =>
            {
                AifvCode code = AifvCode.Design(source.ToSource(), treeCount, options);
                Assert.Equal(source.Cost[treeCount], code.Cost, 1e-11);
                Assert.True(code.IsOptimal, source.Name);
                Assert.DoesNotContain(code.Notes, note =>
                    note.Contains("policy iteration", StringComparison.OrdinalIgnoreCase)
                );
            }
        );
    }

    [Fact]
    public void Cancellation_stops_a_design() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            AifvCode.Design(KnownOptima.Named("ptt5").ToSource(), 8, null, new CancellationToken(true))
        );

    private static void AssertCostIsThatOfTheCodewords(AifvCode code)
    {
        Fraction cost = ExactReference.CostFromEachStart(PaperTrees.Validate(code))[0];
        Assert.True(ExactReference.Agree(cost, code.ExactCost));
        Assert.Equal(cost.ToDouble(), code.Cost, 1e-13);
    }
}
