using System.Numerics;

namespace MarkovPolytope.Codes;

/// <summary>Optimal prefix codes for weights in falling order, as the number of leaves on each level.</summary>
internal static class HuffmanLevels
{
    /// <summary>Huffman's algorithm, with two queues. Of the optimal codes, it gives one of least depth.</summary>
    public static int[] LeavesByLevel<TWeight>(ReadOnlySpan<TWeight> falling)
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
        var leaves = new List<int>();
        for (int nodes = 1, next = mergeCount - 1, firstAbove = 0; nodes > 0; )
        {
            int start = next;
            while (next >= 0 && (leaves.Count == 0 ? next == start : parents[next] >= firstAbove))
            {
                next--;
            }

            leaves.Add(nodes - (start - next));
            (nodes, firstAbove) = (2 * (start - next), next + 1);
        }

        return [.. leaves];
    }

    /// <summary>Larmore and Hirschberg's package-merge, for at most 2^<paramref name="maxLength"/> weights.</summary>
    public static int[] LeavesWithin(ReadOnlySpan<BigInteger> falling, int maxLength)
    {
        // A level's list holds every leaf and the pairs of the list below it, lightest first.
        var isLeaf = new bool[maxLength + 1][];
        BigInteger[] below = [];
        for (int level = maxLength; level > 0; level--)
        {
            var merged = new BigInteger[falling.Length + (below.Length / 2)];
            isLeaf[level] = new bool[merged.Length];
            BigInteger? package = below.Length > 1 ? below[0] + below[1] : null;
            for (int at = 0, leaf = falling.Length - 1, pair = 0; at < merged.Length; at++)
            {
                if (leaf >= 0 && !(package < falling[leaf]))
                {
                    (merged[at], isLeaf[level][at]) = (falling[leaf--], true);
                }
                else
                {
                    (merged[at], pair) = (package!.Value, pair + 2);
                    package = pair + 1 < below.Length ? below[pair] + below[pair + 1] : null;
                }
            }

            below = merged;
        }

        // A codeword has one bit for each level on which its leaf is among the items taken.
        var leaves = new int[maxLength + 1];
        leaves[0] = falling.Length;
        for (int level = 1, taken = 2 * (falling.Length - 1); level <= maxLength; level++)
        {
            leaves[level] = isLeaf[level].AsSpan(0, taken).Count(true);
            leaves[level - 1] -= leaves[level];
            taken = 2 * (taken - leaves[level]);
        }

        return leaves;
    }
}
