namespace MarkovPolytope.Contexts.Sources;

/// <summary>Merges clusters of the same parent two at a time, the pair that loses the fewest bits first.</summary>
internal sealed class Merging(Cluster[] first, int symbolCount, CancellationToken cancellation)
{
    // A cluster seeks its partner among about this many, so that the time does not grow with the square of their number.
    private const int MostPartners = 256;

    private readonly List<Cluster?> clusters = [.. first];
    private readonly Dictionary<int, List<int>> families = first
        .Select((_, index) => index)
        .OrderByDescending(index => first[index].Total)
        .GroupBy(index => first[index].Parent)
        .ToDictionary(family => family.Key, family => family.ToList());
    private readonly PriorityQueue<(int One, int Other), (double Loss, int One)> pairs = new();
    private readonly int[] counts = new int[symbolCount];
    private int left = first.Length;

    /// <summary>Goes on until so many are left, or one for each parent. They come commonest first.</summary>
    public Cluster[] DownTo(int count)
    {
        for (int index = 0; left > count && clusters.Count == first.Length && index < first.Length; index++)
        {
            FindPartner(index);
        }

        while (left > count && pairs.TryDequeue(out var pair, out _))
        {
            var (index, one, other) = (pair.One, clusters[pair.One], clusters[pair.Other]);
            if (one is not null && other is not null)
            {
                List<int> family = families[one.Parent];
                family.Remove(pair.One);
                family.Remove(pair.Other);
                (clusters[pair.One], clusters[pair.Other], index) = (null, null, clusters.Count);
                clusters.Add(one.With(other, counts));
                int place = family.FindIndex(member => clusters[member]!.Total < clusters[index]!.Total);
                family.Insert(place < 0 ? family.Count : place, index);
                left--;
            }

            FindPartner(index);
        }

        return [.. clusters.OfType<Cluster>().OrderByDescending(cluster => cluster.Total)];
    }

    private void FindPartner(int index)
    {
        cancellation.ThrowIfCancellationRequested();
        if (clusters[index] is not { } cluster)
        {
            return;
        }

        List<int> family = families[cluster.Parent];
        var (partner, least) = (-1, double.PositiveInfinity);
        cluster.AddTo(counts, 1);
        for (int at = 0; at < Math.Min(family.Count, MostPartners); at++)
        {
            if (
                family[at] != index
                && clusters[family[at]]!.LossWith(counts, cluster.Total) is var loss
                && loss < least
            )
            {
                (partner, least) = (family[at], loss);
            }
        }

        cluster.AddTo(counts, -1);
        if (partner >= 0)
        {
            pairs.Enqueue((index, partner), (least, index));
        }
    }
}
