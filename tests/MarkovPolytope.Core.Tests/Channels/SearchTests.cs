using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels;
using MarkovPolytope.Channels.Search;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Channels;

public class SearchTests
{
    private static readonly SolveOptions Briefly = new() { WorkBudget = 1_000_000 };

    public static TheoryData<int> Seeds => RandomInputs.Seeds(80);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_three_searches_agree_on_random_channels(int seed)
    {
        var random = new Random(seed);
        Channel channel = RandomChannels.Next(random, seed);
        AifvSource source = RandomInputs.Source(random, random.Next(1, 9));
        int delay = Math.Min(random.Next(3), ModeCount.LargestDelay(channel, source.Count));
        while (new ChannelProblem(source, channel, delay).TypeCount > 40)
        {
            delay--;
        }

        ChannelCode best = Design(Regime.Subsets, new SolveOptions { Exact = true });
        Assert.True(best.IsOptimal);
        Assert.True(best.Cost >= (source.Entropy / channel.Capacity) - 1e-12);
        foreach (Regime regime in (Regime[])[Regime.Counts, Regime.Intervals])
        {
            ChannelCode other = Design(regime, Briefly);
            Assert.InRange(best.Cost, other.LowerBound - 1e-11, other.Cost + 1e-11);
        }

        ChannelCode Design(Regime regime, SolveOptions options)
        {
            ChannelCode code = ChannelCode.Design(
                new ChannelProblem(source, channel, delay) { Regime = regime },
                options
            );
            ChannelChecker.Check(code);
            return code;
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_count_search_proves_what_the_subset_search_does(int seed)
    {
        var random = new Random(1000 + seed);
        AifvSource source = RandomInputs.Source(random, random.Next(2, 11));
        CodeSettings settings = (seed % 5) switch
        {
            0 => CodeSettings.OfTreeCount(
                source,
                Channel.FromLetterCosts([random.Next(1, 4), random.Next(1, 4)]),
                random.Next(2, 4)
            ),
            1 => CodeSettings.OfDelay(
                source,
                Channel.FromLetterCosts(Enumerable.Repeat<Fraction>(1, random.Next(3, 5))),
                1
            ),
            _ => CodeSettings.OfDelay(source, RandomChannels.Next(random, seed), 0),
        };
        var options = new SolveOptions { Exact = seed % 3 == 0 };
        ChannelCode fast = ChannelCode.Design(new ChannelProblem(settings, 0) { Regime = Regime.Counts }, options);
        ChannelCode plain = ChannelCode.Design(new ChannelProblem(settings, 0) { Regime = Regime.Subsets }, options);
        ChannelChecker.Check(fast);
        Assert.True(fast.IsOptimal, $"{fast} has a gap of {fast.Gap}.");
        Assert.Equal(plain.Cost, fast.Cost, options.Exact ? 0 : 1e-11);
    }

    [Theory]
    [InlineData(nameof(Regime.Subsets))]
    [InlineData(nameof(Regime.Counts))]
    public void Exact_searches_tell_apart_trees_that_differ_by_less_than_rounding(string regime)
    {
        // Lengths 2, 2, 2, 2 and 1, 2, 3, 3 tie on the weights 2, 2, 1, 1.
        Fraction tiny = new(1, System.Numerics.BigInteger.Pow(10, 30));
        foreach (
            var (lightest, bits) in ((Fraction, Fraction)[])[(1 - tiny, 12 - (3 * tiny)), (1 + tiny, 12 + (2 * tiny))]
        )
        {
            var problem = new ChannelProblem(KnownOptima.SourceOf([2, 2, 1, lightest]), Channel.Bits)
            {
                Regime = Enum.Parse<Regime>(regime),
            };
            ChannelCode code = ChannelCode.Design(problem, new SolveOptions { Exact = true });
            Assert.Equal(bits / (5 + lightest), code.ExactCost);
            Assert.True(code.IsOptimal);
        }
    }

    [Theory]
    [InlineData("1,1", 4)]
    [InlineData("1,2", 3)]
    [InlineData("rll13", 3)]
    [InlineData("telegraph", 1)]
    [Trait("Speed", "Slow")]
    public void A_longer_delay_is_never_worse_even_when_nothing_is_proved(string name, int longest)
    {
        var (source, channel) = (KnownOptima.Named("alice29.txt").ToSource(), ChannelOptima.Named(name));
        ChannelCode[] codes =
        [
            .. Enumerable
                .Range(0, longest + 1)
                .Select(delay => ChannelCode.Design(new(source, channel, delay), Briefly)),
        ];
        Assert.All(codes, ChannelChecker.Check);
        Assert.All(codes, code => Assert.InRange(code.LowerBound, source.Entropy / channel.Capacity, code.Cost));
        Assert.All(codes.Zip(codes[1..]), pair => Assert.True(pair.Second.Cost <= pair.First.Cost + 1e-13));
        Assert.Equal(SolveOutcome.OutOfBudget, codes[^1].Outcome);
        Assert.Contains(
            FormattableString.Invariant($"at most {codes[^1].Gap:G3} above"),
            Assert.Single(codes[^1].Notes)
        );
    }

    [Theory]
    [InlineData(1_000)]
    [InlineData(20_000_000)]
    [Trait("Speed", "Slow")]
    public void Delay_three_is_no_worse_than_the_papers_three_trees(long budget)
    {
        var (source, options) = (KnownOptima.Named("book1").ToSource(), new SolveOptions { WorkBudget = budget });
        ChannelCode code = ChannelCode.Design(new(source, Channel.Bits, 3), options);
        ChannelChecker.Check(code);
        Assert.True(code.Cost <= AifvCode.Design(source, 3, options).Cost + 1e-13);
        Assert.True(budget < 1e6 || code.Cost < KnownOptima.Named("book1").Cost[3] - 1e-3, $"{code} gains too little.");
    }

    [Fact]
    public void An_unproved_design_is_the_same_each_time()
    {
        var problem = new ChannelProblem(KnownOptima.SourceOf(ChannelOptima.All.English), Channel.Bits, 3);
        Assert.Equal(ChannelCode.Design(problem, Briefly), ChannelCode.Design(problem, Briefly));
    }

    [Theory]
    [InlineData("a: 0 1 a, 1 1000000 a", 40)]
    [InlineData("a: 0 1e-30 a, 1 1e30 a", 5)]
    [InlineData("a: 0 1e-15 a, 1 2.5e-15 a", 40)]
    [InlineData("a: 0 1 a, 1 1 b; b: 0 5000 a", 30)]
    [InlineData("1,2", 3000)]
    public void Extreme_costs_and_sizes_still_give_a_code_and_a_true_bound(string channel, int symbolCount)
    {
        AifvSource source = KnownOptima.SourceOf(Enumerable.Range(1, symbolCount).Select(rank => 1_000_000L / rank));
        ChannelCode code = ChannelCode.Design(new(source, ChannelOptima.Named(channel)), Briefly);
        ChannelChecker.Check(code);
        Assert.InRange(code.LowerBound, source.Entropy / code.Capacity, code.Cost);
    }

    [Fact]
    public void Probabilities_far_below_rounding_do_not_spoil_the_proof()
    {
        AifvSource source = KnownOptima.SourceOf(Enumerable.Range(0, 200).Select(rank => Math.Pow(0.3, rank)));
        ChannelCode code = ChannelCode.Design(new(source, Channel.Bits));
        ChannelChecker.Check(code);
        Assert.Equal(1 / 0.7, code.Cost, 1e-12);
        Assert.True(code.IsOptimal);
    }

    [Theory]
    [InlineData(SolveMethod.Iterative, "telegraph", 0)]
    [InlineData(SolveMethod.BinarySearch, "telegraph", 0)]
    [InlineData(SolveMethod.BinarySearch, "1,1,1", 1)]
    [InlineData(SolveMethod.Ellipsoid, "dna3", 0)]
    [InlineData(SolveMethod.Ellipsoid, "rll13", 0)]
    [InlineData(SolveMethod.Ellipsoid, "1,1", 2)]
    [InlineData(SolveMethod.Exhaustive, "telegraph", 0)]
    [InlineData(SolveMethod.Exhaustive, "1,1", 2)]
    public void Every_method_finds_the_same_optimum(SolveMethod method, string channel, int delay)
    {
        ChannelOptima.Case known = ChannelOptima.All.Small.First(known =>
            (known.Channel, known.Delay, known.Trees) == (channel, delay, null)
        );
        ChannelCode code = ChannelCode.Design(known.ToProblem(), new SolveOptions { Method = method });
        Assert.Equal(known.Cost, code.Cost, 1e-10);
        Assert.True(code.IsOptimal);
    }

    [Fact]
    public void The_problem_is_a_Markov_problem_whose_types_have_readable_names()
    {
        var problem = new ChannelProblem(KnownOptima.SourceOf([45L, 30, 20, 5]), Channel.Bits, 2);
        MarkovSolution solution = ChainSolver.Solve(problem);
        Assert.Equal(new Fraction(313, 180), solution.ExactCost);
        Assert.Equal(["any", "any {0 10}", "any {00 10}"], problem.TypeNames);
        Assert.Equal(solution.Cost, MarkovChain.Measure(problem, solution.States).Cost, 1e-14);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(27)]
    public void With_no_time_at_all_there_is_still_a_code(int symbolCount)
    {
        var problem = new ChannelProblem(
            KnownOptima.SourceOf(ChannelOptima.All.English[..symbolCount]),
            Channel.Bits,
            3
        );
        ChannelCode code = ChannelCode.Design(problem, new SolveOptions { TimeLimit = TimeSpan.Zero });
        ChannelChecker.Check(code);
        Assert.Equal(SolveOutcome.OutOfTime, code.Outcome);
        Assert.StartsWith("The time limit passed", Assert.Single(code.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_tolerance_ends_the_search_early()
    {
        var problem = new ChannelProblem(KnownOptima.Named("geo").ToSource(), Channel.Bits, 3);
        ChannelCode code = ChannelCode.Design(problem, Briefly with { Tolerance = 0.03 });
        Assert.Equal(SolveOutcome.WithinTolerance, code.Outcome);
        Assert.InRange(code.Gap, 1e-6, 0.03);
        Assert.Empty(code.Notes);
    }

    [Fact]
    public void Progress_narrows_around_the_optimum_and_can_cancel_the_design()
    {
        var problem = new ChannelProblem(KnownOptima.SourceOf(ChannelOptima.All.English), Channel.Bits, 3);
        var steps = new List<SolverStep>();
        ChannelCode code = ChannelCode.Design(problem, Briefly with { Progress = new Listener(steps.Add) });
        Assert.Equal(Enumerable.Range(1, steps.Count), steps.Select(step => step.Number));
        Assert.All(steps, step =>
            Assert.True(step.LowerBound <= code.LowerBound + 1e-13 && step.UpperBound >= code.Cost - 1e-13)
        );

        using var stop = new CancellationTokenSource();
        var options = Briefly with { Progress = new Listener(_ => stop.Cancel()) };
        Assert.ThrowsAny<OperationCanceledException>(() => ChannelCode.Design(problem, options, stop.Token));
    }

    private sealed class Listener(Action<SolverStep> hear) : IProgress<SolverStep>
    {
        public void Report(SolverStep value) => hear(value);
    }
}
