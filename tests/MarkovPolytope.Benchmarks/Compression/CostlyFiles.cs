using System.IO.Compression;
using MarkovPolytope.Compression;
using MarkovPolytope.Compression.Container;
using MarkovPolytope.Compression.ContextBlocks;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Compression;

/// <summary>Valid files that are made to cost the decoder as much time as they can: tiny blocks, with the largest codes.</summary>
internal static class CostlyFiles
{
    private const int FileSize = 4000;
    private const int Width = ContainerFormat.MaxWidth;
    private const int TreeCount = 8;

    public static void Report()
    {
        Header(
            "The costliest valid files found: time to expand a KB",
            "Code of 8 trees",
            "A table in each block",
            "One table"
        );
        Print("4,096 words of 13 bits", Even(4096, 13));
        Print("4,096 words, of 4,095 bits in seven trees", Even(4096, ContainerFormat.MaxCodewordLength));
        Print("1,024 words of 11 bits", Even(1024, 11));
        Print("8 words of 4 bits", Even(8, 4));
        Print("4,096 words of many lengths", Skewed(4096));
        Print("64 words of many lengths", Skewed(64));
        PrintContexts(1, 14);
        PrintContexts(1, 9);
        PrintContexts(32, 14);

        static void Print(string name, BlockCode code) =>
            Row(name, Time(WorstTime(code, BlockKind.NewCode)), Time(WorstTime(code, BlockKind.PreviousCode)));

        static void PrintContexts(int count, int length) =>
            Row($"{count} × 256 words of {length} bits, in contexts", Time(TimeOf(FileOfContexts(count, length))), "");
    }

    /// <summary>One class, so that the table takes no bits for a symbol. The files go round the trees, but not into deep ones.</summary>
    private static BlockCode Even(int symbolCount, int length)
    {
        int shortest = int.Log2(symbolCount) + 1;
        return new(
            Width,
            Symbols(symbolCount),
            new int[symbolCount],
            [
                .. Enumerable
                    .Range(1, TreeCount)
                    .Select(next =>
                        new[]
                        {
                            length == shortest
                                ? new Place(length, next % TreeCount)
                                : new Place(next == 1 ? shortest : length, 0),
                        }
                    ),
            ]
        );
    }

    /// <summary>The first symbol is so likely that it takes less than a bit.</summary>
    private static BlockCode Skewed(int symbolCount)
    {
        int[] falling = [.. Enumerable.Range(0, symbolCount).Select(rank => rank == 0 ? 10_000_000 : 100_000 / rank)];
        return BlockCode.FromShapes(
            Width,
            Symbols(symbolCount),
            [.. Enumerable.Range(0, symbolCount)],
            QuickTrees.Of(falling, falling.Sum(), TreeCount)
        );
    }

    private static uint[] Symbols(int count) => [.. Enumerable.Range(0, count).Select(symbol => (uint)symbol)];

    /// <summary>Tries blocks of many lengths, since a decoder builds its lookup table only for those that are long enough.</summary>
    private static double WorstTime(BlockCode code, BlockKind laterBlocks)
    {
        double worst = 0;
        for (int symbolCount = 8; symbolCount <= 1 << 15; symbolCount += symbolCount / 2)
        {
            worst = FileOf(code, laterBlocks, symbolCount) is { } file ? Math.Max(worst, TimeOf(file)) : worst;
        }

        return worst;
    }

    private static double TimeOf(byte[] file) =>
        Enumerable.Range(0, 5).Min(_ => Once(() => Expand(file))) / (file.Length / 1000.0);

    private static void Expand(byte[] file)
    {
        using var stream = new AifvStream(
            new MemoryStream(file),
            CompressionMode.Decompress,
            new() { ThreadCount = 1 },
            leaveOpen: false
        );
        stream.CopyTo(Stream.Null);
    }

    /// <returns>Null if a block would take more bytes than it decodes to, which the format forbids.</returns>
    private static byte[]? FileOf(BlockCode code, BlockKind laterBlocks, int symbolCount)
    {
        byte[] data = new byte[symbolCount * Width],
            body = new byte[data.Length];
        body = body[
            ..CodedBody.Write<ushort>(
                code.Book.Encoder.Encode,
                new ushort[symbolCount],
                [],
                body,
                ContainerFormat.FewestStreams
            )
        ];
        byte[] first = [.. code.Table, .. body];
        return first.Length > data.Length
            ? null
            : FileOf(data, (BlockKind.NewCode, first), (laterBlocks, laterBlocks == BlockKind.NewCode ? first : body));
    }

    /// <summary>A few run marks make the block longer than its tables, as it must be.</summary>
    private static byte[] FileOfContexts(int contextCount, int length)
    {
        const int RunLength = ContainerFormat.MaxRunLength;
        var code = new BlockCode(
            1,
            Symbols(256),
            new int[256],
            [.. Enumerable.Repeat(new[] { new Place(length, 0) }, TreeCount)]
        );
        var table = new ContextTable([.. Enumerable.Repeat(code, contextCount)], new int[256]);
        var runs = new RunMarks(RunLength, 0, 0, 2 + contextCount, []);
        byte[] data = new byte[runs.SymbolCount * RunLength],
            stored = new byte[data.Length];
        stored = stored[
            ..ContextBlock.Write(table, runs, new byte[runs.SymbolCount], stored, ContainerFormat.FewestStreams)
        ];
        return FileOf(data, (BlockKind.Contexts, stored), (BlockKind.Contexts, stored));
    }

    private static byte[] FileOf(byte[] data, (BlockKind, byte[]) first, (BlockKind, byte[]) later)
    {
        List<byte> file = [.. ContainerFormat.FileHeader];
        uint checksum = Crc32C.Append(0, ContainerFormat.FileHeader);
        for (var (kind, content) = first; file.Count < FileSize; (kind, content) = later)
        {
            var header = BlockHeader.Of(kind, data.Length, content.Length);
            byte[] stored = [.. new byte[header.HeaderSize], .. content];
            header.Write(stored);
            checksum = Crc32C.Append(Crc32C.Append(checksum, stored), data);
            file.AddRange([.. stored, .. BitConverter.GetBytes(checksum)]);
        }

        return [.. file, (byte)BlockKind.End, .. BitConverter.GetBytes(Crc32C.Append(checksum, [(byte)BlockKind.End]))];
    }
}
