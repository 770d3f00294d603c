using System.Runtime.CompilerServices;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Parsing.Coding;

/// <summary>Codewords of one width in bytes, the first at the top of the first byte, padded with ones.</summary>
internal static class PackedCodewords
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int At(ReadOnlySpan<byte> bytes, long bit, int width) =>
        (int)(BitReader.Peek(bytes, bit) >> (64 - width));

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

    public static int ByteCount(long bitCount) =>
        bitCount / 8 < Array.MaxLength
            ? (int)((bitCount + 7) / 8)
            : throw CodeErrors.MessageTooLong.With(
                $"The message takes at least {bitCount:N0} bits, more than an array holds. Encode it in parts."
            );
}
