using System.Buffers;
using System.Buffers.Binary;

namespace MarkovPolytope.Compression.Container;

/// <summary>Takes a file apart into blocks, each of which can then be decoded and checked by itself.</summary>
internal sealed class BlockReader(Stream input)
{
    private long position;
    private uint checksum;
    private BlockCode? code;

    /// <summary>The next block, or null after a valid end.</summary>
    public Block? Next()
    {
        if (position == 0)
        {
            ReadFileHeader();
        }

        long start = position;
        try
        {
            return ReadBlock(start);
        }
        catch (MarkovPolytopeException error) when (error.Kind == CompressionErrors.CorruptFile)
        {
            throw error.At(Block.PlaceOf(start));
        }
    }

    private void ReadFileHeader()
    {
        Span<byte> header = stackalloc byte[ContainerFormat.Magic.Length + 1];
        int count = input.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        position = count;
        if (!ContainerFormat.Magic.StartsWith(header[..Math.Min(count, ContainerFormat.Magic.Length)]))
        {
            throw CompressionErrors.NotAnAifvFile.With(
                $"The data is not in the .aifv format: it does not start with 'AIFV'."
            );
        }

        checksum =
            count < header.Length
                ? throw Truncated()
                : header[^1] switch
                {
                    ContainerFormat.Version => Crc32C.Append(0, header),
                    0 => throw CompressionErrors.Corrupt("its format version is 0"),
                    _ => throw CompressionErrors.NewerFormat.With(
                        $"The data has format version {header[^1]}, which is newer than version {ContainerFormat.Version} that this release reads. Update MarkovPolytope."
                    ),
                };
    }

    private Block? ReadBlock(long start)
    {
        Span<byte> header = stackalloc byte[ContainerFormat.MaxBlockHeaderSize];
        Fill(header[..1]);
        var kind = (BlockKind)header[0];
        if (kind == BlockKind.End)
        {
            ReadEnd(Crc32C.Append(checksum, header[..1]));
            return null;
        }

        int headerSize = 1,
            length = kind <= BlockKind.PreviousCode
                ? ReadSize(header, ref headerSize)
                : throw CompressionErrors.Corrupt("a block is of no known kind");
        int size =
            kind == BlockKind.Raw ? length
            : kind == BlockKind.Run ? 1
            : ReadSize(header, ref headerSize);
        if (length is < 1 or > ContainerFormat.MaxBlockLength || size > length)
        {
            throw CompressionErrors.Corrupt("a block's length is out of range");
        }

        byte[] buffer = ArrayPool<byte>.Shared.Rent(size);
        Fill(buffer.AsSpan(0, size));
        ReadOnlySpan<byte> afterTable = buffer.AsSpan(0, size);
        uint before = Crc32C.Append(Crc32C.Append(checksum, header[..headerSize]), afterTable);
        checksum = ReadChecksum();
        code = kind == BlockKind.NewCode ? CodeTable.Read(ref afterTable) : code;
        return kind == BlockKind.PreviousCode && code is null
            ? throw CompressionErrors.Corrupt("a block uses the previous code, but there is none")
            : new Block(
                start,
                kind,
                length,
                new ArraySegment<byte>(buffer, size - afterTable.Length, afterTable.Length),
                code,
                before,
                checksum
            );
    }

    private void ReadEnd(uint expected)
    {
        if (ReadChecksum() != expected)
        {
            throw CompressionErrors.Corrupt("the final checksum does not match, so a block is changed or missing");
        }

        if (input.ReadByte() >= 0)
        {
            throw CompressionErrors.Corrupt("more bytes follow its end");
        }
    }

    private int ReadSize(Span<byte> header, ref int headerSize)
    {
        int start = headerSize;
        do
        {
            Fill(header.Slice(headerSize, 1));
        } while (header[headerSize++] >= 0x80 && headerSize - start < ContainerFormat.MaxSizeBytes);
        int size = 0;
        for (int at = headerSize - 1; at >= start; at--)
        {
            size = (size << 7) | (header[at] & 0x7F);
        }

        return header[headerSize - 1] < 0x80
            ? size
            : throw CompressionErrors.Corrupt("a block's length is out of range");
    }

    private uint ReadChecksum()
    {
        Span<byte> stored = stackalloc byte[ContainerFormat.ChecksumSize];
        Fill(stored);
        return BinaryPrimitives.ReadUInt32LittleEndian(stored);
    }

    private void Fill(Span<byte> bytes)
    {
        int count = input.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        position += count;
        if (count < bytes.Length)
        {
            throw Truncated();
        }
    }

    private MarkovPolytopeException Truncated() =>
        CompressionErrors.TruncatedFile.With(
            $"The data is truncated: it stops after {position:N0} bytes, before its end mark."
        );
}
