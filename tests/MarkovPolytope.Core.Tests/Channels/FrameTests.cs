using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Contexts;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Tests.Channels;

public class FrameTests
{
    private static readonly ChannelRules Dna = new() { Letters = "ACGT", MaxRun = 3 };
    private static readonly ChannelCode AnyBytes = ChannelCode.Design(
        new(AifvSource.FromByteCounts([.. Enumerable.Repeat(1L, 256)]), Channel.FromRules(Dna))
    );
    private static readonly byte[] Data = RandomBytes(1, 600);
    private static readonly IReadOnlyList<AifvFrame> Strands = AnyBytes.ToFrames(AnyBytes.EncodeBytes(Data), 150);

    public static TheoryData<int> Seeds => RandomInputs.Seeds(24);

    [Fact]
    public void A_mebibyte_takes_at_most_five_letters_a_byte_and_every_strand_keeps_the_rules()
    {
        byte[] data = RandomBytes(2, 1 << 20);
        IReadOnlyList<AifvFrame> frames = AnyBytes.ToFrames(AnyBytes.EncodeBytes(data), 150);
        Assert.InRange(8.0 * data.Length / (150 * frames.Count), 1.6, 1.982354);
        string all = string.Join('\n', frames);
        Assert.Equal((151 * frames.Count) - 1, all.Length);
        Assert.DoesNotContain(["AAAA", "CCCC", "GGGG", "TTTT"], all.Contains);
        Assert.True(data.AsSpan().SequenceEqual(AnyBytes.FromFrames(frames.Reverse()).DecodeBytes()));
    }

    [Theory]
    [InlineData(0, 0, 40)]
    [InlineData(0, 0, 5000)]
    [InlineData(1, 0, 150)]
    [InlineData(2, 2, 128)]
    [InlineData(2, 0, 400)]
    public void Header_and_padding_keep_the_rules_too(int which, int delay, int length)
    {
        ChannelRules rules = which switch
        {
            0 => Dna with { Forbid = ["GAATTC", "GGATCC", "AAC"] },
            1 => Dna with { Balance = "GC", MaxImbalance = 2 },
            _ => new() { MinZeros = 2, MaxZeros = 7 },
        };
        byte[] data = ContextChains.Sample(new Random(length), 5, 400);
        ChannelCode code = ChannelCode.Design(new(AifvSource.FromBytes(data), Channel.FromRules(rules), delay));
        Assert.All(RoundTrip(code, data, length), frame =>
            Assert.True(RuleTests.Keeps(rules, frame.Letters), frame.Letters)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Frames_are_paths_of_any_channel(int seed)
    {
        var random = new Random(seed);
        byte[] data = ContextChains.Sample(random, 4, 300);
        ChannelCode code = ChannelCode.Design(
            new(AifvSource.FromBytes(data), RandomChannels.Next(random, seed), seed % 2)
        );
        Assert.All(RoundTrip(code, data[..(seed * 12)], 300), frame =>
            Assert.Equal(300, code.Channel.Walk(0, frame.Letters).Length)
        );
    }

    [Theory]
    [InlineData(56)]
    [InlineData(64)]
    [InlineData(101)]
    [InlineData(1024)]
    public void Every_family_has_frames(int length)
    {
        byte[] data = ContextChains.Sample(new Random(length), 6, 1500);
        AifvSource source = AifvSource.FromBytes(data);
        LosslessCode[] codes =
        [
            AifvCode.Design(source),
            AifvCode.Solve(new AifvProblem(source, 2).WithEscape(8, maxSymbolCount: 3)),
            ParsingCode.Design(source, 32),
            ContextCode.Design(new(ContextSource.FromBytes(data, new() { Order = 3 }))),
        ];
        Assert.All(codes, code =>
            Assert.DoesNotContain(RoundTrip(code, data, length), frame =>
                frame.Letters.AsSpan().ContainsAnyExcept("01")
            )
        );
        RoundTrip(AifvCode.Design(AifvSource.FromBytes([0])), new byte[600_000], length);
    }

    [Fact]
    public void Any_one_changed_lost_or_added_letter_names_its_frame()
    {
        string sound = Strands[3].Letters;
        IEnumerable<string> harmed = Enumerable
            .Range(0, sound.Length)
            .SelectMany(at =>
                "ACGTN"
                    .Where(letter => letter != sound[at])
                    .Select(letter => sound.Remove(at, 1).Insert(at, $"{letter}"))
                    .Append(sound.Remove(at, 1))
                    .Append(sound.Insert(at, "G"))
            );
        Assert.All(harmed.Append("").Append("A"), letters =>
            Expect.Error(
                "DamagedFrame",
                () => AnyBytes.FromFrames(Strands.Select(frame => frame.Index == 3 ? new(letters, "read 9") : frame)),
                "Frame 3 is",
                "record 4 ('read 9')"
            )
        );
    }

    [Fact]
    public void A_sound_copy_makes_up_for_a_damaged_one_with_a_warning()
    {
        List<string> warnings = [];
        Assert.Equal(
            Data,
            AnyBytes.FromFrames(Strands.Prepend(new(Strands[2].Letters[1..])), warnings.Add).DecodeBytes()
        );
        Assert.Contains("damaged: record 1.", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Missing_frames_are_named_at_either_end_and_between()
    {
        int last = Strands.Count - 1;
        Lacks([last], $"Frame {last} is missing.");
        Lacks([0], "Frame 0 is missing.");
        Lacks([2, 5, 6, 7], "Frames 2, 5 to 7 are missing.");
        Lacks([0, 4, last], "later ones may be missing too");
        Lacks([.. Enumerable.Range(0, Strands.Count)], "no frames");

        static void Lacks(int[] lost, string part) =>
            Expect.Error(
                "MissingFrame",
                () => AnyBytes.FromFrames(Strands.Where(frame => !lost.Contains(frame.Index!.Value))),
                part
            );
    }

    [Fact]
    public void Frames_of_another_message_or_code_never_give_wrong_bytes()
    {
        IReadOnlyList<AifvFrame> others = AnyBytes.ToFrames(AnyBytes.EncodeBytes(RandomBytes(3, 600)), 150);
        Expect.Error("FramesDisagree", () => AnyBytes.FromFrames(Strands.Append(others[4])), "two different frames 4");
        Expect.Error(
            "FramesDisagree",
            () => AnyBytes.FromFrames(Strands.Select(frame => frame.Index == 4 ? others[4] : frame)),
            "checksum"
        );
        Expect.Error(
            "DamagedFrame",
            () => AifvCode.Design(AnyBytes.Source).FromFrames(Strands),
            "cannot be read with this code"
        );

        AifvCode days = AifvCode.Design(AifvSource.FromWeights([new("sun", 2), new("rain", 1)])),
            answers = AifvCode.Design(AifvSource.FromWeights([new("yes", 2), new("no", 1)]));
        Expect.Error(
            "FramesDisagree",
            () => answers.FromFrames(days.ToFrames(days.EncodeTokens(["sun", "rain"]), 200)),
            "another code"
        );
    }

    [Fact]
    public void A_frame_that_is_too_short_says_what_it_needs()
    {
        Expect.Error(
            "FrameLengthOutOfRange",
            () => AnyBytes.ToFrames(AnyBytes.EncodeBytes(Data), 10),
            "no room for its index",
            "about 24"
        );
        Expect.Error(
            "FrameLengthOutOfRange",
            () => AnyBytes.ToFrames(AnyBytes.EncodeBytes(Data), 24),
            "the symbol at position"
        );
        Expect.Error(
            "FrameLengthOutOfRange",
            () => AnyBytes.ToFrames(AnyBytes.EncodeBytes(Data), 0),
            "from 1 to 65,536"
        );
    }

    [Fact]
    public void Fasta_is_read_in_either_case_with_wrapped_lines_and_other_names()
    {
        var file = new StringWriter();
        AifvFrame.WriteFasta(file, Strands);
        Assert.Equal(
            Strands.Select(frame => (frame.Index, frame.Letters)),
            AifvFrame.ReadFasta(new StringReader($"{file}")).Select(frame => (frame.Index, frame.Letters))
        );

        string reads = string.Concat(
            Strands.Select(frame =>
                $"; note\r\n>M01:{frame.Index} 1:N\r\n{string.Join("\r\n", frame.Letters.ToLowerInvariant().Chunk(60).Select(line => new string(line)))} \r\n\r\n"
            )
        );
        IReadOnlyList<AifvFrame> frames = AifvFrame.ReadFasta(
            new StringReader(string.Concat(Enumerable.Repeat(reads, 40)))
        );
        Assert.Null(frames[0].Index);
        Assert.Equal(Data, AnyBytes.FromFrames(frames, Assert.Fail).DecodeBytes());
        Expect.Error(
            "InvalidFasta",
            () => AifvFrame.ReadFasta(new StringReader("\r\n@read\r\nACGT")),
            "Line 2",
            "'@read'"
        );
        Expect.Error("InvalidFasta", () => AifvFrame.ReadFasta(new StringReader("")), "no FASTA record");
        Expect.Error("InvalidFasta", () => AifvFrame.WriteFasta(file, [new(". -")]), "' '");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Two_letters_pack_into_bits_and_text_still_reads(int seed)
    {
        var random = new Random(seed);
        byte[] data = ContextChains.Sample(random, 4, 200);
        string letters = seed % 2 == 0 ? "10" : ".-";
        ChannelCode code = ChannelCode.Design(
            new(
                AifvSource.FromBytes(data),
                Channel.FromRules(
                    new()
                    {
                        Letters = letters,
                        LetterCosts = [1, 2],
                        MaxRun = 4,
                    }
                ),
                seed % 3
            )
        );
        byte[] part = data[..(seed * seed / 3)];
        var message = (ChannelEncoded)code.EncodeBytes(part);
        string bits = message.Letters.Replace('.', '0').Replace('-', '1');
        Assert.Equal(
            bits.PadRight((bits.Length + 7) / 8 * 8, '1'),
            string.Concat(message.Bytes.Select(value => $"{value:B8}"))
        );
        Assert.Equal(part, code.ParseBytes(message.Bytes, part.Length).DecodeBytes());
        Assert.Equal(
            part,
            code.ParseBytes(System.Text.Encoding.UTF8.GetBytes(message.Letters + "\n"), part.Length).DecodeBytes()
        );
        Expect.Error("LettersLeftOver", () => code.ParseBytes([.. message.Bytes, 255], part.Length));
        Assert.Equal(code.Cost - (code.Entropy / code.Capacity), code.Redundancy, 12);
    }

    [Fact]
    public void Packed_bits_that_spell_another_message_as_text_are_told_apart()
    {
        // The codeword of b, packed, is the character 1, which is the codeword of a.
        ChannelCode code = ChannelCode.FromTrees(
            AifvSource.FromText("aab"),
            Channel.Bits,
            0,
            null,
            [new("any", [""], [("1", 0), ("00110001", 0)])]
        );
        Assert.Equal("b", code.ParseBytes(((ChannelEncoded)code.EncodeText("b")).Bytes, 1).DecodeText());
        Assert.Equal("a", code.ParseBytes("1"u8, 1).DecodeText());
    }

    private static byte[] RandomBytes(int seed, int length)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    private static IReadOnlyList<AifvFrame> RoundTrip(LosslessCode code, byte[] data, int length)
    {
        IReadOnlyList<AifvFrame> frames = code.ToFrames(code.EncodeBytes(data), length);
        Assert.Equal(
            frames.Select((_, index) => ((int?)index, length)),
            frames.Select(frame => (frame.Index, frame.Letters.Length))
        );
        AifvFrame[] received = [.. frames.Concat(frames.Take(3)).Select(frame => new AifvFrame(frame.Letters))];
        new Random(length).Shuffle(received);
        Assert.True(data.AsSpan().SequenceEqual(code.FromFrames(received, Assert.Fail).DecodeBytes()));
        return frames;
    }
}
