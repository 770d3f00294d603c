using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Contexts;
using MarkovPolytope.Parsing;
using MarkovPolytope.Proofs;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Proofs;

public class CodeProofTests
{
    [Fact]
    public void The_known_small_optima_of_aifv_codes_have_no_gap()
    {
        foreach (var known in KnownOptima.All.Small)
        {
            foreach (var (treeCount, cost) in known.Exact)
            {
                AssertExactly(
                    Fraction.Parse(cost),
                    Proved.Optimal(AifvCode.Design(KnownOptima.SourceOf(known.Weights), treeCount))
                );
            }
        }
    }

    [Fact]
    public void The_known_small_optima_of_parsing_codes_have_no_gap()
    {
        foreach (var known in KnownParses.All.Small)
        {
            ProofResult result = Proved.Optimal(
                ParsingCode.Design(
                    KnownOptima.SourceOf(known.Weights),
                    known.Words,
                    known.EmptyWord ? ParsingForm.Aivf : ParsingForm.NoEmptyWord
                )
            );

            AssertExactly(Fraction.Parse(known.Exact), result);
            Assert.Equal(Math.Log2(known.Words) / Fraction.Parse(known.Exact).ToDouble(), result.LowerBound, 1e-12);
        }
    }

    [Fact]
    public void The_known_small_optima_of_channel_codes_have_no_gap()
    {
        // The benchmark has the few whose grammars take seconds.
        foreach (
            var known in ChannelOptima.All.Small.Where(known =>
                known.Trees is not null || known.Delay * known.Weights!.Length <= 12
            )
        )
        {
            ProofResult result = Proved.Optimal(ChannelCode.Design(known.ToProblem()));

            Assert.Equal(0, result.Gap);
            Assert.Equal(known.Cost, result.LowerBound, 1e-10);
        }
    }

    [Theory]
    [InlineData("alice29.txt")]
    [InlineData("ptt5")]
    [InlineData("ce.fa")]
    public void Codes_for_bytes_are_proved_at_their_known_optima(string name)
    {
        var known = KnownOptima.Named(name);
        var parse = KnownParses.All.Large.Single(parse => parse.Source == name && parse.Words == 1024);

        Assert.Equal(known.Cost[2], Proved.Optimal(AifvCode.Design(known.ToSource(), 2)).LowerBound, 1e-10);
        Assert.Equal(known.Cost[3], Proved.Optimal(AifvCode.Design(known.ToSource(), 3)).LowerBound, 1e-10);
        Assert.Equal(
            10 / parse.Length,
            Proved.Optimal(ParsingCode.Design(known.ToSource(), 1024, ParsingForm.NoEmptyWord)).LowerBound,
            1e-10
        );
        Assert.Equal(0, Proved.Optimal(AifvCode.Design(known.ToSource(), 1)).Gap);
    }

    [Theory]
    [InlineData(0.6, 100)]
    [InlineData(1e-5, 20)]
    public void Deep_trees_of_geometric_sources_are_proved(double ratio, int count)
    {
        AifvCode code = AifvCode.Design(
            KnownOptima.SourceOf(Enumerable.Range(0, count).Select(rank => Math.Pow(ratio, rank))),
            2
        );

        Assert.Equal(code.Cost, Proved.Optimal(code).LowerBound, 1e-9 * code.Cost);
    }

    [Fact]
    public void Channel_codes_for_many_symbols_are_proved_at_their_known_optima() =>
        Assert.All(ChannelOptima.All.Large.Where(known => known.Source == "english"), known =>
            Assert.Equal(known.Cost, Proved.Optimal(ChannelCode.Design(known.ToProblem())).LowerBound, 2e-10)
        );

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 24, MemberType = typeof(RandomInputs))]
    public void Codes_with_a_limit_and_an_escape_are_proved(int seed)
    {
        var random = new Random(seed);
        int count = seed % 2 == 0 ? random.Next(2, 7) : random.Next(15, 40);
        AifvSource source = AifvSource.FromByteCounts([
            .. RandomInputs.Weights(random, count),
            .. new long[256 - count],
        ]);
        var problem = new AifvProblem(source, 1 + (seed % 3));
        problem = seed % 4 < 2 ? problem.WithEscape(8, source.Weights[random.Next(count)]) : problem;
        AifvCode code = AifvCode.Solve(
            seed % 5 > 0 ? problem.WithMaxLength(int.Log2(count) + 1 + random.Next(3)) : problem
        );

        Assert.Equal(code.Cost, Proved.Optimal(code).LowerBound, 1e-9);
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 20, MemberType = typeof(RandomInputs))]
    public void Codes_on_random_channels_are_proved(int seed)
    {
        var random = new Random(seed);
        Channel channel = RandomChannels.Next(random, seed);
        ChannelCode code = ChannelCode.Design(
            new ChannelProblem(RandomInputs.Source(random, seed % 4 == 2 ? 12 : 4), channel, seed % 2)
        );

        Assert.Equal(code.Cost, Proved.Optimal(code).LowerBound, 1e-9 * code.Cost);
    }

    [Theory]
    [InlineData("9 1 / 5 5", 1.0, 0.6885964912, 0.6159286593)]
    [InlineData("90 7 3 / 20 70 10 / 0 40 60", 1.1470588235, 0.8862502276, 0.8365032751)]
    [InlineData("80 10 6 4 / 15 60 20 5 / 5 15 70 10 / 1 2 12 85", 1.359625, 1.1565850286, 1.1439826141)]
    public void The_known_optima_of_context_codes_have_no_gap(string rows, params double[] costs)
    {
        foreach (var (index, cost) in costs.Index())
        {
            ProofResult result = MarkovProof
                .OfCode(ContextCode.Design(new ContextProblem(ContextChains.Of(rows), index + 1)))
                .CheckForProblem(ContextChains.ChainOf(rows));

            Assert.Equal((true, 0), (result.IsOptimal, result.Gap));
            Assert.Equal(cost, result.LowerBound, 1e-10);
        }
    }

    [Fact]
    public void A_context_code_for_many_symbols_has_the_gap_of_its_design()
    {
        var source = ContextSource.FromBytes(ContextChains.Sample(new Random(1), 20, 5_000));
        ContextCode code = ContextCode.Design(
            new ContextProblem(source, 2),
            new SolveOptions { WorkBudget = 1_000_000 }
        );

        ProofResult result = MarkovProof.OfCode(code).Check();

        Assert.True(result.IsValid, result.Reason);
        Assert.InRange(result.LowerBound, code.LowerBound - 1e-9, code.Cost);
        Assert.Equal(code.Cost, result.UpperBound, 1e-9);
    }

    [Fact]
    public void Tunstall_codes_and_codes_of_one_symbol_are_proved()
    {
        AifvSource source = KnownOptima.SourceOf([6L, 3, 1]),
            lone = KnownOptima.SourceOf([1L]);

        AssertExactly(
            new DefinedParsing(source).TunstallLength(10),
            Proved.Optimal(ParsingCode.Design(source, 10, ParsingForm.Tunstall))
        );
        AssertExactly(16, Proved.Optimal(ParsingCode.Design(lone, 16)));
        AssertExactly(0, Proved.Optimal(ChannelCode.Design(new ChannelProblem(lone, ChannelOptima.Dna(3)))));
    }

    [Fact]
    public void The_solution_of_a_family_s_problem_is_proved_as_its_code()
    {
        AifvSource source = KnownOptima.SourceOf([45L, 30, 20, 5]);

        AssertExactly(new(313, 180), Proved.Optimal(ChainSolver.Solve(new AifvProblem(source, 2))));
        AssertExactly(
            new(63, 20),
            Proved.Optimal(ChainSolver.Solve(new ChannelProblem(source, ChannelOptima.Parse("s: . 1 s, - 3 s"))))
        );
        AssertExactly(
            new(703, 334),
            Proved.Optimal(ChainSolver.Solve(new ParsingProblem(KnownOptima.SourceOf([6L, 3, 1]), 7)))
        );
    }

    [Theory]
    [InlineData(4)]
    [InlineData(32)]
    public void A_code_that_is_worse_by_1e_8_is_not_optimal_and_cannot_claim_to_be(int count)
    {
        // With one tree, swapping the codewords of two nearly equal weights costs their difference.
        const long Unit = 2_000_000;
        AifvSource source = KnownOptima.SourceOf([Unit + 1, .. Enumerable.Repeat(Unit, count)]);
        var best = AifvCode.Solve(new AifvProblem(source, 1).WithMaxLength(9));
        string[] words = [.. best.Trees[0].Codewords.Select(word => word.Bits)];
        (words[0], words[^1]) = (words[^1], words[0]);
        var worse = AifvCode.FromTrees(best.Problem, [TreeDefinition.FromCodewords(source, 0, 1, words)]);

        MarkovProof proof = MarkovProof.OfCode(worse);
        ProofResult result = proof.Check();
        var boast = proof.Json();
        boast["claim"]!["lower"] = (worse.ExactCost * new Fraction(999_999_999, 1_000_000_000)).ToString();

        Assert.Equal((true, false), (result.IsValid, result.IsOptimal));
        Assert.Equal(1.0 / (((count + 1) * Unit) + 1), result.Gap, 1e-10);
        Assert.Contains("There is a better answer.", result.Reason);
        Assert.False(ProofSamples.Check(boast).IsValid);
    }

    [Fact]
    public void A_parsing_code_that_is_too_large_claims_only_its_own_cost()
    {
        ParsingCode code = ParsingCode.Design(
            KnownOptima.SourceOf([9L, 8, 7, 6, 5, 4, 3, 2]),
            65_536,
            ParsingForm.Tunstall
        );

        ProofResult result = MarkovProof.OfCode(code).Check();

        Assert.Equal((true, false, 0), (result.IsValid, result.IsOptimal, result.LowerBound));
        Assert.Equal(code.Cost, result.UpperBound, 1e-9);
    }

    [Fact]
    public void A_proof_is_about_its_own_source_and_settings_only()
    {
        AifvSource source = KnownOptima.SourceOf([45L, 30, 20, 5]);
        MarkovProof proof = MarkovProof.OfCode(AifvCode.Design(source, 2));

        Assert.True(proof.CheckForSource(KnownOptima.SourceOf([9L, 6, 4, 1])).IsValid);
        Assert.True(proof.CheckForProblem(new AifvProblem(source, 2)).IsValid);
        Assert.False(proof.CheckForSource(KnownOptima.SourceOf([30L, 45, 20, 5])).IsValid);
        Assert.Contains("'treeCount'", proof.CheckForProblem(new AifvProblem(source, 3)).Reason);
        Assert.Contains("another kind", proof.CheckForProblem(new ParsingProblem(source, 8)).Reason);
    }

    [Fact]
    public void Every_frozen_proof_still_holds()
    {
        Assert.InRange(ProofSamples.Names.Length, 15, int.MaxValue);
        Assert.All(ProofSamples.Names, name =>
            Assert.True(ProofSamples.Check(ProofSamples.Named(name)).IsOptimal, name)
        );
    }

    private static void AssertExactly(Fraction value, ProofResult result) =>
        Assert.Equal((value, value, 0), (result.ExactLowerBound, result.ExactUpperBound, result.Gap));
}
