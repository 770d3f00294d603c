using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MarkovPolytope.Chains;

/// <summary>Loops over long arrays of doubles, none of which allocates but <see cref="Scattered"/>.</summary>
internal static class Vectors
{
    /// <summary>to = a + factor·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double[] to, double[] a, double factor, double[] b)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= to.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(a, i) + (factor * new Vector<double>(b, i))).CopyTo(to, i);
        }

        for (; i < to.Length; i++)
        {
            to[i] = a[i] + (factor * b[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Shift(double[] values, double amount)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(values, i) + new Vector<double>(amount)).CopyTo(values, i);
        }

        for (; i < values.Length; i++)
        {
            values[i] += amount;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add<T>(Span<T> to, ReadOnlySpan<T> terms)
        where T : struct, IComparable<T>
    {
        int i = 0;
        for (; Scalar.IsDouble<T>() && i + Vector<double>.Count <= to.Length; i += Vector<double>.Count)
        {
            (new Vector<T>(to[i..]) + new Vector<T>(terms[i..])).CopyTo(to[i..]);
        }

        for (; i < to.Length; i++)
        {
            to[i] += terms[i];
        }
    }

    /// <summary>The terms are summed in four runs, whatever the processor's vectors hold, so that the result does not vary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double[] a, double[] b)
    {
        var (i, even, odd) = (0, Vector128<double>.Zero, Vector128<double>.Zero);
        for (; i + 4 <= a.Length; i += 4)
        {
            even += Vector128.Create(a, i) * Vector128.Create(b, i);
            odd += Vector128.Create(a, i + 2) * Vector128.Create(b, i + 2);
        }

        double sum = Vector128.Sum(even + odd);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Summed as in <see cref="Dot"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mean(double[] values)
    {
        Vector256<double> sums = default;
        foreach (Vector256<double> four in MemoryMarshal.Cast<double, Vector256<double>>(values))
        {
            sums += four;
        }

        double sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        foreach (double value in values.AsSpan(values.Length / 4 * 4))
        {
            sum += value;
        }

        return sum / values.Length;
    }

    /// <summary>The least and the greatest value; both NaN if any is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Least, double Greatest) Range(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> groups = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> lows = new(double.PositiveInfinity),
            highs = new(double.NegativeInfinity);
        Vector<long> areNumbers = Vector<long>.AllBitsSet;
        foreach (Vector<double> group in groups)
        {
            lows = Vector.ConditionalSelect(Vector.LessThan(group, lows), group, lows);
            highs = Vector.ConditionalSelect(Vector.GreaterThan(group, highs), group, highs);
            areNumbers &= Vector.Equals(group, group);
        }

        var (least, greatest) = areNumbers == Vector<long>.AllBitsSet ? (lows[0], highs[0]) : (double.NaN, double.NaN);
        for (int i = 1; i < Vector<double>.Count; i++)
        {
            (least, greatest) = (Math.Min(least, lows[i]), Math.Max(greatest, highs[i]));
        }

        foreach (double value in values[(groups.Length * Vector<double>.Count)..])
        {
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        }

        return (least, greatest);
    }

    /// <summary>The greatest value less the least.</summary>
    public static double Spread(ReadOnlySpan<double> values)
    {
        var (least, greatest) = Range(values);
        return greatest - least;
    }

    /// <summary>The greatest absolute value.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        var (least, greatest) = Range(values);
        return Math.Max(-least, greatest);
    }

    /// <summary>The least absolute value that is not 0; 0 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SmallestAboveZero(ReadOnlySpan<double> values)
    {
        double smallest = double.PositiveInfinity;
        foreach (double value in values)
        {
            if (Math.Abs(value) < smallest && value != 0)
            {
                smallest = Math.Abs(value);
            }
        }

        return double.IsFinite(smallest) ? smallest : 0;
    }

    /// <summary>Numbers from 0 to 1 that follow no pattern of a chain, and are the same every time.</summary>
    public static double[] Scattered(int count)
    {
        var random = new Random(count);
        var values = new double[count];
        foreach (ref double value in values.AsSpan())
        {
            value = random.NextDouble();
        }

        return values;
    }
}
