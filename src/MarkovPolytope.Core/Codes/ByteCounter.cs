using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovPolytope.Codes;

/// <summary>Counts how often each byte occurs.</summary>
internal static class ByteCounter
{
    /// <summary>Counts to the end of a stream.</summary>
    public static long[] Count(Stream stream)
    {
        var (counts, buffer, histogram) = (new long[256], new byte[1 << 20], new int[256]);
        for (int length; (length = stream.Read(buffer)) > 0; )
        {
            Count(buffer.AsSpan(0, length), histogram);
            for (int value = 0; value < counts.Length; value++)
            {
                counts[value] += histogram[value];
            }
        }

        return counts;
    }

    /// <summary>Sets <paramref name="histogram"/>[b] to the number of bytes b.</summary>
    /// <remarks>Four tables take turns, so that an increment seldom waits for the one before. Every index is a byte plus a table's start.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Count(ReadOnlySpan<byte> bytes, Span<int> histogram)
    {
        int* tables = stackalloc int[4 * 256];
        fixed (byte* start = bytes)
        {
            byte* at = start,
                end = start + bytes.Length;
            for (; at + 8 <= end; at += 8)
            {
                ulong eight = BinaryPrimitives.ReadUInt64LittleEndian(new(at, 8));
                tables[(byte)eight]++;
                tables[(nuint)(byte)(eight >>= 8) + 256]++;
                tables[(nuint)(byte)(eight >>= 8) + 512]++;
                tables[(nuint)(byte)(eight >>= 8) + 768]++;
                tables[(byte)(eight >>= 8)]++;
                tables[(nuint)at[5] + 256]++;
                tables[(nuint)at[6] + 512]++;
                tables[(nuint)(eight >> 24) + 768]++;
            }

            for (; at < end; at++)
            {
                tables[*at]++;
            }
        }

        for (int value = 0; value < 256; value += Vector256<int>.Count)
        {
            int* first = tables + value;
            (
                Vector256.Load(first)
                + Vector256.Load(first + 256)
                + Vector256.Load(first + 512)
                + Vector256.Load(first + 768)
            ).CopyTo(histogram[value..]);
        }
    }
}
