using System.Buffers;
using System.Buffers.Binary;

namespace MarkovPolytope.Compression.Container;

/// <summary>The blocks of one chunk as they will be stored, in an array from the pool.</summary>
/// <remarks>Each block's own CRC is taken while its bytes are in the cache. <see cref="Seal"/> chains these later.</remarks>
internal sealed class CodedChunk(int length, int blockCount) : IDisposable
{
    private readonly List<(int ChecksumAt, uint Crc, int CoveredLength)> blocks = new(blockCount);

    /// <summary>No body is longer than its data.</summary>
    public byte[] Bytes { get; } =
        ArrayPool<byte>.Shared.Rent(
            length + (blockCount * (ContainerFormat.MaxBlockHeaderSize + ContainerFormat.ChecksumSize))
        );

    public int Size { get; private set; }

    /// <summary>The code that the next block may use without a table, if it is known.</summary>
    public BlockCode? LatestCode { get; set; }

    /// <summary>Room for the next block's body, after the header that is expected.</summary>
    public Span<byte> BodyAfter(BlockHeader expected) => Bytes.AsSpan(Size + expected.HeaderSize, expected.Length);

    /// <summary>Ends a block, and moves its body if that does not already lie after the header.</summary>
    public void Add(BlockKind kind, ReadOnlySpan<byte> body, ReadOnlySpan<byte> data)
    {
        var header = BlockHeader.Of(kind, data.Length, body.Length);
        Span<byte> stored = Bytes.AsSpan(Size, header.Body.End.Value);
        body.CopyTo(stored[header.Body]);
        header.Write(stored);
        blocks.Add((Size + stored.Length, Crc32C.Append(0, stored, data), stored.Length + data.Length));
        Size += header.StoredSize;
    }

    /// <summary>Drops the blocks that were added since <see cref="Size"/> had this value.</summary>
    public void CutBackTo(int size)
    {
        blocks.RemoveAll(block => block.ChecksumAt >= size);
        Size = size;
    }

    /// <summary>Fills in the checksums, given the one before the chunk, and returns the last.</summary>
    public uint Seal(uint checksum)
    {
        foreach (var (at, crc, coveredLength) in blocks)
        {
            checksum = Crc32C.Join(checksum, crc, coveredLength);
            BinaryPrimitives.WriteUInt32LittleEndian(Bytes.AsSpan(at), checksum);
        }

        return checksum;
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(Bytes);
}
