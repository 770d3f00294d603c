using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Nodes that are removed together, in a dense matrix that also holds the later nodes that they reach.</summary>
/// <param name="IndexStart">Where its positions begin in the plan's indices. They ascend, and the pivots are first.</param>
/// <param name="Size">The number of positions.</param>
/// <param name="Pivots">How many are removed.</param>
/// <param name="Children">How many earlier fronts pass what is left of their matrices to this one.</param>
/// <param name="EntryStart">Where its entries begin: for each pivot, one for each later position.</param>
internal readonly record struct Front(int IndexStart, int Size, int Pivots, int Children, int EntryStart)
{
    public long Entries => Pivots * ((2L * Size) - Pivots - 1) / 2;

    /// <summary>Whether it is the last of its strongly connected part.</summary>
    public bool IsRoot => Size == Pivots;

    /// <summary>In doubles the limits are checked now and then. Wider numbers are slow enough for a check at every front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckLimits<T>(SearchLimits limits, ref int sinceCheck)
        where T : struct, IComparable<T>
    {
        const int SizesBetweenChecks = 8_192;
        if (!Scalar.IsDouble<T>() || (sinceCheck += Size) > SizesBetweenChecks)
        {
            sinceCheck = 0;
            limits.ThrowIfStopped();
        }
    }
}

/// <summary>
/// In which order to remove a graph's nodes, and which transitions that makes: the symbolic half of the multifrontal
/// method (Duff and Reid, 1983). A position is a place in that order, in which each part's nodes come together.
/// </summary>
internal sealed class EliminationPlan
{
    /// <summary>With two doubles for each, some 2 GB.</summary>
    private const long MostEntries = 130_000_000;

    private readonly Front[] fronts;
    private readonly int[] frontAt;
    private int[] indices;
    private int frontCount;
    private int indexCount;

    private EliminationPlan(Neighbours graph)
    {
        (Graph, NodeAt, PositionOf, frontAt) = (
            graph,
            new int[graph.Count],
            new int[graph.Count],
            new int[graph.Count]
        );
        (fronts, indices) = (new Front[graph.Count], GC.AllocateUninitializedArray<int>(4 * graph.Count));
    }

    /// <summary>The graph of the chain in hand. The plan serves every graph of the same shape.</summary>
    public Neighbours Graph { get; private set; }

    public int[] NodeAt { get; }

    public int[] PositionOf { get; }

    /// <summary>In the order of their pivots.</summary>
    public ReadOnlySpan<Front> Fronts => fronts.AsSpan(0, frontCount);

    public int LargestFront { get; private set; }

    /// <summary>The transitions from removed nodes to later ones, with those that elimination makes.</summary>
    public long Entries { get; private set; }

    /// <summary>The multiplications in one elimination.</summary>
    public double Work { get; private set; }

    /// <summary>Null if elimination would take more than <paramref name="mostWork"/>, or too much memory.</summary>
    public static EliminationPlan? For(Neighbours graph, double mostWork, SearchLimits limits)
    {
        if (MinimumDegree.Order(graph, mostWork, limits) is not { } order)
        {
            return null;
        }

        var plan = new EliminationPlan(graph);
        plan.PlaceInPostorder(order);
        return plan.FindFronts(limits) && plan.Measure() && plan.Work <= mostWork ? plan : null;
    }

    /// <summary>Takes over another chain's graph, if it has the same shape.</summary>
    public bool TryAdopt(Neighbours graph)
    {
        Graph = graph.HasSameShape(Graph) ? graph : Graph;
        return Graph == graph;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> PositionsOf(in Front front) => indices.AsSpan(front.IndexStart, front.Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TypeAt(int position) => Graph.TypeOf[NodeAt[position]];

    /// <summary>The first position of a part of several types.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int StartOf(ReadOnlySpan<int> members)
    {
        int start = int.MaxValue;
        foreach (int type in members)
        {
            start = Math.Min(start, PositionOf[Graph.NodeOf[type]]);
        }

        return start;
    }

    /// <summary>The fronts whose pivots are a run of positions.</summary>
    public ReadOnlySpan<Front> FrontsOf(int start, int count) =>
        fronts.AsSpan(frontAt[start]..(frontAt[start + count - 1] + 1));

    /// <summary>The parent of a node is the first later one that it reaches when it is removed (Liu, 1986).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] EliminationTree(List<int> order)
    {
        // An ancestor is stored plus 1, so that 0 marks a node whose turn has not come. A root is its own parent.
        int[] parent = new int[Graph.Count],
            ancestor = new int[Graph.Count];
        foreach (int removed in order)
        {
            (parent[removed], ancestor[removed]) = (removed, removed + 1);
            foreach (int neighbour in Graph.Of(removed))
            {
                for (int node = neighbour, next; ancestor[node] != 0 && ancestor[node] != removed + 1; node = next)
                {
                    (next, ancestor[node]) = (ancestor[node] - 1, removed + 1);
                    parent[node] = next == node ? removed : parent[node];
                }
            }
        }

        return parent;
    }

    /// <summary>Puts each subtree in one run, which changes no transition that is made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceInPostorder(List<int> order)
    {
        int[] parent = EliminationTree(order),
            room = new int[Graph.Count];
        foreach (int node in order)
        {
            room[node]++;
            room[parent[node]] += parent[node] == node ? 0 : room[node];
        }

        // A node's room is the size of its subtree until it is placed, and then the last position free below it.
        int lastFree = order.Count - 1;
        for (int i = order.Count - 1; i >= 0; i--)
        {
            int node = order[i];
            ref int free = ref parent[node] == node ? ref lastFree : ref room[parent[node]];
            int position = free;
            free -= room[node];
            (PositionOf[node], NodeAt[position], room[node]) = (position, node, position - 1);
        }
    }

    /// <summary>A position joins the front of the one before it if that adds few zeros, and else starts a front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindFronts(SearchLimits limits)
    {
        // A position is marked with the stamp once it is in the newest front.
        var waiting = new Stack<Front>();
        int[] marks = new int[NodeAt.Length];
        for (int position = 0, stamp = 0; position < NodeAt.Length && indexCount <= MostEntries; position++)
        {
            Front last = position > 0 ? fronts[frontCount - 1] : default;
            bool followsChild = ParentOf(last) == position;
            if (!followsChild && !last.IsRoot)
            {
                waiting.Push(last);
            }

            var (added, children) = (indexCount, 0);
            stamp += followsChild ? 0 : 1;
            AddOnce(position, marks, stamp);
            foreach (int neighbour in Graph.Of(NodeAt[position]))
            {
                AddOnce(Math.Max(position, PositionOf[neighbour]), marks, stamp);
            }

            for (; waiting.Count > 0 && ParentOf(waiting.Peek()) == position; children++)
            {
                Front child = waiting.Pop();
                foreach (int left in PositionsOf(child)[child.Pivots..])
                {
                    AddOnce(left, marks, stamp);
                }
            }

            if (followsChild && 4L * (indexCount - added) * last.Pivots <= last.Size + 8)
            {
                fronts[frontCount - 1] = new(
                    last.IndexStart,
                    indexCount - last.IndexStart,
                    last.Pivots + 1,
                    last.Children + children,
                    0
                );
            }
            else
            {
                foreach (int left in followsChild ? PositionsOf(last)[last.Pivots..] : [])
                {
                    Add(left);
                }

                fronts[frontCount++] = new(added, indexCount - added, 1, children + (followsChild ? 1 : 0), 0);
            }

            frontAt[position] = frontCount - 1;
            Sort(indices.AsSpan(indexCount > added ? fronts[frontCount - 1].IndexStart..indexCount : ..0));
            if (position % 1024 == 0)
            {
                limits.ThrowIfStopped();
            }
        }

        return indexCount <= MostEntries;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sort(Span<int> positions)
    {
        for (int i = 1; i < positions.Length; i++)
        {
            if (positions[i] < positions[i - 1])
            {
                positions.Sort();
            }
        }
    }

    /// <summary>Gives the fronts their entries, and says whether they fit in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Measure()
    {
        foreach (ref Front front in fronts.AsSpan(0, frontCount))
        {
            double mean = front.Size - ((front.Pivots + 1) / 2.0);
            front = front with { EntryStart = (int)Entries };
            Entries += front.Entries;
            Work += front.Pivots * ((mean * mean) + (front.Pivots * (double)front.Pivots / 12));
            LargestFront = Math.Max(LargestFront, front.Size);
        }

        return Entries + ((long)LargestFront * LargestFront) <= MostEntries;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddOnce(int position, int[] marks, int stamp)
    {
        if (marks[position] != stamp)
        {
            marks[position] = stamp;
            Add(position);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int position)
    {
        if (indexCount == indices.Length)
        {
            Array.Resize(ref indices, 2 * indexCount);
        }

        indices[indexCount++] = position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ParentOf(in Front front) => front.IsRoot ? -1 : indices[front.IndexStart + front.Pivots];
}
