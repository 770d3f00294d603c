namespace MarkovPolytope.Codes;

/// <summary>A source's probabilities in falling order, with the sums and the runs of equal values that searches use.</summary>
internal sealed class RankedProbabilities
{
    public RankedProbabilities(double[] falling)
    {
        Of = falling;
        Tail = new double[Count + 1];
        double lost = 0;
        for (int rank = Count - 1; rank >= 0; rank--)
        {
            // Kahan's sum, from the small end: each tail is accurate relative to itself.
            double term = falling[rank] - lost;
            Tail[rank] = Tail[rank + 1] + term;
            lost = Tail[rank] - Tail[rank + 1] - term;
        }

        GroupOf = new int[Count];
        var starts = new List<int>();
        for (int rank = 0; rank < Count; rank++)
        {
            if (rank == 0 || falling[rank] != falling[rank - 1])
            {
                starts.Add(rank);
            }

            GroupOf[rank] = starts.Count - 1;
        }

        GroupStart = [.. starts, Count];
    }

    public double[] Of { get; }

    public int Count => Of.Length;

    /// <summary>The probability of all ranks from the index on.</summary>
    public double[] Tail { get; }

    /// <summary>The group of each rank. A group is a run of equal probabilities.</summary>
    public int[] GroupOf { get; }

    /// <summary>The first rank of each group, and then the count.</summary>
    public int[] GroupStart { get; }

    public double Between(int from, int to) => Tail[from] - Tail[to];
}
