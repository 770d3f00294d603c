using MarkovPolytope.Channels;

namespace MarkovPolytope.Tests.Channels;

public class RuleTests
{
    public static TheoryData<int> Seeds => RandomInputs.Seeds(40);

    [Theory]
    [InlineData(2, 7, 0.517370, 8)]
    [InlineData(1, 3, 0.551463, 4)]
    [InlineData(1, null, 0.694242, 2)]
    public void Run_length_limits_have_the_published_capacities(int d, int? k, double capacity, int stateCount)
    {
        Channel channel = Channel.FromRules(new() { MinZeros = d, MaxZeros = k });
        Assert.Equal((capacity, stateCount), (Math.Round(channel.Capacity, 6), channel.States.Count));
    }

    [Fact]
    public void Runs_balances_and_costs_have_their_known_capacities()
    {
        Assert.Equal(1.982354, Channel.FromRules(new() { Letters = "ACGT", MaxRun = 3 }).Capacity, 6);

        // Chien's formula for a running sum with N values is log₂(2 cos(π / (N + 1))).
        double balanced = Math.Log2(2 * Math.Cos(Math.PI / 10));
        Assert.Equal(balanced, Channel.FromRules(new() { MaxImbalance = 4 }).Capacity, 12);
        Assert.Equal(
            1 + balanced,
            Channel
                .FromRules(
                    new()
                    {
                        Letters = "ACGT",
                        Balance = "GC",
                        MaxImbalance = 4,
                    }
                )
                .Capacity,
            12
        );
        Assert.Equal(Math.Log2((1 + Math.Sqrt(5)) / 2), Channel.FromRules(new() { LetterCosts = [1, 2] }).Capacity, 12);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_paths_are_the_strings_that_keep_the_rules_and_can_go_on(int seed)
    {
        const int Length = 6;
        var random = new Random(seed);
        string letters = "abc"[..(2 + (seed % 2))];
        var rules = new ChannelRules
        {
            Letters = letters,
            MaxRun = seed % 3 == 0 ? 2 + random.Next(2) : null,
            Forbid =
            [
                .. Enumerable
                    .Range(0, random.Next(4))
                    .Select(_ => new string(random.GetItems<char>(letters, 2 + random.Next(3)))),
            ],
            Balance = seed % 5 == 0 ? "a" : null,
            MaxImbalance = seed % 5 == 0 ? 2 : null,
        };
        try
        {
            Channel channel = Channel.FromRules(rules);
            Assert.Equal(
                Extensions("", Length).Where(text => Extensions(text, 12).Any()),
                channel.PathsFrom(0, Length)
            );
            Assert.Distinct(channel.States.Select((_, state) => string.Join(' ', channel.PathsFrom(state, Length))));
        }
        catch (MarkovPolytopeException refusal) when (refusal.ErrorId == "NoCapacity")
        {
            Assert.InRange(Extensions("", 40).Take(5000).Count(), 0, 4999);
        }

        IEnumerable<string> Extensions(string text, int more) =>
            !Keeps(rules, text) ? []
            : more == 0 ? [text]
            : letters.SelectMany(letter => Extensions(text + letter, more - 1));
    }

    [Fact]
    public void Bad_rules_are_named()
    {
        Refused("InvalidRule", new() { Letters = "ACGT", Forbid = ["gaattc"] }, "'gaattc' has 'g'");
        Refused("InvalidRule", new() { Forbid = [""] }, "at least one letter");
        Refused("InvalidRule", new() { Letters = "ACGT", MinZeros = 1 }, "two letters");
        Refused("InvalidRule", new() { MinZeros = 3, MaxZeros = 2 }, "d is 3 and k is 2");
        Refused("InvalidRule", new() { MaxRun = 0 }, "not 0");
        Refused("InvalidRule", new() { Letters = "ACGT", MaxImbalance = 2 }, "such as GC");
        Refused("InvalidRule", new() { Balance = "0" }, "greatest imbalance");
        Refused("InvalidRule", new() { LetterCosts = [1] }, "1 costs");
        Refused("DuplicateLetter", new() { Letters = "ACGA" }, "'A'");
        Refused("NoCapacity", new() { MaxRun = 1 }, "no lasting choice");
        Refused("NoCapacity", new() { Forbid = ["0", "1"] }, "no lasting choice");
        Refused("ChannelTooLarge", new() { MaxImbalance = int.MaxValue }, "1,024");
        Refused("ChannelTooLarge", new() { MaxRun = int.MaxValue }, "1,024");

        static void Refused(string id, ChannelRules rules, string part) =>
            Expect.Error(id, () => Channel.FromRules(rules), part);
    }

    /// <summary>The rules, by plain string search.</summary>
    internal static bool Keeps(ChannelRules rules, string text)
    {
        IEnumerable<string> words = rules.Forbid.Concat(
            rules.MaxRun is { } most ? rules.Letters.Select(letter => new string(letter, most + 1)) : []
        );
        int excess = 0;
        return !words.Any(text.Contains)
            && text.All(rules.Letters.Contains)
            && text.All(letter =>
                !(Math.Abs(excess += rules.Balance?.Contains(letter) == true ? 1 : -1) > rules.MaxImbalance)
            )
            && (
                rules.MinZeros is null
                || text.Split('1') is var runs
                    && runs[..^1].All(run => run.Length >= rules.MinZeros)
                    && !runs.Any(run => run.Length > rules.MaxZeros)
            );
    }
}
