using System.Buffers.Binary;
using System.IO.Compression;
using MarkovPolytope.Aifv;
using MarkovPolytope.Compression;
using MarkovPolytope.Compression.Container;
using MarkovPolytope.Compression.ContextBlocks;
using MarkovPolytope.Reference;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>
/// The .aifv container. Checksums would stop every changed file at its first changed block, so each input is also read
/// with its checksums put right, as someone who meant harm would do.
/// </summary>
internal sealed class ContainerTarget() : FuzzTarget("container")
{
    private const int MostOutput = 4 << 20;
    private const int MostOutputToCompare = 3000;

    private readonly Lazy<GuardedMemory> bodies = new(() => new(ContainerFormat.MaxBlockLength));
    private readonly Lazy<GuardedMemory> outputs = new(() => new(ContainerFormat.MaxBlockLength));

    public override IEnumerable<byte[]> Seeds()
    {
        var random = new Random(1);
        byte[][] contents =
        [
            Skewed(200, 0.6),
            Skewed(2500, 0.93),
            Skewed(2500, 0.5),
            Skewed(20_000, 0.02),
            Skewed(70_000, 0.002),
            .. Samples.With(".original").Select(sample => sample.Bytes[..Math.Min(sample.Bytes.Length, 2000)]),
        ];
        return
        [
            .. Samples.With(".aifv").Select(sample => sample.Bytes),
            .. from content in contents from treeCount in new[] { 1, 3, 8 } select Pack(treeCount, content),
            [.. Pack(2, contents[0], contents[0], new byte[50], [1, 2, 3]), .. Pack(2)],
            Pack(2, [.. Enumerable.Repeat(new byte[MostOutput / 4], 4)]),
            .. from code in DesignedCodes.All.OfType<AifvCode>()
            where code is { SymbolKind: SymbolKind.Byte, Escape: null }
            select PackWith(code),
            Pack(1, [.. Enumerable.Range(0, 4000).Select(_ => (byte)random.Next(100))]),
            .. from kinds in new[] { 3, 20, 256 }
            from chance in new[] { 0.6, 0.95 }
            from rest in new[] { 0, 0.99 }
            select Pack(
                new AifvCompressionOptions { CompressionLevel = CompressionLevel.SmallestSize },
                Walk(kinds, chance, rest)
            ),
        ];

        // Each byte is the next one with the given chance, so contexts pay. Lingering at 0 makes runs.
        byte[] Walk(int kinds, double chance, double rest)
        {
            var bytes = new byte[MostOutputToCompare];
            for (int at = 1; at < bytes.Length; at++)
            {
                int step =
                    bytes[at - 1] == 0 && random.NextDouble() < rest ? 0
                    : random.NextDouble() < chance ? 1
                    : random.Next(2, 5);
                bytes[at] = (byte)((bytes[at - 1] + step) % kinds);
            }

            return bytes;
        }

        byte[] Skewed(int length, double ratio) =>
            [.. Enumerable.Range(0, length).Select(_ => (byte)(Math.Log(1 - random.NextDouble()) / Math.Log(ratio)))];
    }

    public override bool Run(byte[] input)
    {
        byte[] resealed = [.. input];
        _ = UnlessRefused(() => Reseal(resealed));
        if (!resealed.AsSpan().SequenceEqual(input))
        {
            Assert.Null(UnlessRefused(() => Unpack(input)));
        }

        if (UnlessRefused(() => Unpack(resealed)) is not { } output)
        {
            return false;
        }

        // The second decoder is slow, and reads only one file.
        if (output.Length <= MostOutputToCompare && resealed.AsSpan().Count(ContainerFormat.Magic) == 1)
        {
            Assert.Equal(new SpecifiedDecoder(resealed).Output, output);
        }

        return true;
    }

    /// <summary>A given code can have shapes that the compressor would not design, such as very long codewords.</summary>
    private static byte[] PackWith(AifvCode code) =>
        Pack(new AifvCompressionOptions { Code = code }, [.. Messages.Typical(code, 2900).Cast<byte>()]);

    private static byte[] Pack(int treeCount, params byte[][] parts) =>
        Pack(new AifvCompressionOptions { TreeCount = treeCount }, parts);

    private static byte[] Pack(AifvCompressionOptions options, params byte[][] parts)
    {
        var file = new MemoryStream();
        using (var stream = new AifvStream(file, options))
        {
            foreach (byte[] part in parts)
            {
                stream.Write(part);
                stream.Flush();
            }
        }

        return file.ToArray();
    }

    private static byte[] Unpack(byte[] file)
    {
        var output = new MemoryStream();
        using var stream = new AifvStream(new MemoryStream(file), CompressionMode.Decompress)
        {
            MaxOutputLength = MostOutput,
        };
        stream.CopyTo(output);
        return output.ToArray();
    }

    /// <summary>Rewrites the checksums of the first file, as far as its blocks decode.</summary>
    private byte[] Reseal(byte[] file)
    {
        Span<byte> rest = file.AsSpan(Math.Min(file.Length, ContainerFormat.FileHeader.Length));
        uint checksum = Crc32C.Append(0, file.AsSpan(..^rest.Length));
        BlockCode? code = null;
        for (
            int length = 0;
            length < MostOutput
                && BlockHeader.TryRead(rest, out BlockHeader header)
                && header.StoredSize <= rest.Length;
            length += header.Length
        )
        {
            checksum = Crc32C.Append(checksum, rest[..header.Body.End]);
            checksum = Crc32C.Append(checksum, Decode(header, rest[header.Body], ref code));
            BinaryPrimitives.WriteUInt32LittleEndian(rest[header.Body.End..], checksum);
            rest = header.Kind == BlockKind.End ? [] : rest[header.StoredSize..];
        }

        return file;
    }

    private Span<byte> Decode(BlockHeader header, ReadOnlySpan<byte> body, ref BlockCode? code)
    {
        bool atEnd = header.Length % 5 != 0;
        Span<byte> output = outputs.Value.Take(header.Length, atEnd);
        code = header.Kind == BlockKind.NewCode ? CodeTable.Read(ref body) : code;
        Span<byte> guarded = bodies.Value.Take(body.Length, atEnd);
        body.CopyTo(guarded);
        if (header.Kind == BlockKind.Raw)
        {
            body.CopyTo(output);
        }
        else if (header.Kind == BlockKind.Run)
        {
            output.Fill(body[0]);
        }
        else if (header.Kind == BlockKind.Contexts)
        {
            ContextBlock.Read(guarded, output);
        }
        else if (header.Kind != BlockKind.End && code is not null)
        {
            CodedBody.Read(code.Book, guarded, output);
        }

        return output;
    }
}
