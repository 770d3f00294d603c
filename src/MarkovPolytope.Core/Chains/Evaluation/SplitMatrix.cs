using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// A leaky chain's matrix, with its types ordered part by part, and each row split into its moves to earlier and to later
/// types. A Gauss–Seidel sweep in that order is exact for the moves between parts.
/// </summary>
internal sealed class SplitMatrix
{
    private readonly int[] positionOf;

    // Row k has its earlier targets from bounds[2k], and its later ones from bounds[2k + 1] to bounds[2k + 2] − 1.
    private readonly int[] bounds;
    private readonly int[] targets;
    private readonly double[] shares;
    private readonly double[] leaks;
    private readonly double[] leaving;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SplitMatrix(StateRows chain, StrongParts parts, double[] leakOfType)
    {
        int count = chain.Count;
        (positionOf, bounds, leaving) = (new int[count], new int[(2 * count) + 1], new double[count]);
        (targets, shares) = (new int[chain.EntryCount], new double[chain.EntryCount]);
        int[] typeAt = new int[count],
            placed = new int[parts.Count];
        for (int type = 0; type < count; type++)
        {
            int part = parts.PartOf[type];
            typeAt[positionOf[type] = parts.StartOf(part) + placed[part]++] = type;
        }

        leaks = Ordered(leakOfType);
        for (int half = 0, used = 0; half < 2 * count; bounds[++half] = used)
        {
            int at = half / 2;
            leaving[at] += half % 2 == 0 ? leaks[at] : 0;
            for (int entry = chain.Starts[typeAt[at]]; entry < chain.Starts[typeAt[at] + 1]; entry++)
            {
                int to = positionOf[chain.Targets[entry]];
                if (half % 2 == 0 ? to < at : to > at)
                {
                    targets[used] = to;
                    leaving[at] += shares[used++] = chain.Probabilities[entry];
                }
            }
        }

        MeanRate = Vectors.Mean(leaving);
    }

    /// <summary>The mean rate at which a type is left.</summary>
    public double MeanRate { get; }

    public double[] Ordered(double[] byType, double[]? ordered = null)
    {
        ordered ??= new double[byType.Length];
        for (int type = 0; type < byType.Length; type++)
        {
            ordered[positionOf[type]] = byType[type];
        }

        return ordered;
    }

    public void Unorder(double[] ordered, double[] byType)
    {
        for (int type = 0; type < byType.Length; type++)
        {
            byType[type] = ordered[positionOf[type]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(double[] from, double[] to)
    {
        for (int at = 0; at < from.Length; at++)
        {
            double own = from[at],
                sum = leaks[at] * own;
            for (int i = bounds[2 * at], end = bounds[(2 * at) + 2]; i < end; i++)
            {
                sum += shares[i] * (own - from[targets[i]]);
            }

            to[at] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyTransposed(double[] from, double[] to)
    {
        Array.Clear(to);
        for (int at = 0; at < from.Length; at++)
        {
            to[at] += leaving[at] * from[at];
            Scatter(2 * at, (2 * at) + 2, -from[at], to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(double[] from, double[] to)
    {
        for (int at = 0; at < from.Length; at++)
        {
            to[at] = (from[at] + Gather(2 * at, to)) / leaving[at];
        }

        for (int at = from.Length - 1; at >= 0; at--)
        {
            to[at] += Gather((2 * at) + 1, to) / leaving[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SweepTransposed(double[] from, double[] to)
    {
        from.CopyTo(to, 0);
        for (int at = 0; at < from.Length; at++)
        {
            Scatter((2 * at) + 1, (2 * at) + 2, to[at] / leaving[at], to);
        }

        for (int at = from.Length - 1; at >= 0; at--)
        {
            Scatter(2 * at, (2 * at) + 1, to[at] /= leaving[at], to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gather(int half, double[] values)
    {
        double sum = 0;
        for (int i = bounds[half], end = bounds[half + 1]; i < end; i++)
        {
            sum += shares[i] * values[targets[i]];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(int firstHalf, int endHalf, double amount, double[] values)
    {
        for (int i = bounds[firstHalf], end = bounds[endHalf]; i < end; i++)
        {
            values[targets[i]] += amount * shares[i];
        }
    }
}
