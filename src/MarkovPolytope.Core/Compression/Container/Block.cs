using System.Buffers;

namespace MarkovPolytope.Compression.Container;

/// <summary>A block that has been read but not yet decoded.</summary>
/// <param name="Start">Its offset in the file.</param>
/// <param name="Kind">How it is stored.</param>
/// <param name="Length">The bytes that it decodes to.</param>
/// <param name="Body">Its body after any table, in an array from the pool.</param>
/// <param name="Code">The latest code.</param>
/// <param name="ChecksumBeforeData">The checksum up to and including the body.</param>
/// <param name="Checksum">The stored checksum.</param>
internal sealed record Block(
    long Start,
    BlockKind Kind,
    int Length,
    ArraySegment<byte> Body,
    BlockCode? Code,
    uint ChecksumBeforeData,
    uint Checksum
)
{
    public static string PlaceOf(long start) => FormattableString.Invariant($"Block at byte {start}");

    /// <summary>Decodes and checks the block, once, into the first <see cref="Length"/> bytes.</summary>
    public void DecodeTo(Span<byte> output)
    {
        output = output[..Length];
        try
        {
            switch (Kind)
            {
                case BlockKind.Raw:
                    Body.AsSpan().CopyTo(output);
                    break;
                case BlockKind.Run:
                    output.Fill(Body[0]);
                    break;
                default:
                    CodedBody.Read(Code!.Book, Body, output);
                    break;
            }

            if (Crc32C.Append(ChecksumBeforeData, output) != Checksum)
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

        ArrayPool<byte>.Shared.Return(Body.Array!);
    }

    /// <summary>Decodes and checks the block into an array from the pool.</summary>
    public ArraySegment<byte> Decode()
    {
        byte[] output = ArrayPool<byte>.Shared.Rent(Length);
        DecodeTo(output);
        return new ArraySegment<byte>(output, 0, Length);
    }
}
