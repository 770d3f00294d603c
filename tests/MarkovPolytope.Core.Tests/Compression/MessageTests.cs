using System.Numerics;
using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Compression;
using static MarkovPolytope.Tests.Aifv.SourceAndCodeTests;

namespace MarkovPolytope.Tests.Compression;

public sealed class MessageTests
{
    public static TheoryData<int> Seeds => RandomInputs.Seeds(64);

    /// <summary>A code for the bytes 0 to 119, each a third as likely as the one before.</summary>
    internal static AifvCode DeepCode(int treeCount) =>
        AifvCode.Design(
            new AifvSource(
                SymbolKind.Byte,
                Enumerable
                    .Range(0, 120)
                    .Select(value => KeyValuePair.Create<object, Fraction>((byte)value, BigInteger.Pow(3, 120 - value)))
            ),
            treeCount
        );

    [Theory]
    [InlineData("cbab", "0001010")]
    [InlineData("", "")]
    [InlineData("a", "0")]
    [InlineData("cb", "0001")]
    public void The_papers_code_gives_the_papers_bits(string message, string bits)
    {
        Assert.Equal(bits, AifvEncoded.FromText(PaperCode, message).Bits);
        Assert.Equal(message, AifvEncoded.FromEncodedBits(PaperCode, bits, message.Length).DecodeText());
    }

    [Fact]
    public void Only_the_count_tells_a_final_empty_codeword()
    {
        Assert.Equal("cb", AifvEncoded.FromEncodedBits(PaperCode, "0001", 2).DecodeText());
        Assert.Equal("cba", AifvEncoded.FromEncodedBits(PaperCode, "0001", 3).DecodeText());
        Assert.Equal([0b0001_1111], AifvEncoded.FromText(PaperCode, "cba").Bytes);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_symbol_is_settled_at_most_m_bits_after_its_codeword(int seed)
    {
        var random = new Random(seed);
        AifvCode code =
            seed % 4 == 0
                ? PaperCode
                : AifvCode.Design(
                    AifvSource.FromText(Encoding.Latin1.GetString(Packing.Geometric(random, 200, 0.3))),
                    2 + (seed % 5)
                );
        string message = string.Concat(random.GetItems([.. code.Source.Symbols], 40)),
            bits = AifvEncoded.FromText(code, message).Bits;
        for (int count = 1; count < 20; count++)
        {
            // Whatever follows those m bits, the first symbols come out the same.
            int known = AifvEncoded.FromText(code, message[..count]).Bits.Length + code.TreeCount;
            foreach (
                string garbage in new[] { new string('0', 40), new string('1', 40) }.Where(_ => known <= bits.Length)
            )
            {
                byte[] packed =
                [
                    .. (bits[..known] + garbage)
                        .Chunk(8)
                        .SkipLast(1)
                        .Select(octet => Convert.ToByte(new string(octet), 2)),
                ];
                byte[] ranks = MessageCoder.For(code).Decode(packed, 8 * packed.Length, count).Symbols;
                Assert.Equal(
                    message[..count],
                    string.Concat(ranks.Chunk(2).Select(rank => code.Source.Symbols[rank[0]]))
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_table_coders_give_the_codewords_one_after_another(int seed)
    {
        var random = new Random(seed);
        byte[] sample = Packing.Geometric(random, 5000, 0.01 + (0.98 * random.NextDouble()), 1 << random.Next(9));
        var code = AifvCode.Design(AifvSource.FromBytes(sample), 1 + (seed % 8));
        byte[] mixed = [.. sample, .. random.GetItems([.. sample.Distinct()], 500)];
        foreach (byte[] message in Enumerable.Range(0, 12).Select(length => mixed[..length]).Append(mixed))
        {
            var encoded = AifvEncoded.FromBytes(code, message);
            Assert.Equal(ByDefinition(code, message.Cast<object>()), encoded.Bits);
            Assert.Equal(message, AifvEncoded.FromEncodedBytes(code, encoded.Bytes, message.Length).DecodeBytes());
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Codewords_over_64_bits_round_trip(int treeCount)
    {
        AifvCode code = DeepCode(treeCount);
        byte[] message = new Random(1).GetItems([.. code.Source.Symbols.Cast<byte>()], 2000);
        Assert.True(code.Trees[0].Codewords[^1].Bits.Length > 100);
        Assert.Equal(ByDefinition(code, message.Cast<object>()), AifvEncoded.FromBytes(code, message).Bits);
        Assert.Equal(message, AifvEncoded.FromBytes(code, message).DecodeBytes());
    }

    [Theory]
    [InlineData("aAaaA")]
    [InlineData("😀a😀\n\0😀é")]
    [InlineData("zzzz")]
    public void Text_round_trips(string text) =>
        Assert.Equal(text, AifvEncoded.FromText(AifvCode.Design(AifvSource.FromText(text)), text).DecodeText());

    [Fact]
    public void All_256_bytes_and_thousands_of_tokens_round_trip()
    {
        byte[] bytes = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        Assert.Equal(
            bytes,
            AifvEncoded
                .FromBytes(AifvCode.Design(AifvSource.FromBytes([.. bytes, .. new byte[999]])), bytes)
                .DecodeBytes()
        );
        string[] words = [.. Enumerable.Range(1, 5000).Select(rank => $"w{rank}")];
        var code = AifvCode.Design(
            AifvSource.FromWeights(
                words.Select((word, rank) => KeyValuePair.Create(word, (Fraction)(100_000 / (rank + 1))))
            )
        );
        Assert.Equal(words, AifvEncoded.FromTokens(code, words).DecodeTokens());
    }

    [Fact]
    public void Bad_messages_and_bits_name_the_place()
    {
        Expect.Error("SymbolWithoutCodeword", () => AifvEncoded.FromText(PaperCode, "abAc"), "'A'", "position 2");
        Expect.Error("SymbolKindMismatch", () => AifvEncoded.FromBytes(PaperCode, [1]), "Character");
        Expect.Error("InvalidBits", () => AifvEncoded.FromEncodedBits(PaperCode, "01 0", 1), "position 2");
        Expect.Error("BitsRunOut", () => AifvEncoded.FromEncodedBits(PaperCode, "0001010", 9), "of 9 symbols");
        Expect.Error("BitsRunOut", () => AifvEncoded.FromEncodedBits(PaperCode, "0", int.MaxValue));
        Expect.Error(
            "BitsLeftOver",
            () => AifvEncoded.FromEncodedBits(PaperCode, "0001010", 2),
            "3 bits",
            "position 4"
        );
        Expect.Error("BitsLeftOver", () => AifvEncoded.FromEncodedBytes(PaperCode, [0b0001_0100], 4), "ones");
        Expect.Error("BitsLeftOver", () => AifvEncoded.FromEncodedBytes(PaperCode, [0b0001_0101, 0xFF], 4));
        var sparse = GivenCode.Of(
            AifvSource.FromText("aab"),
            [
                ["0", "11"],
            ]
        );
        Expect.Error("BitsFitNoCodeword", () => AifvEncoded.FromEncodedBits(sparse, "0100", 3), "position 1", "tree 0");
    }

    private static string ByDefinition(AifvCode code, IEnumerable<object> message)
    {
        var trees = code
            .Trees.Select(tree =>
                tree.Codewords.ToDictionary(codeword => codeword.Symbol, codeword => (codeword.Bits, codeword.Degree))
            )
            .ToArray();
        var bits = new StringBuilder();
        int current = 0;
        foreach (object symbol in message)
        {
            (string codeword, current) = trees[current][symbol];
            bits.Append(codeword);
        }

        return bits.ToString();
    }
}
