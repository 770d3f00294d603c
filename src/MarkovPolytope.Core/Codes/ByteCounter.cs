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
    /// <remarks>Eight tables take turns, so that an increment seldom waits for the one before. Every index is a byte plus a table's start.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Count(ReadOnlySpan<byte> bytes, Span<int> histogram)
    {
        // A processor takes addresses that are 4 KB apart for the same at first, so the tables are not packed.
        const int TableCount = 8,
            Stride = 256 + 8;
        int* tables = stackalloc int[TableCount * Stride];
        fixed (byte* start = bytes)
        {
            byte* at = start;
            for (byte* end = start + (bytes.Length & -TableCount); at < end; at += TableCount)
            {
                tables[at[0]]++;
                tables[(nuint)at[1] + Stride]++;
                tables[(nuint)at[2] + (2 * Stride)]++;
                tables[(nuint)at[3] + (3 * Stride)]++;
                tables[(nuint)at[4] + (4 * Stride)]++;
                tables[(nuint)at[5] + (5 * Stride)]++;
                tables[(nuint)at[6] + (6 * Stride)]++;
                tables[(nuint)at[7] + (7 * Stride)]++;
            }

            for (; at < start + bytes.Length; at++)
            {
                tables[*at]++;
            }
        }

        for (int value = 0; value < 256; value += Vector256<int>.Count)
        {
            Vector256<int> sum = Vector256<int>.Zero;
            for (int table = 0; table < TableCount; table++)
            {
                sum += Vector256.Load(tables + (table * Stride) + value);
            }

            sum.CopyTo(histogram[value..]);
        }
    }
}
