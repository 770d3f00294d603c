using System.Buffers;
using MarkovPolytope.Compression.ContextBlocks;

namespace MarkovPolytope.Compression.Container;

/// <summary>A block that has been read but not yet decoded.</summary>
/// <param name="Start">Its offset in the file.</param>
/// <param name="Header">Its header.</param>
/// <param name="Stored">Its bytes, in an array from the pool.</param>
/// <param name="TableSize">The bytes of its code table, if it has one.</param>
/// <param name="Code">The latest code.</param>
/// <param name="ChecksumBefore">The checksum that is stored before the block.</param>
/// <param name="Checksum">The one that is stored after it.</param>
internal sealed record Block(
    long Start,
    BlockHeader Header,
    byte[] Stored,
    int TableSize,
    BlockCode? Code,
    uint ChecksumBefore,
    uint Checksum
)
{
    public int Length => Header.Length;

    /// <summary>What follows the header and any table that later blocks may use.</summary>
    public ReadOnlySpan<byte> Body => Stored.AsSpan(Header.Body)[TableSize..];

    public static string PlaceOf(long start) => FormattableString.Invariant($"Block at byte {start}");

    /// <summary>Decodes and checks the block, once, into <see cref="Length"/> bytes. A failure leaves them zero.</summary>
    public void DecodeTo(Span<byte> output)
    {
        try
        {
            switch (Header.Kind)
            {
                case BlockKind.Raw:
                    Body.CopyTo(output);
                    break;
                case BlockKind.Run:
                    output.Fill(Body[0]);
                    break;
                case BlockKind.Contexts:
                    ContextBlock.Read(Body, output);
                    break;
                default:
                    CodedBody.Read(Code!.Book, Body, output);
                    break;
            }

            if (Crc32C.Append(ChecksumBefore, Stored.AsSpan(..Header.Body.End), output) != Checksum)
            {
                throw CompressionErrors.Corrupt(
                    "the checksum does not match, so this block is changed, or blocks are missing or out of order"
                );
            }
        }
        catch (MarkovPolytopeException error)
        {
            output.Clear();
            throw error.At(PlaceOf(Start));
        }

        ArrayPool<byte>.Shared.Return(Stored);
    }
}
