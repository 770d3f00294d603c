using MarkovPolytope.Channels;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Channels;

public class KnownCodeTests
{
    public static TheoryData<int> SmallCases => RandomInputs.Seeds(ChannelOptima.All.Small.Length);

    [Theory]
    [MemberData(nameof(SmallCases))]
    public void Small_cases_reach_their_known_optima(int index) => AssertProved(ChannelOptima.All.Small[index]);

    [Theory]
    [InlineData(2, 1.7388889)]
    [InlineData(3, 1.7261090)]
    [InlineData(4, 1.7215759)]
    public void Longer_delays_beat_the_papers_example(int delay, double cost)
    {
        var problem = new ChannelProblem(KnownOptima.SourceOf([45L, 30, 20, 5]), Channel.Bits, delay);
        ChannelCode code = ChannelCode.Design(problem, new SolveOptions { Exact = true });
        ChannelChecker.Check(code);
        Assert.True(code.IsOptimal);
        Assert.Equal(cost, code.Cost, 5e-8);
        string[] message = ["0", "3", "3", "1", "0", "0", "2"];
        string letters = ((ChannelEncoded)code.EncodeTokens(message)).Letters;
        Assert.Equal(message, code.ParseLetters(letters, message.Length).DecodeTokens());
    }

    [Theory]
    [InlineData("telegraph", 0.538936)]
    [InlineData("rll1", 0.694242)]
    [InlineData("rll13", 0.551463)]
    [InlineData("rll27", 0.517370)]
    [InlineData("dna3", 1.982354)]
    public void Capacities_are_the_published_ones(string channel, double capacity) =>
        Assert.Equal(capacity, ChannelOptima.Named(channel).Capacity, 5e-7);

    private static void AssertProved(ChannelOptima.Case known)
    {
        ChannelCode code = ChannelCode.Design(known.ToProblem());
        ChannelChecker.Check(code);
        Assert.Equal(known.Cost, code.Cost, 1e-10);
        Assert.True(code.IsOptimal, $"The gap is {code.Gap}.");
    }
}
