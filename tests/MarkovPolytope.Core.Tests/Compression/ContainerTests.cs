using System.IO.Compression;
using MarkovPolytope.Aifv;
using MarkovPolytope.Compression;
using MarkovPolytope.Compression.Container;
using static MarkovPolytope.Tests.Compression.Packing;

namespace MarkovPolytope.Tests.Compression;

public sealed class ContainerTests
{
    public static TheoryData<int> Seeds => RandomInputs.Seeds(48);

    [Fact]
    public void The_checksum_is_CRC32C()
    {
        Assert.Equal(0xE3069283, Crc32C.Append(0, "123456789"u8));
        byte[] bytes = Noise(new Random(1), 20_003);
        Assert.Equal(
            SpecifiedDecoder.Crc(0, bytes),
            Crc32C.Append(Crc32C.Append(0, bytes.AsSpan(0, 5)), bytes.AsSpan(5))
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_checksum_is_the_same_however_the_bytes_are_cut(int seed)
    {
        var random = new Random(seed);
        byte[] bytes = Noise(random, random.Next(seed % 2 == 0 ? 18_000 : 50_000));
        uint before = (uint)random.NextInt64(),
            expected = SpecifiedDecoder.Crc(before, bytes);
        for (int round = 0; round < 50; round++)
        {
            int cut = round < 2 ? round * bytes.Length : random.Next(bytes.Length);
            ReadOnlySpan<byte> first = bytes.AsSpan(..cut),
                second = bytes.AsSpan(cut..);
            Assert.Equal(expected, Crc32C.Append(before, first, second));
            Assert.Equal(expected, Crc32C.Join(Crc32C.Append(before, first), Crc32C.Append(0, second), second.Length));
        }
    }

    [Fact]
    public void The_example_of_the_specification_opens()
    {
        byte[] file = Convert.FromHexString(
            "4149465601"
                + "032019"
                + "0B0313EBA452439F"
                + "000002000002000002"
                + "243F243F243F243F"
                + "C5D2BC81"
                + "005BDD80A4"
        );
        Assert.Equal("abaacaababaacaababaacaababaacaab"u8.ToArray(), Unpack(file));
    }

    [Fact]
    public void The_frozen_file_of_version_1_opens()
    {
        byte[] file = File.ReadAllBytes("Samples/version1.aifv"),
            original = File.ReadAllBytes("Samples/version1.original");
        var specified = new SpecifiedDecoder(file);
        Assert.Equal(original, Unpack(file));
        Assert.Equal(original, specified.Output);
        Assert.Equal([0, 1, 2, 3, 4], specified.Blocks.Select(block => block.Kind).Distinct().Order());
        Assert.Equal([0, 1, 2, 3, 4], specified.Blocks.Select(block => block.Width).Distinct().Order());
        Assert.Equal(8, specified.Blocks.Max(block => block.TreeCount));
    }

    [Fact]
    public void The_frozen_file_of_version_2_opens()
    {
        byte[] file = File.ReadAllBytes("Samples/version2.aifv"),
            original = File.ReadAllBytes("Samples/version2.original");
        var specified = new SpecifiedDecoder(file);
        Assert.Equal(original, Unpack(file));
        Assert.Equal(original, specified.Output);
        Assert.Equal([0, 1, 2, 3, 4, 5], specified.Blocks.Select(block => block.Kind).Distinct().Order());
        Assert.Contains(specified.Blocks, block => block is { Kind: 3, StreamCount: 5 });
        Assert.Contains(specified.Blocks, block => block is { ContextCount: > 1, TreeCount: 1, RunLength: 1 });
        Assert.Contains(specified.Blocks, block => block is { ContextCount: > 1, TreeCount: > 1, StreamCount: 9 });
        Assert.Contains(specified.Blocks, block => block is { RunLength: > 1, SkipCount: 0 });
        Assert.Contains(specified.Blocks, block => block is { RunLength: > 1, SkipCount: > 0 });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_decoder_written_from_the_specification_agrees(int seed)
    {
        var random = new Random(seed);
        byte[][] parts =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ =>
                    Geometric(random, random.Next(3000), 0.02 + (0.95 * random.NextDouble()), 1 << random.Next(1, 9))
                ),
        ];
        var options = new AifvCompressionOptions
        {
            CompressionLevel = (CompressionLevel)(seed % 4),
            TreeCount = seed % 9 == 0 ? null : seed % 9,
        };
        byte[] file = Pack(options, parts),
            data = [.. parts.SelectMany(part => part)];
        var specified = new SpecifiedDecoder(file);
        Assert.Equal(data, specified.Output);
        Assert.Equal(data, Unpack(file));
        Assert.All(specified.Blocks.Where(block => block.Kind >= 3), block =>
            Assert.Equal(options.TreeCount ?? block.TreeCount, block.TreeCount)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Long_blocks_round_trip(int seed)
    {
        var random = new Random(seed);
        byte[] data =
        [
            .. Enumerable
                .Range(0, 2)
                .SelectMany(_ =>
                    Geometric(random, random.Next(150_000), 0.02 + (0.97 * random.NextDouble()), 1 << random.Next(1, 9))
                ),
        ];
        Assert.True(
            data.AsSpan()
                .SequenceEqual(
                    Unpack(Pack(new AifvCompressionOptions { TreeCount = seed % 9 == 0 ? null : seed % 9 }, data))
                )
        );
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(1, 17)]
    [InlineData(100_000, 19)]
    public void Nothing_or_one_repeated_byte_takes_only_headers(int length, int size)
    {
        byte[] data = [.. Enumerable.Repeat((byte)'a', length)],
            file = Pack(data);
        Assert.Equal(size, file.Length);
        Assert.Equal(data, Unpack(file));
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(CompressionLevel.Fastest)]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.SmallestSize)]
    public void Noise_grows_by_under_a_thousandth(CompressionLevel level)
    {
        byte[] data = Noise(new Random(2), 1_200_000),
            file = Pack(new AifvCompressionOptions { CompressionLevel = level }, data);
        Assert.InRange(file.Length, data.Length, data.Length + 40);
        Assert.True(data.AsSpan().SequenceEqual(Unpack(file)));
    }

    [Fact]
    public void The_smallest_level_is_never_larger_than_the_default()
    {
        var random = new Random(6);
        for (int round = 0; round < 8; round++)
        {
            byte[] data =
            [
                .. Geometric(random, 5000, 0.3 + (0.08 * round))
                    .SelectMany(value => Enumerable.Repeat(value, random.Next(1, 5))),
            ];
            Assert.InRange(
                Pack(new AifvCompressionOptions { CompressionLevel = CompressionLevel.SmallestSize }, data).Length,
                1,
                Pack(data).Length
            );
        }
    }

    [Fact]
    public void Two_skewed_bytes_are_grouped_and_come_near_their_entropy()
    {
        var random = new Random(3);
        byte[] data = [.. Enumerable.Range(0, 400_000).Select(_ => (byte)(random.Next(20) == 0 ? 'x' : 'o'))];
        double p = data.Count(value => value == 'x') / (double)data.Length,
            entropy = -(p * Math.Log2(p)) - ((1 - p) * Math.Log2(1 - p));
        Assert.InRange(8.0 * Pack(data).Length / data.Length, 0.99 * entropy, 1.05 * entropy);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void A_given_code_is_used_even_with_codewords_over_64_bits(int treeCount)
    {
        AifvCode code = MessageTests.DeepCode(treeCount);
        byte[] data = [.. new byte[9000], .. Enumerable.Range(0, 120).Select(value => (byte)value), .. new byte[9000]],
            file = Pack(new AifvCompressionOptions { Code = code }, data, data);
        var specified = new SpecifiedDecoder(file);
        Assert.Equal(
            [(3, treeCount), (4, treeCount), (0, 0)],
            specified.Blocks.Select(block => (block.Kind, block.TreeCount))
        );
        Assert.Equal([.. data, .. data], specified.Output);
        Assert.Equal([.. data, .. data], Unpack(file));
    }

    [Fact]
    public void A_given_code_must_fit_the_data()
    {
        var options = new AifvCompressionOptions { Code = AifvCode.Design(AifvSource.FromBytes("aab"u8)) };
        Expect.Error(
            "SymbolWithoutCodeword",
            () => Pack(options, "ab"u8.ToArray(), "abz"u8.ToArray()),
            "byte 122",
            "position 4"
        );
        Expect.Error("InvalidOption", () => Pack(options with { TreeCount = 2 }), "3 trees");
        Expect.Error("SymbolKindMismatch", () =>
            Pack(options with { Code = AifvCode.Design(AifvSource.FromText("ab")) })
        );
        Expect.Error(
            "InvalidEscape",
            () => Pack(options with { Code = AifvCode.Solve(options.Code.Problem.WithEscape(8)) }),
            "escape"
        );
        Expect.Error("TreeCountOutOfRange", () => Pack(new AifvCompressionOptions { TreeCount = 9 }));
    }

    [Fact]
    public async Task It_behaves_like_DeflateStream()
    {
        var memory = new MemoryStream();
        var writing = new AifvStream(memory, CompressionLevel.Optimal, leaveOpen: true);
        await writing.WriteAsync("hello"u8.ToArray());
        await writing.FlushAsync();
        var early = new AifvStream(new MemoryStream(memory.ToArray()), CompressionMode.Decompress);
        Assert.Equal('h', early.ReadByte());
        Assert.Throws<NotSupportedException>(() => writing.ReadByte());
        Assert.Throws<NotSupportedException>(() => early.WriteByte(0));
        await writing.DisposeAsync();
        Assert.Throws<ObjectDisposedException>(() => writing.WriteByte(0));

        memory.Position = 0;
        using (var reader = new StreamReader(new AifvStream(memory, CompressionMode.Decompress)))
        {
            Assert.Equal("hello", await reader.ReadToEndAsync());
        }

        Assert.False(memory.CanRead);
    }
}
