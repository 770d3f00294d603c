using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Removes the pivots of one front. Its matrix has a row for each type and one more column, for the leaks.
/// Afterwards a pivot's row says where it goes when it leaves for good, and its diagonal is the rate of leaving.
/// </summary>
internal static class FrontMatrix
{
    // The rows of this many pivots stay in the cache while the other rows pass.
    private const int Panel = 32;
    private const int LeastSizeForVectors = 12;

    /// <summary>Products of smaller numbers are subnormal, which some processors take a hundred times longer over.</summary>
    public const double Negligible = 1e-150;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eliminate<T>(T[] matrix, int size, int pivots, SearchLimits limits)
        where T : struct, IComparable<T>
    {
        if (Scalar.IsDouble<T>() && size >= LeastSizeForVectors)
        {
            EliminateInPanels((double[])(object)matrix, size, pivots, limits);
            return;
        }

        int width = size + 1;
        for (int pivot = 0; pivot < pivots; pivot++)
        {
            Span<T> exits = Normalise(matrix.AsSpan((pivot * width) + pivot, width - pivot));
            for (int row = pivot + 1; row < size; row++)
            {
                T inflow = matrix[(row * width) + pivot];
                Span<T> target = matrix.AsSpan((row * width) + pivot + 1, exits.Length);
                for (int i = 0; i < exits.Length && !Scalar.IsZero(inflow); i++)
                {
                    target[i] =
                        Scalar.IsExact<T>() && Scalar.IsZero(exits[i]) ? target[i] : target[i] + (inflow * exits[i]);
                }

                if (!Scalar.IsDouble<T>())
                {
                    limits.ThrowIfStopped();
                }
            }
        }
    }

    /// <summary>Takes a row from its diagonal on. The rate of leaving is the sum of the exits, never 1 less the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> Normalise<T>(Span<T> row)
        where T : struct, IComparable<T>
    {
        Span<T> exits = row[1..];
        T leaving = default;
        foreach (T exit in exits)
        {
            leaving += exit;
        }

        foreach (ref T exit in exits)
        {
            exit /= leaving;
        }

        row[0] = leaving;
        return exits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EliminateInPanels(double[] matrix, int size, int pivots, SearchLimits limits)
    {
        int width = size + 1;
        for (int first = 0; first < pivots; first += Panel)
        {
            int end = Math.Min(pivots, first + Panel);
            for (int pivot = first; pivot < end; pivot++)
            {
                Reroute(matrix, width, pivot, pivot + 1, first, pivot);
                foreach (ref double exit in Normalise(matrix.AsSpan((pivot * width) + pivot, width - pivot)))
                {
                    exit = exit < Negligible && size > Panel ? 0 : exit;
                }
            }

            long work = (long)(size - end) * (size - end) * (end - first) / Vector<double>.Count / 2;
            if (work < Slices.LeastWork)
            {
                Reroute(matrix, width, end, size, first, end);
                continue;
            }

            RerouteInSlices(matrix, size, first, end, work, limits);
        }
    }

    private static void RerouteInSlices(double[] matrix, int size, int first, int end, long work, SearchLimits limits)
    {
        limits.ThrowIfStopped();
        Slices.Run(size - end, work, limits, (_, from, to) =>
            Reroute(matrix, size + 1, end + from, end + to, first, end)
        );
    }

    /// <summary>Sends the flow from some rows into the pivots first to end − 1 on to where those lead, four at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Reroute(double[] matrix, int width, int fromRow, int toRow, int first, int end)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)Math.Max(toRow, end) * width, matrix.Length);
        fixed (double* origin = matrix)
        {
            for (double* row = origin + (fromRow * width); row < origin + (toRow * width); row += width)
            {
                int pivot = first;
                for (; pivot + 4 <= end; pivot += 4)
                {
                    RerouteFour(row + pivot, origin + (pivot * width) + pivot, width, width - pivot);
                }

                for (; pivot < end; pivot++)
                {
                    RerouteOne(row + pivot, origin + (pivot * width) + pivot, width - pivot);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void RerouteFour(double* row, double* a, int width, nint length)
    {
        double* b = a + width,
            c = b + width,
            d = c + width;
        double toA = row[0],
            toB = row[1] += toA * a[1],
            toC = row[2] += (toA * a[2]) + (toB * b[2]),
            toD = row[3] += (toA * a[3]) + (toB * b[3]) + (toC * c[3]);
        if (toA + toB + toC + toD == 0)
        {
            return;
        }

        Vector<double> allToA = new(toA),
            allToB = new(toB),
            allToC = new(toC),
            allToD = new(toD);
        nint i = 4;
        for (; i + Vector<double>.Count <= length; i += Vector<double>.Count)
        {
            Vector<double> sum =
                (allToA * Vector.Load(a + i))
                + (allToB * Vector.Load(b + i))
                + ((allToC * Vector.Load(c + i)) + (allToD * Vector.Load(d + i)));
            (Vector.Load(row + i) + sum).Store(row + i);
        }

        for (; i < length; i++)
        {
            row[i] += (toA * a[i]) + (toB * b[i]) + ((toC * c[i]) + (toD * d[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void RerouteOne(double* row, double* exits, nint length)
    {
        double inflow = row[0];
        if (inflow == 0)
        {
            return;
        }

        nint i = 1;
        for (Vector<double> inflows = new(inflow); i + Vector<double>.Count <= length; i += Vector<double>.Count)
        {
            (Vector.Load(row + i) + (inflows * Vector.Load(exits + i))).Store(row + i);
        }

        for (; i < length; i++)
        {
            row[i] += inflow * exits[i];
        }
    }
}
