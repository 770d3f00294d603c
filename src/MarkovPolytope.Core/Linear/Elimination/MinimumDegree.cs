using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// An order of elimination that makes few new transitions: approximate minimum degree (Amestoy, Davis and Duff, 1996).
/// Removing a type joins all its neighbours to each other. That clique is kept as one list under the removed type,
/// and types with the same neighbours are merged into one node, whose weight counts them.
/// </summary>
internal sealed class MinimumDegree
{
    private const int None = -1;

    private readonly Node[] nodes;
    private readonly int[] firstOfDegree;
    private readonly int[] firstOfHash;
    private readonly List<int> order;
    private readonly List<int> hubs = [];
    private int[] lists;
    private int used;
    private int remaining;
    private int leastDegree;
    private int largestClique;
    private long stamp = 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MinimumDegree(Neighbours graph)
    {
        (nodes, order, used) = (new Node[graph.Count], new(graph.Count), graph.Starts[graph.Count]);
        (firstOfDegree, firstOfHash, lists) = (new int[graph.Count + 1], new int[graph.Count], new int[2 * used]);
        Array.Copy(graph.Nodes, lists, used);
        Array.Fill(firstOfDegree, None);
        Array.Fill(firstOfHash, None);

        // A type that very many others reach would be scanned at every step, and comes last in any case.
        double hubDegree = 16 + (8 * Math.Sqrt(graph.Count));
        for (int type = 0; type < graph.Count; type++)
        {
            int degree = graph.Of(type).Length;
            if (degree > hubDegree)
            {
                hubs.Add(type);
                continue;
            }

            ref Node node = ref nodes[type];
            (node.Start, node.Length, node.Degree, node.Weight) = (graph.Starts[type], degree, degree, 1);
            (node.Mark, node.NextMerged, node.LastMerged) = (1, None, type);
            Link(type);
            remaining++;
        }
    }

    /// <summary>The types in the order to remove them; null if that would take more multiplications than allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int>? Order(Neighbours graph, double mostWork, SearchLimits limits)
    {
        var state = new MinimumDegree(graph);
        double work = 0;
        for (int step = 1; state.remaining > 0; step++)
        {
            int before = state.remaining;
            double degree = state.Remove(state.TakeLeast());
            work += (before - state.remaining) * degree * degree;

            // Degrees grow as types go, so those left will cost about as much each.
            if (work + (state.remaining * degree * degree / 3) > mostWork)
            {
                return null;
            }

            if (step % 1024 == 0 || degree > 256)
            {
                limits.ThrowIfStopped();
            }
        }

        state.order.AddRange(state.hubs);
        return state.order;
    }

    private int TakeLeast()
    {
        while (firstOfDegree[leastDegree] == None)
        {
            leastDegree++;
        }

        int least = firstOfDegree[leastDegree];
        Unlink(least);
        return least;
    }

    /// <returns>The number of types that the pivot's removal joins.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Remove(int pivot)
    {
        remaining -= nodes[pivot].Weight;
        nodes[pivot].Weight = 0;
        int size = FormClique(pivot);
        Span<int> clique = lists.AsSpan(nodes[pivot].Start, nodes[pivot].Length);
        MeasureOverlaps(clique);
        largestClique = Math.Max(largestClique, size);
        foreach (int member in clique)
        {
            size -= Update(member, pivot);
        }

        stamp += largestClique + 1;
        foreach (int member in clique)
        {
            MergeTwins(member);
        }

        int kept = 0;
        foreach (int member in clique)
        {
            ref Node node = ref nodes[member];
            if (node.Weight != 0)
            {
                node.Weight = -node.Weight;
                node.Degree = Math.Min(node.Degree + size, remaining) - node.Weight;
                Link(member);
                clique[kept++] = member;
            }
        }

        (nodes[pivot].Length, nodes[pivot].Degree, nodes[pivot].Mark) = (kept, size, 1);
        used = nodes[pivot].Start + kept;
        for (int type = pivot; type != None; type = nodes[type].NextMerged)
        {
            order.Add(type);
        }

        return size;
    }

    /// <summary>Lists the pivot's neighbours, which absorbs its older cliques, and returns their weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FormClique(int pivot)
    {
        ref Node centre = ref nodes[pivot];
        int start = used,
            size = 0;
        for (int i = 0; i <= centre.Cliques; i++)
        {
            var (from, length) = (centre.Start + i, centre.Length - i);
            if (i < centre.Cliques)
            {
                ref Node older = ref nodes[lists[from]];
                (from, length, older.Mark) = (older.Start, older.Mark == 0 ? 0 : older.Length, 0);
            }

            if (used + length > lists.Length)
            {
                Array.Resize(ref lists, 2 * (used + length));
            }

            foreach (int member in lists.AsSpan(from, length))
            {
                if (nodes[member].Weight > 0)
                {
                    size += nodes[member].Weight;
                    nodes[member].Weight = -nodes[member].Weight;
                    lists[used++] = member;
                    Unlink(member);
                }
            }
        }

        (centre.Start, centre.Length) = (start, used - start);
        return size;
    }

    /// <summary>Sets each touched clique's mark to the stamp plus its weight outside the new one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureOverlaps(ReadOnlySpan<int> clique)
    {
        foreach (int member in clique)
        {
            ref Node node = ref nodes[member];
            foreach (int index in lists.AsSpan(node.Start, node.Cliques))
            {
                ref Node other = ref nodes[index];
                if (other.Mark != 0)
                {
                    other.Mark = (other.Mark >= stamp ? other.Mark : stamp + other.Degree) + node.Weight;
                }
            }
        }
    }

    /// <summary>Drops what the new clique covers from a member's list, and bounds its degree outside that clique.</summary>
    /// <returns>The member's weight if it has no other neighbours, and so goes with the pivot; otherwise 0.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Update(int member, int pivot)
    {
        ref Node node = ref nodes[member];
        Span<int> list = lists.AsSpan(node.Start, node.Length);
        var (kept, cliques, degree, hash) = (0, 0, 0L, 0u);
        for (int i = 0; i < list.Length; i++)
        {
            ref Node other = ref nodes[list[i]];
            long outside = i < node.Cliques ? other.Mark - stamp : other.Weight;
            if (outside > 0)
            {
                (degree, hash) = (degree + outside, hash + (uint)list[i]);
                list[kept++] = list[i];
                cliques += i < node.Cliques ? 1 : 0;
            }
            else if (i < node.Cliques)
            {
                other.Mark = 0;
            }
        }

        if (kept == 0)
        {
            int weight = -node.Weight;
            remaining -= weight;
            Merge(member, pivot);
            return weight;
        }

        // The pivot, or a clique that it absorbed, has left a place free.
        list[kept] = list[cliques];
        list[cliques] = pivot;
        (node.Cliques, node.Length, node.Degree) = (cliques + 1, kept + 1, (int)Math.Min(node.Degree, degree));
        node.Previous = (int)(hash % (uint)firstOfHash.Length);
        (node.Next, firstOfHash[node.Previous]) = (firstOfHash[node.Previous], member);
        return 0;
    }

    /// <summary>Merges the nodes with equal lists among those whose hash is this member's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeTwins(int member)
    {
        if (nodes[member].Weight == 0)
        {
            return;
        }

        int first = firstOfHash[nodes[member].Previous];
        firstOfHash[nodes[member].Previous] = None;
        for (; first != None && nodes[first].Next != None; first = nodes[first].Next)
        {
            ref Node node = ref nodes[first];
            if (node.Weight == 0)
            {
                continue;
            }

            foreach (int index in lists.AsSpan(node.Start, node.Length))
            {
                nodes[index].Mark = stamp;
            }

            for (int other = node.Next; other != None; other = nodes[other].Next)
            {
                ref Node twin = ref nodes[other];
                bool isSame = twin.Weight != 0 && twin.Length == node.Length && twin.Cliques == node.Cliques;
                for (int i = 0; isSame && i < twin.Length; i++)
                {
                    isSame = nodes[lists[twin.Start + i]].Mark == stamp;
                }

                if (isSame)
                {
                    node.Weight += twin.Weight;
                    Merge(other, first);
                }
            }

            stamp++;
        }
    }

    private void Merge(int node, int into)
    {
        nodes[nodes[into].LastMerged].NextMerged = node;
        nodes[into].LastMerged = nodes[node].LastMerged;
        nodes[node].Weight = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int index)
    {
        ref Node node = ref nodes[index];
        (node.Previous, node.Next) = (None, firstOfDegree[node.Degree]);
        if (node.Next != None)
        {
            nodes[node.Next].Previous = index;
        }

        firstOfDegree[node.Degree] = index;
        leastDegree = Math.Min(leastDegree, node.Degree);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int index)
    {
        ref Node node = ref nodes[index];
        (node.Previous == None ? ref firstOfDegree[node.Degree] : ref nodes[node.Previous].Next) = node.Next;
        if (node.Next != None)
        {
            nodes[node.Next].Previous = node.Previous;
        }
    }

    /// <summary>A type that is still there, or the clique that a removed one left.</summary>
    private struct Node
    {
        // A type's list has its cliques first and then its other neighbours. A clique's list has its members.
        public int Start;
        public int Length;
        public int Cliques;

        // 0 once removed or merged, and negated while in the newest clique.
        public int Weight;

        // For a clique, the weight of its members.
        public int Degree;

        // Among the nodes of one degree. In the newest clique, the next of one hash, and that hash.
        public int Next;
        public int Previous;
        public int NextMerged;
        public int LastMerged;

        // 0 for a clique that another has absorbed.
        public long Mark;
    }
}
