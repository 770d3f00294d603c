using System.IO.Compression;
using MarkovPolytope.Compression;
using MarkovPolytope.Compression.Container;
using MarkovPolytope.Compression.ContextBlocks;
using MarkovPolytope.Compression.Streaming;
using static MarkovPolytope.Tests.Compression.Packing;

namespace MarkovPolytope.Tests.Compression;

public sealed class DamageTests
{
    // The variable lengthens the seeded runs for fuzzing.
    internal static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("MARKOVPOLYTOPE_FUZZ_ROUNDS"),
        out int rounds
    )
        ? rounds
        : 3000;
    private static readonly byte[] Sample = File.ReadAllBytes("Samples/version1.aifv");
    private static readonly byte[] Sample2 = File.ReadAllBytes("Samples/version2.aifv");

    [Fact]
    public void Every_truncation_is_called_one()
    {
        for (int length = 0; length < Sample.Length; length += length < 100 || length > Sample.Length - 20 ? 1 : 7)
        {
            Expect.Error("TruncatedFile", () => Unpack(Sample[..length]), "truncated");
        }
    }

    [Fact]
    public void Foreign_and_newer_files_are_told_apart()
    {
        Expect.Error("NotAnAifvFile", () => Unpack("PK\u0003\u0004 and more"u8.ToArray()));
        Expect.Error("NotAnAifvFile", () => Unpack("x"u8.ToArray()));
        Expect.Error("NewerFormat", () => Unpack([.. Sample[..4], 3, .. Sample[5..]]), "version 3");
        Expect.Error("CorruptFile", () => Unpack([.. Sample[..4], 2, .. Sample[5..]]), "checksum");
        Expect.Error("CorruptFile", () => Unpack([.. Sample, 0]), "follow its end");
    }

    [Fact]
    public void Missing_repeated_and_swapped_blocks_are_found()
    {
        byte[][] blocks = [.. new SpecifiedDecoder(Sample).Blocks.Select(block => Sample[block.Bytes])];
        for (int i = 0; i < blocks.Length - 1; i++)
        {
            byte[][][] changes =
            [
                [.. blocks[..i], .. blocks[(i + 1)..]],
                [.. blocks[..(i + 1)], .. blocks[i..]],
                [.. blocks[..i], blocks[i + 1], blocks[i], .. blocks[(i + 2)..]],
            ];
            Assert.All(changes, changed =>
                Expect.Error(
                    "CorruptFile",
                    () => Unpack([.. Sample[..5], .. changed.SelectMany(block => block)]),
                    "altered"
                )
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_mutated_file_fails_and_yields_only_true_bytes_until_then(int version)
    {
        byte[] file = version == 1 ? Sample : Sample2,
            original = Unpack(file),
            buffer = new byte[1 << 20];
        var random = new Random(1);
        for (int round = 0; round < Rounds; round++)
        {
            using var stream = new AifvStream(new MemoryStream(Mutated(random, file)), CompressionMode.Decompress);
            int at = 0;
            Assert.Throws<MarkovPolytopeException>(() =>
            {
                for (int count; (count = stream.Read(buffer)) > 0; at += count)
                {
                    Assert.True(original.AsSpan(at).StartsWith(buffer.AsSpan(0, count)));
                }
            });
            Assert.Throws<MarkovPolytopeException>(() => stream.ReadByte());
        }
    }

    [Fact]
    public void A_mutated_table_or_body_never_writes_outside_its_block()
    {
        const int Margin = 64;
        var random = new Random(2);
        var bodies = Enumerable
            .Range(1, 8)
            .Select(treeCount =>
            {
                byte[] file = Pack(
                    new AifvCompressionOptions { TreeCount = treeCount },
                    Geometric(random, treeCount == 1 ? 70_000 : 4000, treeCount % 2 == 0 ? 0.2 : 0.85)
                );
                Block block = Call.ResultOf(new BlockReader(new MemoryStream(file)).Next(Call.Blocking))!;
                return (block.Length, block.Code!.Table, Body: block.Body.ToArray());
            })
            .ToArray();
        for (int round = 0; round < Rounds; round++)
        {
            var (length, table, body) = bodies[round % bodies.Length];
            byte[] output = new byte[length + (2 * Margin)],
                stored = random.Next(2) == 0
                    ? [.. Mutated(random, table), .. body]
                    : [.. table, .. Mutated(random, body)];
            Exception? error = Record.Exception(() =>
            {
                ReadOnlySpan<byte> rest = stored;
                BlockCode code = CodeTable.Read(ref rest);
                CodedBody.Read(code.Book, rest, output.AsSpan(Margin, length));
            });
            Assert.True(error is null or MarkovPolytopeException { ErrorId: "CorruptFile" }, error?.ToString());
            Assert.Equal(new byte[2 * Margin], (byte[])[.. output[..Margin], .. output[^Margin..]]);
        }
    }

    [Fact]
    public void A_mutated_block_with_contexts_never_writes_outside_itself()
    {
        const int Margin = 64;
        var random = new Random(3);
        var reader = new BlockReader(new MemoryStream(Sample2));
        Block[] blocks =
        [
            .. new SpecifiedDecoder(Sample2)
                .Blocks.Select(_ => Call.ResultOf(reader.Next(Call.Blocking)))
                .OfType<Block>()
                .Where(block => block.Header.Kind == BlockKind.Contexts),
        ];
        for (int round = 0; round < Rounds; round++)
        {
            // Most of a block is its streams, so the tables at its front are picked more often.
            Block block = blocks[round % blocks.Length];
            int front = Math.Min(block.Body.Length, 8 << random.Next(10));
            byte[] output = new byte[block.Length + (2 * Margin)],
                stored = [.. Mutated(random, block.Body[..front].ToArray()), .. block.Body[front..]];
            Exception? error = Record.Exception(() => ContextBlock.Read(stored, output.AsSpan(Margin, block.Length)));
            Assert.True(error is null or MarkovPolytopeException { ErrorId: "CorruptFile" }, error?.ToString());
            Assert.Equal(new byte[2 * Margin], (byte[])[.. output[..Margin], .. output[^Margin..]]);
        }
    }

    [Theory]
    [InlineData(3, 5)]
    [InlineData(5, 4)]
    public void Version_1_has_no_contexts_and_only_four_streams(int kind, int streamCount)
    {
        SpecifiedBlock found = new SpecifiedDecoder(Sample2).Blocks.First(block =>
            (block.Kind, block.StreamCount) == (kind, streamCount)
        );
        Expect.Error(
            "CorruptFile",
            () => Unpack([.. Sample[..5], .. Sample2[found.Bytes]]),
            "Block at byte 5",
            "version 1"
        );
    }

    // Two symbols of one bit each: the table takes 23 bits, and each stream is 4 codewords and 4 ones.
    [Theory]
    [InlineData(2, "does not end in ones")]
    [InlineData(12, "do not fit its code")]
    [InlineData(15, "do not fit its code")]
    public void Closing_bits_that_are_not_all_ones_are_refused(int at, string cause)
    {
        var code = new BlockCode(
            1,
            [7, 8],
            [0, 0],
            [
                [new Place(1, 0)],
            ]
        );
        byte[] stored = [.. code.Table, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0x0F, 0x5F, 0xAF, 0xFF];
        Assert.Equal([7, 7, 7, 7, 7, 8, 7, 8, 8, 7, 8, 7, 8, 8, 8, 8], Read());
        stored[at] ^= 1;
        Expect.Error("CorruptFile", () => Read(), cause);

        byte[] Read()
        {
            var output = new byte[16];
            ReadOnlySpan<byte> rest = stored;
            CodedBody.Read(CodeTable.Read(ref rest).Book, rest, output);
            return output;
        }
    }

    [Fact]
    public void A_huge_length_is_refused_before_it_is_allocated() =>
        Expect.Error(
            "CorruptFile",
            () => Unpack([.. Sample[..5], 1, 0xFF, 0xFF, 0xFF, 0xFF, 0x07]),
            "Block at byte 5",
            "length"
        );

    [Fact]
    public void A_failed_write_leaves_no_end_mark()
    {
        var tooSmall = new MemoryStream(new byte[100]);
        var stream = new AifvStream(tooSmall, CompressionMode.Compress);
        stream.Write(Noise(new Random(1), 1000));
        Assert.Throws<NotSupportedException>(stream.Flush);
        stream.Dispose();
        Assert.Throws<MarkovPolytopeException>(() => Unpack(tooSmall.ToArray()));
    }

    private static byte[] Mutated(Random random, byte[] bytes)
    {
        int at = random.Next(bytes.Length),
            end = Math.Min(bytes.Length, at + random.Next(1, 12));
        byte[] mutated = random.Next(5) switch
        {
            0 => [.. bytes[..at], .. bytes[end..]],
            1 => [.. bytes[..at], .. Noise(random, end - at), .. bytes[at..]],
            2 => [.. bytes[..at], .. Enumerable.Repeat((byte)(255 * random.Next(2)), end - at), .. bytes[end..]],
            3 => [.. bytes[..at], .. Noise(random, end - at), .. bytes[end..]],
            _ => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
        };
        return mutated.AsSpan().SequenceEqual(bytes) ? Mutated(random, bytes) : mutated;
    }
}
