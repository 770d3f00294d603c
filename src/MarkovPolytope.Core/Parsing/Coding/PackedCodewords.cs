using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Parsing.Coding;

/// <summary>Codewords of one width in bytes, the first at the top of the first byte, padded with ones.</summary>
internal static class PackedCodewords
{
    public static byte[] Pack(ReadOnlySpan<int> codewords, int width)
    {
        var bytes = new byte[ByteCount((long)codewords.Length * width)];
        var writer = new BitWriter(bytes);
        foreach (int codeword in codewords)
        {
            writer.Write((ulong)codeword, width);
        }

        writer.PadWithOnes();
        return bytes;
    }

    public static int[] Unpack(ReadOnlySpan<byte> bytes, long count, int width)
    {
        int[] codewords =
            count <= Array.MaxLength
                ? new int[count]
                : throw CodeErrors.MessageTooLong.With(
                    $"{count:N0} codewords are more than an array holds. Use Bytes."
                );
        for (int at = 0; at < codewords.Length; at++)
        {
            codewords[at] = At(bytes, (long)at * width, width);
        }

        return codewords;
    }

    /// <summary>Fills a batch with the codewords from position <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack(ReadOnlySpan<byte> bytes, long first, int width, Span<ushort> batch)
    {
        var (at, bit, drop) = (0, first * width, 64 - width);

        // One look at eight bytes holds three codewords of any width.
        for (; at < batch.Length - 2 && bit >> 3 <= bytes.Length - 8; at += 3, bit += 3 * width)
        {
            ulong window = BinaryPrimitives.ReadUInt64BigEndian(bytes.Slice((int)(bit >> 3), 8)) << (int)(bit & 7);
            Span<ushort> three = batch.Slice(at, 3);
            three[0] = (ushort)(window >> drop);
            three[1] = (ushort)(window << width >> drop);
            three[2] = (ushort)(window << width << width >> drop);
        }

        for (; at < batch.Length; at++, bit += width)
        {
            batch[at] = (ushort)At(bytes, bit, width);
        }
    }

    public static int ByteCount(long bitCount) =>
        bitCount / 8 < Array.MaxLength
            ? (int)((bitCount + 7) / 8)
            : throw CodeErrors.MessageTooLong.With(
                $"The message takes at least {bitCount:N0} bits, more than an array holds. Encode it in parts."
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int At(ReadOnlySpan<byte> bytes, long bit, int width) =>
        (int)(BitReader.Peek(bytes, bit) >> (64 - width));
}
