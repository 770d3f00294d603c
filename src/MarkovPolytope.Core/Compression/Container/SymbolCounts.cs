using System.Runtime.CompilerServices;

namespace MarkovPolytope.Compression.Container;

/// <summary>The symbols of a block, in rising order, and how often each occurs.</summary>
internal sealed record SymbolCounts(int Width, uint[] Symbols, int[] Counts, int Total)
{
    private static readonly double[] SmallProducts = [0, .. Enumerable.Range(1, 1023).Select(count => count * Math.Log(count))];

    /// <summary>The bytes that an ideal code would take.</summary>
    public double IdealSize { get; } = IdealSizeOf(Counts);

    /// <summary>Roughly the bytes that a table for one tree would take.</summary>
    public double TableSize => 10 + (Symbols.Length * (Width == 1 ? 0.5 : 0.9));

    public static SymbolCounts OfBytes(ReadOnlySpan<int> histogram)
    {
        var symbols = new uint[histogram.Length - histogram.Count(0)];
        var counts = new int[symbols.Length];
        int total = 0;
        for (int value = 0, found = 0; found < symbols.Length; value++)
        {
            (symbols[found], counts[found]) = ((uint)value, histogram[value]);
            found += histogram[value] > 0 ? 1 : 0;
            total += histogram[value];
        }

        return new SymbolCounts(1, symbols, counts, total);
    }

    public static double IdealSizeOf(ReadOnlySpan<int> counts)
    {
        double total = 0, sum = 0;
        foreach (int count in counts)
        {
            total += count;
            sum += count < SmallProducts.Length ? SmallProducts[count] : count * Math.Log(count);
        }

        return total == 0 ? 0 : ((total * Math.Log(total)) - sum) / (8 * Math.Log(2));
    }

    /// <summary>Sets <paramref name="histogram"/>[b] to the number of bytes b.</summary>
    /// <remarks>Four tables take turns, so that an increment seldom waits for the one before. Every index is a byte plus a table's start.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void CountBytes(ReadOnlySpan<byte> bytes, Span<int> histogram)
    {
        int* tables = stackalloc int[4 * 256];
        fixed (byte* start = bytes)
        {
            byte* at = start, end = start + bytes.Length;
            for (; at + 8 <= end; at += 8)
            {
                tables[at[0]]++;
                tables[(nuint)at[1] + 256]++;
                tables[(nuint)at[2] + 512]++;
                tables[(nuint)at[3] + 768]++;
                tables[at[4]]++;
                tables[(nuint)at[5] + 256]++;
                tables[(nuint)at[6] + 512]++;
                tables[(nuint)at[7] + 768]++;
            }

            for (; at < end; at++)
            {
                tables[*at]++;
            }
        }

        for (int value = 0; value < 256; value++)
        {
            histogram[value] = tables[value] + tables[value + 256] + tables[value + 512] + tables[value + 768];
        }
    }
}
