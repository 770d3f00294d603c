using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovPolytope.Compression.Container;

/// <summary>The symbols of a block, in rising order, and how often each occurs.</summary>
internal sealed record SymbolCounts(int Width, uint[] Symbols, int[] Counts, int Total)
{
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

    /// <summary>The counts' entropy, times their total, in bytes. It is right to about a millionth of a bit a symbol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double IdealSizeOf(ReadOnlySpan<int> counts)
    {
        int size = Vector256<int>.Count,
            whole = counts.Length & -size;
        Span<int> rest = stackalloc int[size];
        counts[whole..].CopyTo(rest);
        Vector256<int> totals = Vector256<int>.Zero,
            wholeBits = Vector256<int>.Zero;
        Vector256<float> partBits = Vector256<float>.Zero;
        for (int at = 0; at <= whole; at += size)
        {
            Vector256<int> some = Vector256.Create<int>(at < whole ? counts[at..] : rest);
            partBits += TimesHalfLog(Vector256.ConvertToSingle(some), out Vector256<int> exponent);
            totals += some;
            wholeBits += some * exponent;
        }

        double total = Vector256.Sum(totals),
            bits = Vector256.Sum(wholeBits);
        for (int lane = 0; lane < size; lane++)
        {
            bits += partBits[lane] * (2 / Math.Log(2));
        }

        return total == 0 ? 0 : Math.Max(0, (total * Math.Log2(total)) - bits) / 8;
    }

    /// <summary>Each count times its binary logarithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> TimesLog2(Vector256<float> count) =>
        (TimesHalfLog(count, out Vector256<int> exponent) * Vector256.Create(2.8853901f))
        + (count * Vector256.ConvertToSingle(exponent));

    /// <summary>A count is 2^exponent times a factor from 1/√2 to √2. This gives the count times half the factor's logarithm, a short series.</summary>
    /// <remarks>Zeros give zero. Each step is rounded alike on every processor, so the compressor's choices are the same on all.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> TimesHalfLog(Vector256<float> count, out Vector256<int> exponent)
    {
        const int HalfRootOfTwo = 0x3F3504F3,
            MantissaBits = 23;
        exponent = (count.AsInt32() - Vector256.Create(HalfRootOfTwo)) >> MantissaBits;
        Vector256<float> factor = (count.AsInt32() - (exponent << MantissaBits)).AsSingle(),
            z = (factor - Vector256.Create(1f)) / (factor + Vector256.Create(1f)),
            square = z * z,
            series = Vector256.Create(1f / 5) + (square * Vector256.Create(1f / 7));
        series = Vector256.Create(1f / 3) + (square * series);
        return count * z * (Vector256.Create(1f) + (square * series));
    }
}
