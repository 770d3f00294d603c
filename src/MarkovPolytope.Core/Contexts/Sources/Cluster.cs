using System.Runtime.CompilerServices;

namespace MarkovPolytope.Contexts.Sources;

/// <summary>Some histories that are to be one context, and how often each symbol follows them in a sample.</summary>
/// <param name="parent">The context that they all have in the layer below.</param>
/// <param name="cells">The histories, as in <see cref="Layer.Entries"/>. The commonest is first.</param>
/// <param name="ranks">The symbols that follow, ascending.</param>
/// <param name="counts">How often each does.</param>
internal sealed class Cluster(int parent, int[] cells, int[] ranks, int[] counts)
{
    private static readonly double[] SmallTerms =
    [
        0,
        .. Enumerable.Range(1, 4_095).Select(count => count * Math.Log2(count)),
    ];

    public int Parent => parent;

    public int[] Cells => cells;

    public int[] Ranks => ranks;

    public int[] Counts => counts;

    public int Total { get; } = counts.Sum();

    /// <summary>What an ideal code spends on all the symbols that follow.</summary>
    public double Bits => Term(Total) - counts.Sum(Term);

    /// <summary>The bits that are lost if two clusters share one code.</summary>
    /// <param name="otherCounts">The other's count of every symbol.</param>
    /// <param name="otherTotal">Their sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LossWith(int[] otherCounts, int otherTotal)
    {
        double loss = Term(Total + otherTotal) - Term(Total) - Term(otherTotal);
        for (int at = 0; at < ranks.Length; at++)
        {
            if (otherCounts[ranks[at]] is > 0 and int other)
            {
                loss -= Term(counts[at] + other) - Term(counts[at]) - Term(other);
            }
        }

        return loss;
    }

    /// <param name="other">A cluster of the same parent.</param>
    /// <param name="zeros">A count for every symbol, all 0, to work in.</param>
    public Cluster With(Cluster other, int[] zeros)
    {
        AddTo(zeros, 1);
        int[] union = [.. ranks, .. other.Ranks.Where(rank => zeros[rank] == 0)];
        Array.Sort(union);
        other.AddTo(zeros, 1);
        int[] sums = Array.ConvertAll(union, rank => zeros[rank]);
        Array.ForEach(union, rank => zeros[rank] = 0);
        return new(parent, Total >= other.Total ? [.. cells, .. other.Cells] : [.. other.Cells, .. cells], union, sums);
    }

    public void AddTo(int[] allCounts, int sign)
    {
        for (int at = 0; at < ranks.Length; at++)
        {
            allCounts[ranks[at]] += sign * counts[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Term(int count) => count < SmallTerms.Length ? SmallTerms[count] : count * Math.Log2(count);
}
