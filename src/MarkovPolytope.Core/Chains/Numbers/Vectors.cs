using System.Numerics;
using System.Runtime.CompilerServices;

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
        foreach (ref double value in values.AsSpan())
        {
            value += amount;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mean(double[] values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    /// <summary>The least and the greatest value; both NaN if any is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Least, double Greatest) Range(ReadOnlySpan<double> values)
    {
        var (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            if (!(value >= least && value <= greatest))
            {
                (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
            }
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
