using System.Runtime.InteropServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Codes.Grammar;

/// <summary>Questions about small graphs, each given as the targets of every node.</summary>
internal static class Graphs
{
    /// <summary>The fewest edges from any of the starts to each node, or −1 where there is no path.</summary>
    public static int[] Distances(int[][] targets, IEnumerable<int> starts)
    {
        var distances = new int[targets.Length];
        Array.Fill(distances, -1);
        var queue = new Queue<int>(starts);
        foreach (int start in queue)
        {
            distances[start] = 0;
        }

        while (queue.TryDequeue(out int node))
        {
            foreach (int target in targets[node])
            {
                if (distances[target] < 0)
                {
                    distances[target] = distances[node] + 1;
                    queue.Enqueue(target);
                }
            }
        }

        return distances;
    }

    public static int[][] Reversed(int[][] targets)
    {
        List<int>[] sources = Array.ConvertAll(targets, _ => new List<int>());
        for (int node = 0; node < targets.Length; node++)
        {
            Array.ForEach(targets[node], target => sources[target].Add(node));
        }

        return Array.ConvertAll(sources, list => list.ToArray());
    }

    /// <summary>The strongly connected components that node 0 reaches, each with its nodes ascending.</summary>
    public static List<int[]> ComponentsFromStart(int[][] targets)
    {
        var edgeStarts = new int[targets.Length + 1];
        for (int node = 0; node < targets.Length; node++)
        {
            edgeStarts[node + 1] = edgeStarts[node] + targets[node].Length;
        }

        var parts = new StrongParts(edgeStarts, [.. targets.SelectMany(from => from)]);
        int[] distances = Distances(targets, [0]);
        return
        [
            .. Enumerable
                .Range(0, targets.Length)
                .Where(node => distances[node] >= 0)
                .GroupBy(node => parts.PartOf[node], (_, members) => members.ToArray()),
        ];
    }

    /// <summary>Sorts nodes into the fewest classes whose members have equal signatures.</summary>
    /// <param name="count">The number of nodes.</param>
    /// <param name="signature">Describes a node, given the classes so far of all nodes.</param>
    /// <returns>Each node's class. Classes are numbered in the order of their first members.</returns>
    public static int[] Lump(int count, Func<int, int[], IEnumerable<int>> signature)
    {
        var classes = new int[count];
        for (int classCount = 1; ; )
        {
            var numbers = new Dictionary<int[], int>(SequenceComparer.Instance);
            var refined = new int[count];
            for (int node = 0; node < count; node++)
            {
                int[] key = [classes[node], .. signature(node, classes)];
                refined[node] = numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
            }

            if (numbers.Count == classCount)
            {
                return refined;
            }

            (classes, classCount) = (refined, numbers.Count);
        }
    }
}

/// <summary>Compares arrays of integers by their contents.</summary>
internal sealed class SequenceComparer : IEqualityComparer<int[]>
{
    public static SequenceComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
