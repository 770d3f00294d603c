using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Channels;

public class KnownCodeTests
{
    private static readonly SolveOptions Exactly = new() { Exact = true };

    public static TheoryData<int> SmallCases => RandomInputs.Seeds(ChannelOptima.All.Small.Length);

    public static TheoryData<int> LargeCases => RandomInputs.Seeds(ChannelOptima.All.Large.Length);

    [Theory]
    [MemberData(nameof(SmallCases))]
    public void Small_cases_reach_their_known_optima(int index) =>
        AssertProved(ChannelOptima.All.Small[index].Cost, ChannelOptima.All.Small[index].ToProblem());

    [Theory]
    [MemberData(nameof(LargeCases))]
    public void Large_cases_reach_their_known_optima(int index) =>
        AssertProved(ChannelOptima.All.Large[index].Cost, ChannelOptima.All.Large[index].ToProblem());

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("ptt5")]
    [InlineData("geo")]
    [InlineData("kennedy.xls")]
    public void The_same_channels_are_proved_for_hard_byte_sources(string name)
    {
        foreach (ChannelOptima.Case known in ChannelOptima.All.Large.Where(known => known.Source == "english"))
        {
            ChannelCode code = ChannelCode.Design(known.ProblemFor(KnownOptima.Named(name).ToSource()));
            ChannelChecker.Check(code);
            Assert.True(code.IsOptimal, $"{code} has a gap of {code.Gap}.");
        }
    }

    [Theory]
    [InlineData("1,2", "58599/10044")]
    [InlineData("2,3,3", "67324/10044")]
    public void Karps_table_has_its_published_costs(string channel, string cost)
    {
        var problem = new ChannelProblem(KnownOptima.SourceOf(ChannelOptima.All.English), ChannelOptima.Named(channel));
        ChannelCode code = ChannelCode.Design(problem, Exactly);
        Assert.Equal(Fraction.Parse(cost), code.ExactCost);
        Assert.True(code.IsOptimal);
    }

    [Theory]
    [InlineData(2, 1.7388889)]
    [InlineData(3, 1.7261090)]
    [InlineData(4, 1.7215759)]
    public void Longer_delays_beat_the_papers_example(int delay, double cost)
    {
        ChannelCode code = ChannelCode.Design(
            new(KnownOptima.SourceOf([45L, 30, 20, 5]), Channel.Bits, delay),
            Exactly
        );
        ChannelChecker.Check(code);
        Assert.True(code.IsOptimal);
        Assert.Equal(cost, code.Cost, 5e-8);
    }

    [Fact]
    public void Three_trees_are_a_little_wider_than_the_papers()
    {
        ChannelCode code = ChannelCode.Design(
            ChannelProblem.WithTreeCount(KnownOptima.SourceOf([45L, 30, 20, 5]), Channel.Bits, 3)
        );
        Assert.Equal(1.7313008, code.Cost, 5e-8);
        Assert.Equal((3, 3), (code.TreeLimit, code.Delay));
    }

    [Theory]
    [InlineData("alice29.txt")]
    [InlineData("ptt5")]
    [InlineData("kennedy.xls")]
    [InlineData("q4.qual")]
    [InlineData("zipf256")]
    [InlineData("flatplus")]
    [InlineData("spike")]
    public void Plain_bits_give_the_costs_of_Huffman_and_of_two_AIFV_trees(string name)
    {
        KnownOptima.LargeSource known = KnownOptima.Named(name);
        var queue = new PriorityQueue<long, long>(known.Weights.Select(weight => (weight, weight)));
        long merged = 0;
        while (queue.Count > 1)
        {
            long sum = queue.Dequeue() + queue.Dequeue();
            queue.Enqueue(sum, sum);
            merged += sum;
        }

        AifvSource source = known.ToSource();
        Assert.Equal(
            new Fraction(merged, known.Weights.Sum()),
            ChannelCode.Design(new(source, Channel.Bits)).ExactCost
        );
        ChannelCode two = ChannelCode.Design(ChannelProblem.WithTreeCount(source, Channel.Bits, 2), Exactly);
        Assert.Equal(AifvCode.Design(source, 2, Exactly).ExactCost, two.ExactCost);
        Assert.True(two.IsOptimal);
    }

    [Theory]
    [InlineData("dna2", 2)]
    [InlineData("dna3", 3)]
    public void DNA_in_its_own_letters_costs_what_its_run_lengths_do(string name, int longestRun)
    {
        foreach (
            ChannelOptima.Case known in ChannelOptima
                .All.Small.Concat(ChannelOptima.All.Large)
                .Where(known => known.Channel == name)
        )
        {
            AssertProved(known.Cost, new ChannelProblem(known.ToSource(), ChannelOptima.Dna(longestRun), known.Delay));
        }
    }

    [Theory]
    [InlineData("telegraph", 0.538936)]
    [InlineData("rll1", 0.694242)]
    [InlineData("rll13", 0.551463)]
    [InlineData("rll27", 0.517370)]
    [InlineData("dna3", 1.982354)]
    [InlineData("a: 0 1 b, 1 1 b; b: 0 1 a", 0.5)]
    [InlineData(
        "a: 0 1 a, 1 1 a, x 1 b; b: 0 1 b, 1 1 b, x 1 b, y 1 b; unreached: 0 0.01 unreached, 1 0.01 unreached",
        2
    )]
    public void Capacities_are_the_published_ones(string channel, double capacity) =>
        Assert.Equal(capacity, ChannelOptima.Named(channel).Capacity, 5e-7);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(1e-20, 3e-20)]
    [InlineData(1, 1e6)]
    [InlineData(1e-30, 1e30)]
    public void The_capacity_of_two_letters_solves_its_equation(double cheap, double dear)
    {
        double capacity = Channel.FromLetterCosts([(Fraction)cheap, (Fraction)dear]).Capacity;
        double lacking = -MathNet.Numerics.SpecialFunctions.Expm1(-capacity * cheap * Math.Log(2));
        Assert.Equal(1, Math.Pow(2, -capacity * dear) / lacking, 1e-12);
    }

    [Fact]
    public void A_code_that_meets_the_capacity_is_fully_efficient()
    {
        ChannelCode code = ChannelCode.Design(
            new(KnownOptima.SourceOf(Enumerable.Repeat(1L, 16)), Channel.FromLetterCosts([3, 3, 3, 3]))
        );
        Assert.Equal(6, code.Cost);
        Assert.Equal(1, code.Efficiency, 1e-14);
        Assert.Equal(1, Channel.Bits.Capacity);
    }

    /// <summary>Three letters have the higher capacity, but four equal symbols fit two cheaper ones better.</summary>
    [Fact]
    public void A_part_of_lower_capacity_wins_if_it_suits_the_source()
    {
        Channel channel = ChannelOptima.Parse(
            "start: t 1 three, b 1 two; three: 0 3 three, 1 3 three, 2 3 three; two: 0 2 two, 1 2 two"
        );
        ChannelCode code = ChannelCode.Design(new(KnownOptima.SourceOf([1L, 1, 1, 1]), channel), Exactly);
        ChannelChecker.Check(code);
        Assert.Equal(Math.Log2(3) / 3, channel.Capacity, 1e-14);
        Assert.Equal(4, code.ExactCost);
        Assert.True(code.IsOptimal);
    }

    private static void AssertProved(double cost, ChannelProblem problem)
    {
        ChannelCode code = ChannelCode.Design(problem);
        ChannelChecker.Check(code);
        Assert.Equal(cost, code.Cost, 1e-10);
        Assert.True(code.IsOptimal, $"The gap is {code.Gap}.");
        Assert.Empty(code.Notes);
    }
}
