using MarkovPolytope.Aifv;
using MarkovPolytope.Contexts;

namespace MarkovPolytope.Tests.Contexts;

public class ContextSampleTests
{
    public static TheoryData<int> Seeds => RandomInputs.Seeds(24);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void With_room_for_all_contexts_the_entropy_is_that_of_the_counts(int order)
    {
        byte[] sample = ContextChains.Sample(new Random(order), 5, 3000);
        ContextSource source = ContextSource.FromBytes(sample, new() { Order = order });
        Assert.Equal(BitsOfRuns(order + 1) - BitsOfRuns(order), source.Entropy, 1e-11);

        double BitsOfRuns(int length) =>
            sample
                .Select(
                    (_, at) =>
                        string.Join(' ', Enumerable.Range(at, length).Select(place => sample[place % sample.Length]))
                )
                .CountBy(run => run)
                .Sum(run => run.Value * Math.Log2((double)sample.Length / run.Value)) / sample.Length;
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_part_of_a_sample_round_trips_within_any_budget(int seed)
    {
        var random = new Random(seed);
        byte[] sample = ContextChains.Sample(random, 2 + random.Next(9), 3 + (int)Math.Exp(8 * random.NextDouble()));
        var options = new ContextOptions { Order = 1 + (seed % 4), ContextCount = 1 + random.Next(1 + (2 * seed)) };
        ContextCode code = ContextCode.Design(new(ContextSource.FromBytes(sample, options), 1 + (seed % 3)));
        Assert.InRange(code.Contexts.Count, 1, options.ContextCount);
        Assert.True(
            code.Entropy <= code.Source.Entropy + 1e-9
                && code.Cost <= code.HuffmanCost + 1e-12
                && DefinedContexts.Holds(code)
        );

        // The sample is a loop, so in the long run it costs what its own counts say.
        byte[] loops = [.. Enumerable.Repeat(sample, 1 + (20_000 / sample.Length)).SelectMany(bytes => bytes)];
        Assert.Equal(
            code.Cost,
            (double)((ContextEncoded)code.EncodeBytes(loops)).BitCount / loops.Length,
            code.TreeCount == 1 ? 0.001 : 0.2
        );
        for (int start = 0; start <= sample.Length; start += 1 + (sample.Length / 200))
        {
            byte[] part = sample[start..Math.Min(sample.Length, start + 30)];
            var sent = (ContextEncoded)code.EncodeBytes(part);
            Assert.Equal(part, ContextEncoded.FromEncodedBytes(code, sent.Bytes, part.Length).DecodeBytes());
            Assert.Equal(part, ContextEncoded.FromEncodedBits(code, sent.Bits, part.Length).DecodeBytes());
        }
    }

    [Fact]
    public void Contexts_that_predict_alike_are_the_ones_merged()
    {
        var random = new Random(1);
        string text = string.Concat(
            Enumerable.Range(0, 6000).Select(at => (at % 2 == 0 ? "aeo" : "xyz")[random.Next(3)])
        );
        ContextSource source = ContextSource.FromText(text, new() { ContextCount = 3 });
        Assert.Equal(
            ["aeo", "aeoxyz", "xyz"],
            source.Contexts.Select(context => string.Concat(context.Source.Symbols.Cast<string>().Order())).Order()
        );
        Assert.Equal(Math.Log2(3), source.Entropy, 0.01);
    }

    [Fact]
    public void A_pair_that_the_sample_lacks_is_named_unless_all_pairs_are_covered()
    {
        ContextCode code = ContextCode.Design(new(ContextSource.FromText("abracadabra")));
        Assert.Equal(25 - 8, code.UnseenPairCount);
        Expect.Error(
            "PairWithoutCodeword",
            () => code.EncodeText("abb"),
            "'b' in the context 'b'",
            "position 2",
            "AllPairs"
        );
        Expect.Error("SymbolWithoutCodeword", () => code.EncodeText("az"));

        ContextCode full = ContextCode.Design(
            new(ContextSource.FromText("abracadabra", new() { Order = 2, AllPairs = true }))
        );
        var random = new Random(2);
        string any = string.Concat(Enumerable.Range(0, 2000).Select(_ => "abcdr"[random.Next(5)]));
        Assert.Equal((0, any), (full.UnseenPairCount, full.EncodeText(any).DecodeText()));
    }

    [Fact]
    public void A_chain_encodes_a_path_from_any_of_its_states()
    {
        ContextCode code = ContextCode.Design(new(ContextChains.Of("0 3 1 / 1 0 9 / 5 5 0")));
        Assert.All(["abc", "bab", "cba", ""], path => Assert.Equal(path, code.EncodeText(path).DecodeText()));
    }

    [Fact]
    public void Samples_of_numbers_and_tokens_keep_their_kind()
    {
        ContextSource source = ContextSource.FromSample(
            new MemoryStream([255, 254, 1, 0, 255, 254]),
            SampleType.Int16,
            isBigEndian: true
        );
        Assert.Equal(
            [-2, 256, -2, -2],
            ContextCode.Design(new(source)).EncodeNumbers([-2, 256, -2, -2]).DecodeNumbers()
        );
        string[] days = ["sun", "", "rain", "sun", "sun"];
        Assert.Equal(days, ContextCode.Design(new(ContextSource.FromTokens(days))).EncodeTokens(days).DecodeTokens());
    }

    [Fact]
    public void Bad_options_and_bad_bits_are_refused()
    {
        Expect.Error("InvalidContextOption", () => ContextSource.FromText("ab", new() { Order = 9 }), "0 to 8");
        Expect.Error(
            "InvalidContextOption",
            () => ContextSource.FromText("ab", new() { ContextCount = 0 }),
            "1 to 4,096"
        );
        Expect.Error("NoSymbols", () => ContextSource.FromText(""));
        Expect.Error(
            "ContextSourceTooLarge",
            () => ContextSource.FromNumbers([.. Enumerable.Range(0, 5000)]),
            "5,000 symbols"
        );
        ContextCode code = ContextCode.FromTrees(
            new(ContextSource.WithoutMemory(AifvSource.FromText("aab")), 1),
            [new(0, 0, [("0", 0), ("10", 0)])]
        );
        Expect.Error("BitsRunOut", () => ContextEncoded.FromEncodedBits(code, "01", 2), "after 1 of 2");
        Expect.Error("BitsFitNoCodeword", () => ContextEncoded.FromEncodedBits(code, "011", 2), "position 2");
        Expect.Error("BitsLeftOver", () => ContextEncoded.FromEncodedBytes(code, [0b0101_1110], 2), "position 3");
    }

    [Theory]
    [InlineData("", 1, "00", "1", 1, "01", null)]
    [InlineData("", 1, "01", "1", 1, "01", "could also be")]
    [InlineData("", 0, "00", "1", 1, "01", "could also be")]
    [InlineData("", 1, "00", "1", 1, "0", "2 zeros")]
    [InlineData("", 1, "00", "0", 1, "1", "2 zeros")]
    [InlineData("1", 0, "0", "1", 1, "01", "cannot be reached")]
    [InlineData("", 1, "0x", "1", 1, "01", "0s and 1s")]
    public void Trees_from_elsewhere_are_checked(
        string a0,
        int afterA0,
        string b0,
        string a1,
        int afterA1,
        string b1,
        string? fault
    )
    {
        var problem = new ContextProblem(ContextSource.WithoutMemory(AifvSource.FromText("aab")), 2);
        TreeDraft[] trees = [new(0, 0, [(a0, afterA0), (b0, 0)]), new(0, 1, [(a1, afterA1), (b1, 0)])];
        if (fault is null)
        {
            Assert.Equal(new Fraction(10, 9), ContextCode.FromTrees(problem, trees).ExactCost);
        }
        else
        {
            Expect.Error("InvalidCode", () => ContextCode.FromTrees(problem, trees), fault);
        }
    }
}
