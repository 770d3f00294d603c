using System.IO.Compression;
using MarkovPolytope.Compression;
using MarkovPolytope.Compression.Container;
using MarkovPolytope.Compression.ContextBlocks;
using static MarkovPolytope.Tests.Compression.Packing;

namespace MarkovPolytope.Tests.Compression;

public sealed class ContextBlockTests
{
    private static readonly AifvCompressionOptions Smallest = new()
    {
        CompressionLevel = CompressionLevel.SmallestSize,
    };

    public static TheoryData<int> Seeds => RandomInputs.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_source_with_memory_gets_contexts_that_the_specification_decodes(int seed)
    {
        var random = new Random(seed);
        byte[] data = Walk(
                random,
                random.Next(8000, 20_000),
                0.7 * random.NextDouble(),
                seed % 4 == 1 ? 256 : random.Next(33, 45),
                seed % 3 * 0.49
            ),
            file = Pack(seed % 4 == 0 ? Smallest : new(), data);
        var specified = new SpecifiedDecoder(file);
        Assert.Contains(specified.Blocks, block => block.ContextCount > 1);
        AssertSame(data, specified.Output);
        AssertSame(data, Unpack(file));
    }

    // A geometric step has the entropy h(ratio) / (1 − ratio). Huffman's code would take 1 / (1 − ratio) bits.
    [Theory]
    [InlineData(0.5, 1.01)]
    [InlineData(0.8, 1.025)]
    [InlineData(0.2, 1.08)]
    public void A_walk_comes_near_the_entropy_of_its_steps(double ratio, double mostExcess)
    {
        byte[] data = Walk(new Random(1), 1_200_000, ratio, 50),
            file = Pack(data);
        double entropy = (-(ratio * Math.Log2(ratio)) - ((1 - ratio) * Math.Log2(1 - ratio))) / (1 - ratio);
        Assert.InRange(8.0 * file.Length / data.Length, 0.995 * entropy, mostExcess * entropy);
        AssertSame(data, Unpack(file));
    }

    [Fact]
    public void Long_runs_take_less_than_any_trees_could_even_if_every_byte_value_occurs()
    {
        var random = new Random(2);
        var data = new byte[1 << 20];
        for (int count = 0; count < 2500; count++)
        {
            data[random.Next(data.Length)] = (byte)count;
        }

        // Each of those bytes holds 8 bits for its value and about 10 for its place. Eight trees would take 16 KB for the zeros.
        byte[] file = Pack(data);
        Assert.InRange(file.Length, 2500 * 17 / 8, 2500 * 24 / 8);
        AssertSame(data, Unpack(file));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void Bytes_that_follow_from_the_one_before_take_no_bits_but_in_the_context_where_streams_start(int period)
    {
        byte[] data = Walk(new Random(1), 300_001, 0, period),
            file = Pack(data);
        Assert.InRange(file.Length, 1, 70 + (4 * period) + (data.Length / period / 4));
        AssertSame(data, Unpack(file));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.95)]
    public void A_source_without_memory_gets_no_contexts(double ratio) =>
        Assert.DoesNotContain(new SpecifiedDecoder(Pack(Geometric(new Random(3), 20_000, ratio))).Blocks, block =>
            block.Kind == 5
        );

    [Fact]
    public void The_fastest_level_and_a_tree_count_keep_to_one_code_in_a_block()
    {
        byte[] data = Walk(new Random(4), 5000, 0.3, 40);
        AifvCompressionOptions[] options =
        [
            new() { CompressionLevel = CompressionLevel.Fastest },
            new() { TreeCount = 2 },
        ];
        Assert.All(options, some =>
            Assert.Equal([3, 0], new SpecifiedDecoder(Pack(some, data)).Blocks.Select(block => block.Kind))
        );
    }

    /// <summary>The tests also run without intrinsics. A change to the compressor's choices changes these checksums for both runs.</summary>
    [Theory]
    [InlineData(CompressionLevel.Fastest, 2271596061u)]
    [InlineData(CompressionLevel.Optimal, 2518426253u)]
    [InlineData(CompressionLevel.SmallestSize, 2307319476u)]
    public void Vector_code_and_portable_code_write_the_same_bytes(CompressionLevel level, uint checksum)
    {
        var random = new Random(5);
        byte[] file = Pack(
            new AifvCompressionOptions { CompressionLevel = level },
            Walk(random, 20_000, 0.7, 36, 0.97),
            Walk(random, 5000, 0.1, 12)
        );
        Assert.Equal(checksum, BitConverter.ToUInt32(file.AsSpan(^4)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_words_of_a_context_keep_to_the_limit_however_uneven_its_counts(int seed)
    {
        var random = new Random(seed);
        double ratio = 0.3 + (0.7 * random.NextDouble());
        int[] histogram =
        [
            .. Enumerable.Range(0, 256).Select(rank => 1 + (int)(1e6 * (1 - ratio) * Math.Pow(ratio, rank))),
        ];
        BlockCode code = CodeDesigner.ForContext(SymbolCounts.OfBytes(histogram), 1 + (seed % 4));
        Assert.All(code.Book.Trees, tree => Assert.InRange(tree.Words.Max(word => word.Length), 8, 14));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Runs_of_any_length_fold_and_unfold(int seed)
    {
        var random = new Random(seed);
        byte[] data =

            [
                .. Noise(random, random.Next(1, 3000))
                    .SelectMany(value => value % 8 == 1 ? [value, .. new byte[random.Next(70)]] : new[] { value }),
            ],
            symbols = new byte[data.Length],
            output = new byte[data.Length];
        int[] histogram = [.. Enumerable.Range(0, 256).Select(value => data.AsSpan().Count((byte)value))];
        var runs = RunMarks.Fold(data, SymbolCounts.OfBytes(histogram), random.Next(2, 33), symbols);
        Assert.Equal(-1, symbols.AsSpan(0, runs.SymbolCount).IndexOf(new byte[runs.Length]));
        runs.Unfold(symbols.AsSpan(0, runs.SymbolCount), output);
        AssertSame(data, output);
    }

    [Fact]
    public void The_specification_s_example_of_runs_unfolds_and_fits_no_other_length()
    {
        var runs = new RunMarks(4, (byte)'a', (byte)'#', 4, [1]);
        var output = new byte[10];
        runs.Unfold("#b##"u8, output);
        Assert.Equal("aaaab#aaaa"u8, output);
        Expect.Error("CorruptFile", () => runs.Unfold("#b##"u8, new byte[9]), "runs");
        Expect.Error("CorruptFile", () => runs.Unfold("#b##"u8, new byte[11]), "runs");
        Expect.Error("CorruptFile", () => (runs with { Literals = [3] }).Unfold("#b##"u8, new byte[13]), "runs");
    }

    [Fact]
    public void A_word_over_14_bits_is_refused() =>
        Expect.Error("CorruptFile", () => ContextBlock.Read(BlockOfOneWord(15), new byte[4]), "length out of range");

    [Fact]
    public void Bits_that_fit_no_word_are_refused_even_if_they_look_like_closing_ones()
    {
        // The only word is 0, so each stream is 0 and seven ones. The last becomes eight ones.
        byte[] stored = BlockOfOneWord(1);
        ContextBlock.Read(stored, new byte[4]);
        stored[^1] = 0xFF;
        Expect.Error("CorruptFile", () => ContextBlock.Read(stored, new byte[4]), "do not fit its code");
    }

    private static byte[] BlockOfOneWord(int length)
    {
        var stored = new byte[100];
        var code = new BlockCode(
            1,
            [0],
            [0],
            [
                [new Place(length, 0)],
            ]
        );
        return stored[..ContextBlock.Write(new ContextTable([code], new int[256]), null, new byte[4], stored, 4)];
    }
}
