using System.Buffers.Binary;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Codes;

/// <summary>How a binary file holds its numbers.</summary>
internal sealed record SampleFormat(SampleType Type, bool IsBigEndian = false)
{
    private const int PieceLength = 1 << 20;

    /// <summary>Reads to the end of a stream, in bounded memory. Each piece is overwritten by the next.</summary>
    public IEnumerable<ReadOnlyMemory<int>> Pieces(Stream stream)
    {
        int width = Type == SampleType.Byte ? 1 : 2;
        var (bytes, values) = (new byte[PieceLength * width], new int[PieceLength]);
        long total = 0;
        for (int length; (length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)) > 0; )
        {
            total += length;
            if (length % width != 0)
            {
                throw CodeErrors.InvalidSample.With(
                    $"The sample has {total:N0} bytes, an odd number, so it is not made of 16-bit numbers alone."
                );
            }

            for (int at = 0; at < length / width; at++)
            {
                values[at] = ValueOf(bytes.AsSpan(at * width));
            }

            yield return values.AsMemory(0, length / width);
        }
    }

    private int ValueOf(ReadOnlySpan<byte> bytes)
    {
        if (Type == SampleType.Byte)
        {
            return bytes[0];
        }

        ushort word = IsBigEndian
            ? BinaryPrimitives.ReadUInt16BigEndian(bytes)
            : BinaryPrimitives.ReadUInt16LittleEndian(bytes);
        return Type == SampleType.Int16 ? (short)word : word;
    }
}
