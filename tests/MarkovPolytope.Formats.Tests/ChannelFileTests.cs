using System.Text;
using MarkovPolytope.Channels;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;

namespace MarkovPolytope.Tests;

public sealed class ChannelFileTests
{
    private const string TwoStates = """
        states:
          free:
            - { letter: 0, cost: 1, next: free }
            - { letter: y, cost: 1.5, next: blocked }
          blocked:
            - { letter: n, cost: 1/3, next: free }
        """;

    // Both symbols send nothing, and the mode of the next tree tells them apart.
    private const string SharedCodeword = """
        format: channel-code/1
        delay: 1
        states: { any: [{ letter: 0, cost: 1, next: any }, { letter: 1, cost: 2, next: any }] }
        symbols: { a: 1, b: 1 }
        trees:
          - { state: any, mode: [0, 1], codewords: { a: { letters: '', nextTree: 1 }, b: { letters: '', nextTree: 2 } } }
          - { state: any, mode: [0], codewords: { a: { letters: 00, nextTree: 0 }, b: { letters: 01, nextTree: 0 } } }
          - { state: any, mode: [1], codewords: { a: { letters: 10, nextTree: 0 }, b: { letters: 11, nextTree: 0 } } }
        """;

    private static readonly ReadContext Context = new("in.yaml", _ => { });

    [Fact]
    public void Letters_stay_text_and_costs_stay_exact()
    {
        Channel channel = ChannelSchema.Read(StreamOf(TwoStates), Context);

        Assert.Equal("0yn", channel.Alphabet);
        Assert.Equal(
            ["1", "3/2", "1/3"],
            channel.States.SelectMany(state => state.Letters).Select(letter => letter.ExactCost.ToString())
        );
    }

    [Theory]
    [InlineData("cost: 1.5", "cost: 0", "InvalidLetterCost", "line 4: State 'free'")]
    [InlineData("cost: 1/3", "cost: -2", "InvalidLetterCost", "line 6: State 'blocked'")]
    [InlineData("cost: 1/3", "cost: dear", "InvalidNumber", "line 6, state 'blocked'")]
    [InlineData("letter: y", "letter: '0'", "DuplicateLetter", "line 4: State 'free'")]
    [InlineData("letter: y", "letter: yes", "InvalidLetter", "line 4: State 'free'")]
    [InlineData("next: blocked", "next: blokked", "UnknownNextState", "line 4: State 'free'")]
    [InlineData(", next: blocked", "", "MissingKey", "line 4, state 'free'")]
    [InlineData("    - { letter: n, cost: 1/3, next: free }", "", "DeadEnd", "line 5: State 'blocked'")]
    [InlineData("1/3, next: free", "1/3, next: blocked", "NoCapacity", "line 2: State 'free'")]
    [InlineData("states:", "format: channel/2\nstates:", "NewerFormat", "line 1")]
    public void A_faulty_channel_is_refused_with_its_state_and_line(string part, string fault, string id, string place)
    {
        var error = Assert.Throws<MarkovPolytopeException>(() =>
            ChannelSchema.Read(StreamOf(TwoStates.Replace(part, fault, StringComparison.Ordinal)), Context)
        );

        Assert.Equal(id, error.ErrorId);
        Assert.StartsWith($"in.yaml, {place}", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("letters: 01,", "letters: 00,", "line 7: Tree 1")]
    [InlineData("letters: 11,", "letters: 01,", "line 8: Tree 2")]
    [InlineData("letters: 11,", "letters: 12,", "line 8: Tree 2")]
    [InlineData("nextTree: 2", "nextTree: 3", "line 6: Tree 0")]
    [InlineData("nextTree: 2", "nextTree: 1.5", "line 6, tree 0")]
    [InlineData("mode: [0, 1]", "mode: [0]", "line 6: Tree 0")]
    [InlineData(", b: { letters: 11, nextTree: 0 }", "", "line 8: Tree 2")]
    public void A_code_that_breaks_the_definition_is_refused_with_its_tree_and_line(
        string part,
        string fault,
        string place
    )
    {
        var error = Assert.Throws<MarkovPolytopeException>(() =>
            Files.ReadCode(StreamOf(SharedCodeword.Replace(part, fault, StringComparison.Ordinal)), Context)
        );

        Assert.StartsWith($"in.yaml, {place}", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Symbols_that_share_a_codeword_are_both_drawn()
    {
        var code = (ChannelCode)Files.ReadCode(StreamOf(SharedCodeword), Context);

        Assert.Equal(
            ["a", "b"],
            TreeOutline.Of(ChannelPicture.Of(code.Trees[0])).Select(node => node.Node.Label?.Input).OfType<string>()
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Awkward_letters_and_names_come_back(bool asJson)
    {
        string[] names = ["null", "a: b", "", "1e3"];
        var channel = new Channel(
            names.Select(
                (name, index) =>
                    new ChannelState(
                        name,
                        " ~\"#\n".Select(
                            (letter, step) => new ChannelLetter(letter, 1 + step, names[(index + step) % 4])
                        )
                    )
            )
        );
        ChannelCode code = ChannelCode.Design(new(Aifv.AifvSource.FromText("abracadabra"), channel));

        Assert.Equal(code, Files.ReadCode(new MemoryStream(Files.Write(code, asJson)), Context));
    }

    [Fact]
    public void The_frozen_samples_open()
    {
        using FileStream channelFile = File.OpenRead("Samples/channel-1.yaml");
        using FileStream problemFile = File.OpenRead("Samples/channel-problem-1.yaml");
        Channel channel = ChannelSchema.Read(channelFile, Context);
        var problem = (ChannelProblem)Files.ReadProblem(problemFile, Context);

        Assert.Equal(("01", 0.694242), (channel.Alphabet, Math.Round(channel.Capacity, 6)));
        Assert.Equal((channel, 1, 4), (problem.Channel, problem.Delay, problem.Source.Symbols.Count));
        foreach (string name in new[] { "channel-code-1.yaml", "channel-code-1.json" })
        {
            using FileStream codeFile = File.OpenRead($"Samples/{name}");
            var code = (ChannelCode)Files.ReadCode(codeFile, Context);
            Assert.Equal(("313/180", 2, 2), (code.ExactCost.ToString(), code.Delay, code.TreeLimit));
            Assert.Equal("abcdcba", code.EncodeText("abcdcba").DecodeText());
        }
    }

    private static MemoryStream StreamOf(string text) => new(Encoding.UTF8.GetBytes(text));
}
