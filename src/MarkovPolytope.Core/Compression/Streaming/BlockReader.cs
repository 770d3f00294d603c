using System.Buffers;
using System.Buffers.Binary;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.Streaming;

/// <summary>Takes one file, or several joined ones, apart into blocks that can be decoded and checked by themselves.</summary>
/// <remarks>It waits for no byte past the block that it returns. After a cancelled read it carries on where it was.</remarks>
internal sealed class BlockReader(Stream input)
{
    // Headers and short blocks are read this much at a time. The rest of a long block goes straight to its own array.
    private const int StageSize = 1024;

    private readonly byte[] stage = new byte[StageSize];
    private int stageStart;
    private int stageEnd;
    private long bytesRead;
    private bool isInFile;
    private byte version;
    private uint checksum;
    private BlockCode? code;

    // The block being read, from its header to its checksum.
    private byte[]? stored;
    private BlockHeader header;
    private int filled;

    private ReadOnlySpan<byte> Staged => stage.AsSpan(stageStart..stageEnd);

    /// <summary>The offset of the block, or the file's header, that is being read.</summary>
    private long Start => bytesRead - Staged.Length - filled;

    /// <summary>The next block, or null after a valid end.</summary>
    public async ValueTask<Block?> Next(Call call)
    {
        while (true)
        {
            while (stored is null && !(isInFile ? TryStartBlock() : TryStartFile()))
            {
                if (!await ReadToStage(call).ConfigureAwait(false))
                {
                    return isInFile || Start == 0 || Staged.StartsWith(ContainerFormat.Magic) ? throw Truncated()
                        : Staged.IsEmpty ? null
                        : throw TrailingBytes();
                }
            }

            while (stored is not null && filled < header.StoredSize)
            {
                int count = await call.Read(input, stored, filled, header.StoredSize - filled).ConfigureAwait(false);
                filled += count > 0 ? count : throw Truncated();
                bytesRead += count;
            }

            if (stored is not null && EndBlock(stored) is { } block)
            {
                return block;
            }
        }
    }

    private static bool NeedsVersion2(BlockKind kind, ReadOnlySpan<byte> body) =>
        kind == BlockKind.Contexts
        || (kind >= BlockKind.NewCode && CodedBody.StreamCountOf(body) != ContainerFormat.FewestStreams);

    private async ValueTask<bool> ReadToStage(Call call)
    {
        Staged.CopyTo(stage);
        (stageStart, stageEnd) = (0, Staged.Length);
        int count = await call.Read(input, stage, stageEnd, stage.Length - stageEnd).ConfigureAwait(false);
        stageEnd += count;
        bytesRead += count;
        return count > 0;
    }

    private bool TryStartFile()
    {
        ReadOnlySpan<byte> magic = ContainerFormat.Magic;
        if (!magic.StartsWith(Staged[..Math.Min(Staged.Length, magic.Length)]))
        {
            throw Start > 0
                ? TrailingBytes()
                : CompressionErrors.NotAnAifvFile.With(
                    $"The data is not in the .aifv format: it does not start with 'AIFV'."
                );
        }

        if (Staged.Length <= magic.Length)
        {
            return false;
        }

        version = Staged[magic.Length];
        checksum = version switch
        {
            0 => throw CompressionErrors.Corrupt("its format version is 0"),
            <= ContainerFormat.Version => Crc32C.Append(0, magic, [version]),
            _ => throw CompressionErrors.NewerFormat.With(
                $"The data has format version {version}, which is newer than version {ContainerFormat.Version} that this release reads. Update MarkovPolytope."
            ),
        };
        stageStart += ContainerFormat.FileHeader.Length;
        (isInFile, code) = (true, null);
        return true;
    }

    private bool TryStartBlock()
    {
        try
        {
            if (!BlockHeader.TryRead(Staged, out header))
            {
                return false;
            }
        }
        catch (MarkovPolytopeException error)
        {
            throw error.At(Block.PlaceOf(Start));
        }

        stored = ArrayPool<byte>.Shared.Rent(header.StoredSize);
        filled = Math.Min(Staged.Length, header.StoredSize);
        Staged[..filled].CopyTo(stored);
        stageStart += filled;
        return true;
    }

    /// <returns>Null for an end mark.</returns>
    private Block? EndBlock(byte[] bytes)
    {
        long start = Start;
        uint before = checksum;
        checksum = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(header.Body.End.Value));
        (stored, filled) = (null, 0);
        try
        {
            if (header.Kind == BlockKind.End)
            {
                isInFile = false;
                ArrayPool<byte>.Shared.Return(bytes);
                return checksum == Crc32C.Append(before, [(byte)BlockKind.End])
                    ? null
                    : throw CompressionErrors.Corrupt(
                        "the final checksum does not match, so a block is changed or missing"
                    );
            }

            ReadOnlySpan<byte> body = bytes.AsSpan(header.Body);
            code = header.Kind == BlockKind.NewCode ? CodeTable.Read(ref body) : code;
            if (version == 1 && NeedsVersion2(header.Kind, body))
            {
                throw CompressionErrors.Corrupt("a block is of a kind that version 1 does not have");
            }

            return header.Kind == BlockKind.PreviousCode && code is null
                ? throw CompressionErrors.Corrupt("a block uses the previous code, but there is none")
                : new Block(start, header, bytes, header.Size - body.Length, code, before, checksum);
        }
        catch (MarkovPolytopeException error)
        {
            throw error.At(Block.PlaceOf(start));
        }
    }

    private MarkovPolytopeException TrailingBytes() =>
        CompressionErrors.Corrupt(
            FormattableString.Invariant($"more bytes follow its end, from byte {Start}, and they are no .aifv file")
        );

    private MarkovPolytopeException Truncated() =>
        CompressionErrors.TruncatedFile.With(
            $"The data is truncated: it stops after {bytesRead:N0} bytes, before its end mark."
        );
}
