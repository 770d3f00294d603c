using MarkovPolytope.Aifv;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Tests.Parsing;

public class ParsingMessageTests
{
    private static readonly ParsingCode Seven = ParsingCode.Design(AifvSource.FromText("aaaaaabbbc"), 7);

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 40, MemberType = typeof(RandomInputs))]
    public void Every_prefix_of_a_message_parses_by_longest_match_and_comes_back(int seed)
    {
        var random = new Random(seed);
        AifvSource source = RandomInputs.Source(random, random.Next(2, 8));
        var form = (ParsingForm)random.Next(3);
        var code = ParsingCode.Design(source, random.Next(form == ParsingForm.Aivf ? 2 : source.Count, 40), form);
        var defined = new DefinedParsing(source);
        string[][] trees = [.. code.Trees.Select(defined.WordsOf)];
        string[] whole = [.. SampledMessage.Of(source, 30, random).Concat(source.Symbols.Reverse()).Cast<string>()];

        for (int length = 0; length <= whole.Length; length++)
        {
            string[] message = whole[..length];
            var encoded = (ParsingEncoded)code.EncodeTokens(message);
            int width = (int)Math.Ceiling(Math.Log2(code.WordCount));
            Assert.Equal(defined.Parse(trees, defined.RanksOf(message)), encoded.Codewords);
            Assert.Equal(
                string.Concat(encoded.Codewords.Select(word => Convert.ToString(word, 2).PadLeft(width, '0'))),
                encoded.Bits
            );
            Assert.Equal(message, encoded.DecodeTokens());
            Assert.Equal(encoded.Bytes, ParsingEncoded.FromCodewords(code, encoded.Codewords, length).Bytes);
            Assert.Equal(message, ParsingEncoded.FromEncodedBits(code, encoded.Bits, length).DecodeTokens());
            Assert.Equal(encoded.Codewords, ParsingEncoded.FromEncodedBytes(code, encoded.Bytes, length).Codewords);
        }
    }

    [Theory]
    [InlineData("alice29.txt", 4_096, 400_000)]
    [InlineData("geo", 100, 400_000)]
    [InlineData("q4.qual", 65_536, 2_000_000)]
    [InlineData("spike", 1_024, 20_000_000)]
    [Trait("Speed", "Slow")]
    public void A_long_message_has_the_claimed_symbols_for_a_codeword(string name, int wordCount, int length)
    {
        AifvSource source = AifvSource.FromByteCounts(KnownOptima.Named(name).Weights);
        ParsingCode code = ParsingCode.Design(source, wordCount);
        byte[] message = SampledMessage.Bytes(source, length, new Random(1));

        var encoded = (ParsingEncoded)code.EncodeBytes(message);

        Assert.Equal(code.ParseLength, (double)length / encoded.CodewordCount, 0.005 * code.ParseLength);
        Assert.True(
            message.AsSpan().SequenceEqual(ParsingEncoded.FromEncodedBytes(code, encoded.Bytes, length).DecodeBytes())
        );
    }

    [Theory]
    [MemberData(nameof(RandomInputs.Seeds), 16, MemberType = typeof(RandomInputs))]
    public void Any_codewords_decode_to_their_words_on_several_threads(int seed)
    {
        var random = new Random(seed);
        AifvSource source = RandomInputs.Source(random, random.Next(3, 40));
        ParsingCode code = ParsingCode.Design(source, seed < 4 ? 2 + seed : random.Next(2, 600));
        var (codewords, message) = (new List<int>(), new List<string>());
        ParsingWord? word = null;
        for (int count = random.Next(200, 6_000); codewords.Count < count || word!.Symbols.Count == 0; )
        {
            word = code.Trees[word?.NextTree ?? 0].Words[random.Next(code.WordCount)];
            codewords.Add(word.Index);
            message.AddRange(word.Symbols.Cast<string>());
        }

        Parallel.For(0, 3, _ =>
            Assert.Equal(message, ParsingEncoded.FromCodewords(code, [.. codewords], message.Count).DecodeTokens())
        );
    }

    [Theory]
    [InlineData(300)]
    [InlineData(2_048)]
    [InlineData(5_000)]
    public void A_wrong_codeword_deep_in_a_message_is_found_only_if_the_message_reaches_it(int position)
    {
        // Codeword 6 of tree 0 is c, and leads to tree 0.
        string bits = string.Concat(Enumerable.Range(0, 6_000).Select(at => at == position ? "111" : "110"));
        Expect.Error(
            "CodewordOutOfRange",
            () => ParsingEncoded.FromEncodedBits(Seven, bits, 6_000),
            $"position {position} "
        );
        Expect.Error(
            "BitsLeftOver",
            () => ParsingEncoded.FromEncodedBits(Seven, bits, position),
            $"after {position} codewords"
        );
    }

    [Fact]
    public void A_message_unlike_its_source_comes_back()
    {
        ParsingCode code = ParsingCode.Design(AifvSource.FromByteCounts([1_000_000, 1, 1, 1]), 300);
        byte[] message = [.. Enumerable.Range(0, 20_000).Select(i => (byte)(i % 700 < 300 ? 0 : i % 4))];
        Assert.Equal(message, code.EncodeBytes(message).DecodeBytes());
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(5, 11)]
    [InlineData(65_536, 140_000)]
    public void Runs_of_one_symbol_come_back(int wordCount, int length)
    {
        string message = string.Concat(Enumerable.Repeat("😀", length));
        var encoded = (ParsingEncoded)ParsingCode.Design(AifvSource.FromText("😀"), wordCount).EncodeText(message);
        Assert.Equal((length + wordCount - 1) / wordCount, encoded.CodewordCount);
        Assert.Equal(message, encoded.DecodeText());
    }

    [Fact]
    public void A_codeword_out_of_range_is_refused_with_its_place()
    {
        Expect.Error(
            "CodewordOutOfRange",
            () => ParsingEncoded.FromCodewords(Seven, [0, 7], 9),
            "position 1",
            "0 to 6"
        );
        Expect.Error("CodewordOutOfRange", () => ParsingEncoded.FromCodewords(Seven, [-1], 1), "position 0", "is -1");
        Expect.Error("CodewordOutOfRange", () => ParsingEncoded.FromEncodedBits(Seven, "000111", 9), "position 1");
        ParsingCode tunstall = ParsingCode.Design(Seven.Source, 8, ParsingForm.Tunstall);
        Expect.Error("CodewordOutOfRange", () => ParsingEncoded.FromCodewords(tunstall, [7], 1), "0 to 6");
    }

    [Fact]
    public void A_message_that_is_cut_or_too_long_is_refused_with_its_place()
    {
        var encoded = (ParsingEncoded)Seven.EncodeText("abacabbacc");
        Expect.Error(
            "BitsRunOut",
            () => ParsingEncoded.FromCodewords(Seven, encoded.Codewords.AsSpan(..^1), 10),
            "of 10 symbols"
        );
        Expect.Error(
            "BitsRunOut",
            () => ParsingEncoded.FromEncodedBits(Seven, encoded.Bits[..^1], 10),
            "of 10 symbols"
        );
        Expect.Error("BitsRunOut", () => ParsingEncoded.FromEncodedBytes(Seven, [], int.MaxValue), "its 0 codewords");
        Expect.Error(
            "BitsLeftOver",
            () => ParsingEncoded.FromCodewords(Seven, [.. encoded.Codewords, 0], 10),
            $"position {encoded.BitCount}"
        );
        Expect.Error(
            "BitsLeftOver",
            () => ParsingEncoded.FromEncodedBytes(Seven, [.. encoded.Bytes, 255], 10),
            "Padding"
        );
    }

    [Fact]
    public void Empty_words_use_up_their_codewords()
    {
        ParsingCode code = ParsingCode.Design(KnownOptima.SourceOf(Enumerable.Repeat(1L, 9)), 2);
        Assert.Empty(code.Trees[0].Words[0].Symbols);
        Expect.Error("BitsRunOut", () => ParsingEncoded.FromCodewords(code, new int[7], 1), "only 0 of 1 symbols");
    }

    [Fact]
    public void Shortened_text_never_cuts_a_codeword()
    {
        ParsingCode code = ParsingCode.Design(AifvSource.FromText("ab"), 256);
        var encoded = ParsingEncoded.FromCodewords(code, [100, 200, 255], 24);
        Assert.Equal(["100 200 255", "100 200 …", "100 …", "…"], ((int[])[11, 10, 8, 1]).Select(encoded.ToString));
    }
}
