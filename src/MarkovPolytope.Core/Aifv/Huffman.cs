using System.Numerics;

namespace MarkovPolytope.Aifv;

/// <summary>Huffman's algorithm on sorted weights, with two queues.</summary>
internal static class Huffman
{
    /// <summary>The shape of an optimal prefix code; of the optimal ones, it has the least depth.</summary>
    public static TreeShape ShapeOf<TWeight>(ReadOnlySpan<TWeight> falling)
        where TWeight : INumber<TWeight>
    {
        int mergeCount = falling.Length - 1,
            leaf = mergeCount,
            merged = 0;
        var weights = new TWeight[mergeCount];
        var parents = new int[mergeCount];
        for (int node = 0; node < mergeCount; node++)
        {
            TWeight sum = TWeight.Zero;
            for (int child = 0; child < 2; child++)
            {
                if (merged == node || (leaf >= 0 && falling[leaf] <= weights[merged]))
                {
                    sum += falling[leaf--];
                }
                else
                {
                    sum += weights[merged];
                    parents[merged++] = node;
                }
            }

            weights[node] = sum;
        }

        // Going back from the root, the merged nodes come level by level. The other nodes of a level are leaves.
        var slots = new List<Slot>();
        for (int level = 0, nodes = 1, next = mergeCount - 1, firstAbove = 0; nodes > 0; level++)
        {
            int start = next;
            while (next >= 0 && (level == 0 ? next == start : parents[next] >= firstAbove))
            {
                next--;
            }

            if (nodes > start - next)
            {
                slots.Add(new Slot(level, 0, nodes - (start - next)));
            }

            (nodes, firstAbove) = (2 * (start - next), next + 1);
        }

        return new TreeShape(0, [.. slots]);
    }
}
