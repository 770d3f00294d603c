using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes.Grammar;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Channels;

public class BadInputTests
{
    private static readonly AifvSource Source = AifvSource.FromText("aaaabbc");

    [Theory]
    [InlineData("a: 0 1 a, 1 1 b; b: 0 1 a, 1 0 a", "InvalidLetterCost", "1.1: State 'b'", "above 0")]
    [InlineData("a: 0 -2 a, 1 1 a", "InvalidLetterCost", "0.0: State 'a'", "-2")]
    [InlineData("a: 0 1 a, 1 1e40 a", "InvalidLetterCost", "0.1: State 'a'", "1e30")]
    [InlineData("a: 0 1 a, 1 1 a, 0 2 a", "DuplicateLetter", "0.2: State 'a'", "'0' twice")]
    [InlineData("a: 0 1 a, 1 1 A", "UnknownNextState", "0.1: State 'a'", "'A'")]
    [InlineData("a: 0 1 a, 1 1 a, 2 1 b; b:", "DeadEnd", "1.: State 'b'", "no letters")]
    [InlineData("a: 0 1 a, 1 1 a; a: 0 1 a", "InvalidChannel", "1.: State 'a'", "twice")]
    [InlineData("a: 0 1 a", "NoCapacity", "0.: State 'a'", "carry nothing")]
    [InlineData("a: 0 1 a, 1 1 b; b: 0 1 b", "NoCapacity", "0.: State 'a'", "carry nothing")]
    [InlineData("a: 0 1 a; b: 0 1 b, 1 1 b", "NoCapacity", "0.: State 'a'", "carry nothing")]
    public void A_bad_channel_gets_an_error_with_the_state_and_its_place(
        string text,
        string id,
        string place,
        string cause
    ) =>
        Expect.Error(
            id,
            () => _ = new Channel(ChannelOptima.ParseStates(text), (state, letter) => $"{state}.{letter}"),
            place,
            cause
        );

    [Fact]
    public void Channels_past_the_limits_are_refused()
    {
        Expect.Error("InvalidChannel", () => _ = new Channel([]), "no states");
        Expect.Error("InvalidLetter", () => Channel.FromLetters([new('a', 1), new('\uD800', 1)]), "surrogate");
        Expect.Error("ChannelTooLarge", () => Channel.FromLetterCosts(Enumerable.Repeat<Fraction>(1, 63)), "62");
        Expect.Error(
            "ChannelTooLarge",
            () =>
                Channel.FromLetters(
                    Enumerable.Range(0, 257).Select(i => KeyValuePair.Create<char, Fraction>((char)i, 1))
                ),
            "256"
        );
        Expect.Error(
            "ChannelTooLarge",
            () => _ = new Channel(Enumerable.Range(0, 1025).Select(i => new ChannelState($"{i}", []))),
            "1,024"
        );
    }

    [Theory]
    [InlineData("1,1", 5, 4)]
    [InlineData("1,1", int.MaxValue, 4)]
    [InlineData("1,2", 4, 3)]
    [InlineData("1,1,1", 3, 2)]
    [InlineData("dna3", 2, 1)]
    public void Too_long_a_delay_is_refused_with_the_largest_that_works(string name, int delay, int largest)
    {
        Channel channel = ChannelOptima.Named(name);
        Expect.Error(
            "TooManyModes",
            () => _ = new ChannelProblem(Source, channel, delay),
            $"The largest delay that works is {largest}."
        );
        Assert.True(ChannelCode.Design(new(Source, channel, largest)).IsOptimal);
    }

    [Theory]
    [InlineData(2, 3, 6)]
    [InlineData(3, 15, 120)]
    [InlineData(4, 210, 21_909)]
    public void Swapping_equal_letters_leaves_the_known_numbers_of_modes(int delay, int modes, int seats)
    {
        TreeGrammar grammar = new ChannelProblem(Source, Channel.Bits, delay).Grammar;
        Assert.Equal(modes, grammar.TypeCount);
        Assert.InRange(grammar.SeatCount, modes, seats);
    }

    [Fact]
    public void Settings_that_make_no_sense_are_refused()
    {
        Expect.Error("DelayOutOfRange", () => _ = new ChannelProblem(Source, Channel.Bits, -1), "-1");
        Expect.Error("TreeCountOutOfRange", () => ChannelProblem.WithTreeCount(Source, Channel.Bits, 9), "9");
        Expect.Error(
            "ChannelNotBinary",
            () => ChannelProblem.WithTreeCount(Source, ChannelOptima.Named("rll1"), 2),
            "2 states"
        );
        Expect.Error(
            "InvalidOption",
            () => ChannelCode.Design(new(Source, Channel.Bits), new SolveOptions { Discount = 0.5 }),
            "discount"
        );
    }

    /// <summary>Each tree is "state mode,mode word>next word>next word>next", for a, b and c, with a delay of 2.</summary>
    [Theory]
    [InlineData("any 00,01,10,11 0>0 10>0 12>0", "0.2: ", "leaves the channel")]
    [InlineData("any 00,01,10,11 0>0 10>0 11>1", "0.2: ", "the last tree is 0")]
    [InlineData("any 00,01,10,11 0>0 10>0 10>0", "0.2: ", "overlaps that of 'b'")]
    [InlineData("any 00,01,10,11 0>0 1>0 01111>0", "0.2: ", "overlaps that of 'a'")]
    [InlineData("any 00,01,10,11 0>0 1>1 101>0; any 01,10,11 01>0 10>0 11>0", "0.2: ", "'101'")]
    [InlineData("any 00,01,10,11 0>0 1>1 100>0; any 01,10,11 0>0 10>0 11>0", "1.0: ", "'00', outside the tree's mode")]
    [InlineData("any 00,01,10 00>0 01>0 10>0", "0.: ", "lacks '11'")]
    [InlineData("any 00,01,10,1 0>0 10>0 11>0", "0.: ", "not a path of 2 letters")]
    [InlineData("any 00,01,10,11,11 0>0 10>0 11>0", "0.: ", "different strings")]
    [InlineData("other 00,01,10,11 0>0 10>0 11>0", "0.: ", "not a state")]
    [InlineData("any 00,01,10,11 0>0 1>0", "0.: ", "2 codewords for 3 symbols")]
    [InlineData("any 00,01,10,11 0>0 10>0 11>0; any 01,10,11 01>0 10>0 11>0", "1.: ", "cannot be reached")]
    public void A_stored_code_is_checked_against_the_definition(string trees, string place, string cause) =>
        Expect.Error("InvalidCode", () => Import(Channel.Bits, trees), place, cause);

    [Fact]
    public void A_stored_code_must_keep_to_its_states_and_to_the_modes_of_its_tree_count()
    {
        Expect.Error(
            "InvalidCode",
            () => Import(ChannelOptima.Named("rll1"), "s0 aa,ab,ba aa>0 ab>0 ba>0"),
            "ends in state 's1'"
        );
        Expect.Error(
            "InvalidCode",
            () => Import(Channel.Bits, "any 00,01,10,11 0>0 1>1 111>0; any 00,01,10 00>0 01>0 10>0", 2),
            "AIFV-2"
        );
    }

    [Fact]
    public void A_stored_code_is_measured_and_set_beside_the_optimum()
    {
        ChannelCode poor = Import(Channel.Bits, "any 00,01,10,11 00>0 01>0 1>0");
        ChannelCode best = ChannelCode.Design(new(Source, Channel.Bits, 2));
        Assert.Equal(new Fraction(13, 7), poor.ExactCost);
        Assert.Equal((SolveOutcome.Suboptimal, best.LowerBound), (poor.Outcome, poor.LowerBound));

        ChannelCode copy = ChannelCode.FromTrees(Source, Channel.Bits, 2, null, [.. best.Trees.Select(Stored)]);
        Assert.Equal(best, copy);
        Assert.True(copy.IsOptimal);
    }

    [Fact]
    public void A_stored_code_of_a_delay_beyond_the_search_still_opens()
    {
        StoredTree tree = new(
            "any",
            [.. ChannelChecker.Paths(Channel.Bits, "any", 6)],
            [("0", 0), ("10", 0), ("11", 0)]
        );
        ChannelCode code = ChannelCode.FromTrees(Source, Channel.Bits, 6, null, [tree]);
        Assert.Equal((false, Source.Entropy), (code.IsOptimal, code.LowerBound));
        Assert.Equal("cab", code.EncodeText("cab").DecodeText());
    }

    [Fact]
    public void The_check_refuses_a_changed_code_exactly_when_the_definition_does()
    {
        var random = new Random(7);
        ChannelCode code = ChannelCode.Design(new(KnownOptima.SourceOf([45L, 30, 20, 5]), Channel.Bits, 3));
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            StoredTree[] trees = [.. code.Trees.Select(Stored)];
            var words = ((string Letters, int NextTree)[])trees[random.Next(trees.Length)].Codewords;
            ref var word = ref words[random.Next(words.Length)];
            word = (
                word.Letters[..random.Next(word.Letters.Length + 1)]
                    + string.Concat(random.GetItems<char>("01", random.Next(3))),
                random.Next(2) == 0 ? word.NextTree : random.Next(trees.Length)
            );
            var uncheckedCode = new ChannelCode(
                CodeSettings.OfDelay(code.Source, Channel.Bits, 3),
                trees,
                _ => null!,
                _ => [],
                false,
                default
            );
            bool isValid = Record.Exception(() => ChannelChecker.Check(uncheckedCode)) is null;
            Exception? refusal = Record.Exception(() =>
                ChannelCode.FromTrees(code.Source, Channel.Bits, 3, null, trees)
            );
            Assert.Equal(
                isValid,
                refusal is null || refusal.Message.Contains("cannot be reached", StringComparison.Ordinal)
            );
            refused += isValid ? 0 : 1;
        }

        Assert.InRange(refused, 100, 390);
    }

    private static StoredTree Stored(ChannelTree tree) =>
        new(tree.State, tree.Mode, tree.Codewords.Select(word => (word.Letters, word.NextTree)).ToArray());

    private static ChannelCode Import(Channel channel, string trees, int? treeLimit = null) =>
        ChannelCode.FromTrees(
            Source,
            channel,
            2,
            treeLimit,
            [
                .. from tree in trees.Split("; ")
                let words = tree.Split(' ')
                select new StoredTree(
                    words[0],
                    words[1].Split(','),
                    [.. words[2..].Select(word => (word[..^2], word[^1] - '0'))]
                ),
            ],
            (tree, rank) => $"{tree}.{rank}"
        );
}
