using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Channels;

public class LetterTests
{
    /// <summary>a is 0 and b is 10, so that 11 leaves the channel and 2 leaves only the code.</summary>
    private static readonly ChannelCode Sparse = ChannelCode.FromTrees(
        AifvSource.FromText("aab"),
        ChannelOptima.Parse("free: 0 1 free, 1 1.5 blocked, 2 9 free; blocked: 0 0.1 free"),
        1,
        null,
        [new("free", ["0", "1", "2"], [("0", 1), ("10", 1)]), new("free", ["0", "1"], [("0", 1), ("10", 1)])]
    );

    public static TheoryData<int> Seeds => RandomInputs.Seeds(32);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_short_message_comes_back_and_no_other_letters_are_taken(int seed)
    {
        var random = new Random(2000 + seed);
        Channel channel = RandomChannels.Next(random, seed);
        AifvSource source = RandomInputs.Source(random, 1 + (seed % 3));
        int delay = Math.Min(random.Next(4), ModeCount.LargestDelay(channel, source.Count));
        ChannelCode code = ChannelCode.Design(new(source, channel, delay), new SolveOptions { WorkBudget = 1_000_000 });
        List<string[]> messages =
        [
            [],
        ];
        for (int length = 0; length <= 4; length++)
        {
            foreach (string[] message in messages)
            {
                var encoded = (ChannelEncoded)code.EncodeTokens(message);
                Assert.Equal(ChannelChecker.Walk(channel, "s0", encoded.Letters).Cost, encoded.Cost, 1e-12);
                Assert.Equal(message, ChannelChecker.Decode(code, encoded.Letters, length));
                Assert.Equal(message, encoded.DecodeTokens());
                Assert.Equal(message, code.ParseLetters(encoded.Letters, length).DecodeTokens());
                AssertDamageIsReadByTheDefinition(code, encoded.Letters, length, random);
            }

            messages =
            [
                .. from message in messages from string symbol in source.Symbols select (string[])[.. message, symbol],
            ];
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Bytes_go_to_DNA_without_long_runs_and_back(int delay)
    {
        var random = new Random(5);
        byte[] bytes =
        [
            .. Enumerable
                .Range(0, 50_000)
                .Select(i => i % 500 < 50 ? (byte)0 : (byte)(256 * Math.Pow(random.NextDouble(), 4))),
        ];
        var problem = new ChannelProblem(AifvSource.FromBytes(bytes), ChannelOptima.Dna(3), delay);
        ChannelCode code = ChannelCode.Design(problem, new SolveOptions { WorkBudget = 2_000_000 });
        var encoded = (ChannelEncoded)code.EncodeBytes(bytes);
        Assert.DoesNotMatch(@"[^ACGT]|(.)\1\1\1", encoded.Letters);
        Assert.Equal(encoded.Letters.Length, encoded.Cost);
        Assert.Equal(code.Cost, encoded.Cost / bytes.Length, 0.02 * code.Cost);
        Assert.Equal(bytes, code.ReadBytes(Encoding.ASCII.GetBytes(encoded.Letters), bytes.Length).DecodeBytes());
    }

    [Fact]
    public void Text_in_letters_beyond_ASCII_comes_back_each_time_it_is_asked_for()
    {
        string text = new string('a', 5_000) + "😀ü" + new string('a', 5_000);
        Channel channel = Channel.FromLetters([new('·', 1), new('−', 2)]);
        ChannelCode code = ChannelCode.Design(new(AifvSource.FromText(text), channel, 3));
        var encoded = (ChannelEncoded)code.EncodeText(text);
        Assert.True(encoded.Letters.Length < encoded.SymbolCount / 2);
        var read = code.ReadBytes(encoded.Packed, encoded.SymbolCount);
        Assert.Equal([text, text], [read.DecodeText(), read.DecodeText()]);
    }

    [Theory]
    [InlineData("01100", 3, "LettersLeaveChannel", "'1' at position 2", "state 'blocked'")]
    [InlineData("0z0", 2, "LettersLeaveChannel", "'z' at position 1", "state 'free'")]
    [InlineData("00\n0", 2, "LettersLeaveChannel", "at position 2", "state 'free'")]
    [InlineData("01020", 3, "LettersFitNoCodeword", "'2' at position 3", "after 2 of 3 symbols")]
    [InlineData("002", 2, "LettersFitNoCodeword", "'2' at position 2", "tree 1")]
    [InlineData("01", 2, "LettersRunOut", "position 2", "after 1 of 2 symbols")]
    [InlineData("010", 2, "LettersRunOut", "position 3", "followed by 1 more")]
    [InlineData("0100", int.MaxValue / 4, "LettersRunOut", "position 4", "after 3 of")]
    [InlineData("01000", 2, "LettersLeftOver", "position 4", "5 letters")]
    public void Wrong_letters_get_an_error_with_their_position(
        string letters,
        int count,
        string id,
        string place,
        string detail
    ) => Expect.Error(id, () => Sparse.ParseLetters(letters, count), place, detail);

    [Fact]
    public void A_message_ends_with_the_cheapest_path_of_its_last_mode_but_any_is_taken()
    {
        var encoded = (ChannelEncoded)Sparse.EncodeText("bbb");
        Assert.Equal(("1010100", 5.8), (encoded.Letters, encoded.Cost));
        Assert.Equal("bbb", Sparse.ParseLetters("1010101", 3).DecodeText());
    }

    [Theory]
    [InlineData("0100\n")]
    [InlineData("\uFEFF0100\r\n\r\n")]
    public void What_a_text_file_puts_around_the_letters_is_left_out(string text)
    {
        var read = (ChannelEncoded)Sparse.ReadBytes(Encoding.UTF8.GetBytes(text), 2);
        Assert.Equal(("0100", "ab"), (read.Letters, read.DecodeText()));
    }

    [Fact]
    public void A_line_end_or_a_byte_order_mark_stays_if_it_is_a_letter()
    {
        Channel channel = Channel.FromLetters([new('\uFEFF', 1), new('\n', 2)]);
        ChannelCode code = ChannelCode.Design(new(AifvSource.FromText("aab"), channel));
        Assert.Equal("ab", code.ReadBytes("\uFEFF\n\r"u8, 2).DecodeText());
    }

    [Fact]
    public void Bytes_that_are_not_text_get_an_error_with_their_position() =>
        Expect.Error("InvalidLetter", () => Sparse.ReadBytes([48, 48, 0xFF], 2), "position 2");

    private static void AssertDamageIsReadByTheDefinition(ChannelCode code, string letters, int count, Random random)
    {
        int at = random.Next(letters.Length + 1);
        string damaged =
            letters[..at] + "01x"[random.Next(3)] + letters[Math.Min(letters.Length, at + random.Next(3))..];
        string[]? read = null;
        Exception? refusal = Record.Exception(() => read = code.ParseLetters(damaged, count).DecodeTokens());
        Assert.True(refusal is null or MarkovPolytopeException);
        Assert.Equal(ChannelChecker.Decode(code, damaged, count), read);
    }
}
