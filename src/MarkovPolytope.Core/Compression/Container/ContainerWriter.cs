using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Compression.Container;

/// <summary>Gathers bytes into chunks, has them coded on other threads, and writes their blocks in order.</summary>
internal sealed class ContainerWriter
{
    private const int ChunkLength = 2 * ContainerFormat.MaxBlockLength;

    private readonly Stream output;
    private readonly AifvCompressionOptions options;
    private readonly Effort[] efforts;
    private readonly BlockCode? givenCode;
    private readonly Queue<Task<CodedChunk>> pending = [];
    private BlockCode? latestCode;
    private byte[]? chunk;
    private int filled;
    private long accepted;
    private uint checksum;
    private bool hasHeader;

    public ContainerWriter(Stream output, AifvCompressionOptions options)
    {
        if (options is { Code: { } code, TreeCount: { } treeCount } && code.TreeCount != treeCount)
        {
            throw SolverErrors.InvalidOption.With(
                $"The tree count is {treeCount}, but the code has {code.TreeCount} trees."
            );
        }

        this.output = output;
        this.options = options;
        Effort[] ofLevel = Effort.Of(options.CompressionLevel, options.TreeCount);
        givenCode = options.Code is null ? null : BlockCode.FromCode(options.Code);

        // With a given code every effort would write the same blocks.
        efforts = givenCode is null ? ofLevel : ofLevel[..1];
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (options.Code is { } code)
        {
            MessageCoder.For(code).RequireCodewords(bytes, accepted);
        }

        accepted += bytes.Length;
        while (!bytes.IsEmpty)
        {
            chunk ??= ArrayPool<byte>.Shared.Rent(ChunkLength);
            int count = Math.Min(bytes.Length, ChunkLength - filled);
            bytes[..count].CopyTo(chunk.AsSpan(filled));
            bytes = bytes[count..];
            if ((filled += count) == ChunkLength)
            {
                var (data, length) = TakeChunk();
                pending.Enqueue(
                    options.ThreadCount == 1
                        ? Task.FromResult(Encode(data, length, null))
                        : Task.Run(() => Encode(data, length, null))
                );
                WriteChunks(leave: options.ThreadCount == 1 ? 0 : options.ThreadCount);
            }
        }
    }

    /// <summary>Writes out all bytes so far, so that a reader can decode them.</summary>
    public void Flush()
    {
        WriteChunks(leave: 0);
        if (filled > 0)
        {
            var (data, length) = TakeChunk();
            pending.Enqueue(Task.FromResult(Encode(data, length, latestCode)));
            WriteChunks(leave: 0);
        }

        output.Flush();
    }

    public void Finish()
    {
        Flush();
        WriteBlock([(byte)BlockKind.End], [], []);
        output.Flush();
    }

    private (byte[] Data, int Length) TakeChunk()
    {
        var taken = (chunk!, filled);
        (chunk, filled) = (null, 0);
        return taken;
    }

    private CodedChunk Encode(byte[] data, int length, BlockCode? previous) =>
        efforts
            .Select(effort =>
            {
                byte[] bodies = ArrayPool<byte>.Shared.Rent(length);
                var encoder = new ChunkEncoder(
                    effort,
                    givenCode,
                    previous,
                    options.CompressionLevel == CompressionLevel.NoCompression,
                    options.Cancellation
                );
                return new CodedChunk(data, bodies, encoder.Encode(data.AsSpan(0, length), bodies), encoder.Previous);
            })
            .MinBy(coded =>
                coded.Blocks.Sum(block =>
                    block.Size + ContainerFormat.MaxBlockHeaderSize + ContainerFormat.ChecksumSize
                )
            )!;

    private void WriteChunks(int leave)
    {
        Span<byte> header = stackalloc byte[ContainerFormat.MaxBlockHeaderSize];
        while (pending.Count > leave)
        {
            var (data, bodies, blocks, code) = pending.Dequeue().GetAwaiter().GetResult();
            latestCode = code ?? latestCode;
            int dataAt = 0,
                bodyAt = 0;
            foreach (var (kind, length, size) in blocks)
            {
                header[0] = (byte)kind;
                int headerSize = 1 + ContainerFormat.WriteSize(header[1..], length);
                headerSize += kind is BlockKind.Raw or BlockKind.Run
                    ? 0
                    : ContainerFormat.WriteSize(header[headerSize..], size);
                WriteBlock(header[..headerSize], bodies.AsSpan(bodyAt, size), data.AsSpan(dataAt, length));
                (dataAt, bodyAt) = (dataAt + length, bodyAt + size);
            }

            ArrayPool<byte>.Shared.Return(data);
            ArrayPool<byte>.Shared.Return(bodies);
        }
    }

    private void WriteBlock(ReadOnlySpan<byte> header, ReadOnlySpan<byte> body, ReadOnlySpan<byte> data)
    {
        if (!hasHeader)
        {
            hasHeader = true;
            Put([.. ContainerFormat.Magic, ContainerFormat.Version]);
        }

        Put(header);
        Put(body);
        Span<byte> stored = stackalloc byte[ContainerFormat.ChecksumSize];
        BinaryPrimitives.WriteUInt32LittleEndian(stored, checksum = Crc32C.Append(checksum, data));
        output.Write(stored);
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        output.Write(bytes);
        checksum = Crc32C.Append(checksum, bytes);
    }

    private sealed record CodedChunk(byte[] Data, byte[] Bodies, List<StoredBlock> Blocks, BlockCode? LatestCode);
}
