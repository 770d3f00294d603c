using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;
using MarkovPolytope.Contexts;
using MarkovPolytope.Contexts.Search;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Contexts;

public class ContextDesignTests
{
    public static TheoryData<int> Seeds => RandomInputs.Seeds(24);

    [Theory]
    [InlineData("9 1 / 5 5", 1.0, 0.6885964912, 0.6159286593)]
    [InlineData("90 7 3 / 20 70 10 / 0 40 60", 1.1470588235, 0.8862502276, 0.8365032751)]
    [InlineData("80 10 6 4 / 15 60 20 5 / 5 15 70 10 / 1 2 12 85", 1.359625, 1.1565850286, 1.1439826141)]
    public void Known_optima_are_proved_in_floating_point_and_exactly(string rows, params double[] costs)
    {
        foreach (
            var (treeCount, exact) in from count in new[] { 1, 2, 3 }
            from exact in new[] { false, true }
            select (count, exact)
        )
        {
            ContextCode code = ContextCode.Design(new(ContextChains.Of(rows), treeCount), new() { Exact = exact });
            Assert.True(code.IsOptimal);
            Expect.Close(
                [costs[treeCount - 1], costs[treeCount - 1], costs[0]],
                [code.Cost, code.ExactCost!.Value.ToDouble(), code.HuffmanCost],
                1e-10
            );
        }
    }

    [Fact]
    public void The_figures_of_a_two_state_chain_are_those_worked_by_hand()
    {
        ContextCode code = ContextCode.Design(new(ContextChains.Of("9 1 / 5 5"), 2));
        double entropy = ((5 * ((-0.9 * Math.Log2(0.9)) - (0.1 * Math.Log2(0.1)))) + 1) / 6;
        Expect.Close(
            [entropy, code.Cost - entropy, 5.0 / 6],
            [
                code.Entropy,
                code.Redundancy,
                code.Trees.Where(tree => tree.Context == "a").Sum(tree => code.StationaryDistribution[tree.Type]),
            ],
            1e-12
        );
        Assert.Equal(
            code.Cost,
            code.Trees.Sum(tree => code.StationaryDistribution[tree.Type] * tree.AverageLength),
            12
        );
        Assert.Equal((1, 0, "a, b"), (code.Order, code.UnseenPairCount, code.Contexts.ToString()));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Small_sources_agree_with_enumeration_from_the_definition(int seed)
    {
        var (source, treeCount) = (
            ContextChains.Of(ContextChains.RandomRows(new Random(seed), 2 + (seed % 3 == 0 ? 0 : 1))),
            2 + (seed % 2)
        );
        ContextCode code = ContextCode.Design(new(source, treeCount));
        Assert.True(code.IsOptimal && DefinedContexts.Holds(code));
        Assert.Equal(DefinedContexts.Optimum(source, treeCount), code.Cost, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_source_without_memory_costs_what_a_channel_code_does(int seed)
    {
        var random = new Random(seed);
        long[] weights = [.. Enumerable.Range(0, 2 + seed).Select(_ => 1 + (long)Math.Exp(7 * random.NextDouble()))];
        int treeCount = 1 + (seed % 4);
        AifvSource symbols = AifvSource.FromByteCounts(weights);
        ChannelCode plain = ChannelCode.Design(ChannelProblem.WithTreeCount(symbols, Channel.Bits, treeCount));
        ContextSource source =
            seed < 12
                ? ContextChains.Of(string.Join('/', weights.Select(_ => string.Join(' ', weights))))
                : ContextSource.WithoutMemory(symbols);
        ContextCode code = ContextCode.Design(new(source, treeCount));
        Assert.True(plain.IsOptimal && code.IsOptimal && DefinedContexts.Holds(code));
        Assert.Equal(plain.Cost, code.Cost, 1e-11);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Branching_finds_what_the_search_of_all_subsets_does_at_any_point(int seed)
    {
        var random = new Random(seed);
        int modes = 2 + (seed % 4);
        var problem = new ContextProblem(ContextChains.Of(ContextChains.RandomRows(random, 9)), modes);
        foreach (AifvSource symbols in problem.Source.Contexts.Select(context => context.Source))
        {
            double[][] x =
            [
                .. symbols.Symbols.Select(_ =>
                    Enumerable
                        .Range(0, modes)
                        .Select(mode =>
                            seed % 3 == 0 ? problem.Grammar.IdealPoint[mode] : (1.4 * random.NextDouble()) - 0.2
                        )
                        .ToArray()
                ),
            ];
            Plan[] plans = new SubsetSearch(problem.Grammar, symbols).Find(
                x,
                Array.ConvertAll(x, row => Array.ConvertAll(row, _ => true)),
                new WorkMeter(long.MaxValue, new())
            )!;
            for (int mode = 0; mode < modes; mode++)
            {
                double least = plans[mode]
                    .ListSeats<double>(problem.Grammar)
                    .Sum(seat =>
                        symbols.Probabilities[seat.Rank!.Value] * (seat.Depth + x[seat.Rank.Value][seat.Seat.Type])
                    );
                var slots = new Slots(modes);
                SearchResult found = SlotSearch.Find(
                    new(slots, symbols.Probabilities, x, mode),
                    null,
                    1e-13,
                    new WorkMeter(10_000_000, new())
                );
                double cost = found
                    .Tree.Select(
                        (slot, rank) =>
                            symbols.Probabilities[rank] * (slots.LevelOf(slot) + x[rank][slots.ModeOf(slot)])
                    )
                    .Sum();
                Expect.Close(
                    [least, least, 0],
                    [cost, BoundOf(found.Proof!, symbols.Probabilities, x, mode, (_, _) => true), found.Gap],
                    1e-11
                );
            }
        }
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(200_000, 3)]
    public void A_search_that_is_cut_short_has_a_bound_that_its_prices_prove(long budget, int modes)
    {
        var problem = new ContextProblem(ContextChains.Of(ContextChains.RandomRows(new Random(modes), 24)), modes);
        ContextCode rough = ContextCode.Design(problem, new() { WorkBudget = budget });
        Assert.InRange(ContextCode.Design(problem).Cost, rough.LowerBound, rough.Cost);
        Assert.InRange(rough.Cost, rough.Entropy, rough.HuffmanCost);
        Assert.True(
            rough is { Outcome: SolveOutcome.OutOfBudget, Gap: > 0 and < 0.02 } && DefinedContexts.Holds(rough)
        );
        Assert.Contains(
            FormattableString.Invariant($"{rough.Gap:G3}"),
            Assert.Single(rough.Notes),
            StringComparison.Ordinal
        );
        var (x, _, proofs) = rough.Evidence;
        for (int type = 0; type < x.Length; type++)
        {
            SourceContext context = rough.Contexts[type / modes];
            double[][] charges = [.. context.NextContexts.Select(next => x[(next * modes)..((next + 1) * modes)])];
            Assert.True(
                BoundOf(proofs[type]!, context.Source.Probabilities, charges, type % modes, (_, _) => true) - x[type]
                    >= rough.LowerBound - 1e-12
            );
        }
    }

    [Theory]
    [InlineData("1")]
    [InlineData("0 1 0 / 0 0 1 / 1 0 0")]
    [InlineData("1 1 / 0 1")]
    public void A_source_that_ends_up_certain_costs_nothing(string rows)
    {
        ContextCode code = ContextCode.Design(new(ContextChains.Of(rows)));
        Assert.Equal((0, 0, true), (code.Cost, code.Entropy, code.IsOptimal));
    }

    [Theory]
    [InlineData("0 0 9 1 / 0 0 1 30 / 50 1 0 0 / 1 7 0 0")]
    [InlineData("1000000 1 / 1 100000000")]
    [InlineData("0 1 0 / 0 99 1 / 1 0 0")]
    public void Periodic_and_sticky_chains_are_proved_by_every_method(string rows)
    {
        var problem = new ContextProblem(ContextChains.Of(rows), 2);
        Fraction? exact = ContextCode.Design(problem, new() { Exact = true }).ExactCost;
        Assert.All([SolveMethod.Auto, SolveMethod.Iterative, SolveMethod.Ellipsoid], method =>
        {
            ContextCode code = ContextCode.Design(problem, new() { Method = method });
            Assert.True(code.IsOptimal, $"{method}: {code.Gap}");
            Assert.Equal(exact!.Value.ToDouble(), code.Cost, 1e-12);
        });
    }

    [Fact]
    public void Weights_that_lie_far_apart_get_a_valid_code_with_a_tiny_gap()
    {
        AifvSource symbols = AifvSource.FromWeights(
            Enumerable
                .Range(0, 40)
                .Select(rank =>
                    KeyValuePair.Create($"s{rank}", new Fraction(1, System.Numerics.BigInteger.Pow(7, rank)))
                )
        );
        ContextCode code = ContextCode.Design(new(ContextSource.WithoutMemory(symbols)));
        Assert.True(DefinedContexts.Holds(code) && code.Gap < 1e-9, $"{code.Gap}");
        string[] message = [.. symbols.Symbols.Cast<string>()];
        Assert.Equal(message, code.EncodeTokens(message).DecodeTokens());
    }

    [Fact]
    public void A_chain_that_is_no_source_is_refused()
    {
        Expect.Error("SourceSplits", () => ContextChains.Of("1 0 / 0 1"), "'a'", "'b'");
        Expect.Error("TreeCountOutOfRange", () => _ = new ContextProblem(ContextChains.Of("1"), 9));
        var builder = new ListedProblemBuilder(["only"]);
        builder.AddState(0, 1.0, [1.0], "stay");
        builder.AddState(0, 2.0, [1.0], "wait");
        Expect.Error("ChainHasChoices", () => ContextSource.FromChain(builder.Build()), "'only' has 2 actions");
    }

    /// <summary>What a proof shows, by the plain argument that each symbol pays least if it chooses alone.</summary>
    private static double BoundOf(
        PriceTree proof,
        double[] probabilities,
        double[][] x,
        int mode,
        Func<int, int, bool> allows
    )
    {
        int modes = x[0].Length;
        if (proof is { Prices: null, Early: null })
        {
            // Each symbol takes at least the space of the last slot that it may have.
            Fraction space = x.Select((_, rank) => Enumerable.Range(0, 60 * modes).Last(slot => allows(rank, slot)))
                .Select(slot =>
                    Half(slot / modes)
                    * (slot % modes == 0 ? 1 : 1 - Half(modes - (slot % modes) + 1))
                    * (slot < 50 * modes ? 1 : Half(60))
                )
                .Aggregate(mode > 0 ? Half(mode + 1) : 0, (sum, size) => sum + size);
            Assert.True(space > 1);
            return double.PositiveInfinity;
        }

        if (proof.Prices is not { } prices)
        {
            return Math.Min(
                BoundOf(proof.Early!, probabilities, x, mode, (rank, slot) =>
                    (rank != proof.Symbol || slot <= proof.LastSlot) && allows(rank, slot)
                ),
                BoundOf(proof.Late!, probabilities, x, mode, (rank, slot) =>
                    (rank != proof.Symbol || slot > proof.LastSlot) && allows(rank, slot)
                )
            );
        }

        Assert.All(prices.Index(), price => Assert.True(price.Item >= 2 * PriceOf(price.Index + 1)));
        double paid = (mode > 0 ? PriceOf(mode + 1) : 0) - PriceOf(0);
        for (int rank = 0; rank < x.Length; rank++)
        {
            double least = double.PositiveInfinity;
            for (int slot = 0; slot < 50 * modes; slot++)
            {
                var (level, next) = (slot / modes, (modes - (slot % modes)) % modes);
                double payment =
                    (probabilities[rank] * (level + x[rank][next]))
                    + PriceOf(level)
                    - (next > 0 ? PriceOf(level + next + 1) : 0);
                least = payment < least && allows(rank, slot) ? payment : least;
            }

            paid += least;
        }

        return paid;

        static Fraction Half(int times) => new(1, 1L << times);

        double PriceOf(int level) => level < prices.Length ? prices[level] : 0;
    }
}
