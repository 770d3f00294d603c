using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Types that are removed together, in a dense matrix that also holds the later types that they reach.</summary>
/// <param name="IndexStart">Where its positions begin in the plan's indices. They ascend, and the pivots are first.</param>
/// <param name="Size">The number of positions.</param>
/// <param name="Pivots">How many are removed.</param>
/// <param name="Children">How many earlier fronts pass what is left of their matrices to this one.</param>
internal record struct Front(int IndexStart, int Size, int Pivots, int Children);

/// <summary>A transition, as seen from the earlier of its two positions, or from its source if it leaves a part.</summary>
/// <param name="Other">The position that it goes to, or the complement of the one that it comes from.</param>
/// <param name="Entry">Its index among the chain's entries.</param>
internal readonly record struct Link(int Other, int Entry);

/// <summary>
/// In which order to remove a chain's types, and which transitions that makes: the symbolic half of the multifrontal
/// method (Duff and Reid, 1983). It serves every chain with the same targets. A position is a place in that order.
/// </summary>
internal sealed class EliminationPlan
{
    /// <summary>With two doubles for each, some 2 GB.</summary>
    private const long MostEntries = 130_000_000;

    private readonly int[] chainStarts;
    private readonly int[] chainTargets;
    private readonly int[] linkStarts;
    private Link[] links = [];
    private int[] indices;

    private EliminationPlan(StateRows chain, StrongParts parts)
    {
        (chainStarts, chainTargets, Parts) = (chain.Starts, chain.Targets, parts);
        (TypeAt, linkStarts, indices) = (new int[chain.Count], new int[chain.Count + 2], new int[3 * chain.Count]);
        Fronts = new Front[chain.Count];
    }

    public StrongParts Parts { get; }

    public int[] TypeAt { get; }

    /// <summary>In the order of their pivots. The last of each part has no positions but its pivots.</summary>
    public Front[] Fronts { get; }

    public int FrontCount { get; private set; }

    public int LargestFront { get; private set; }

    /// <summary>The transitions from removed types to later ones, with those that elimination makes.</summary>
    public long Entries { get; private set; }

    /// <summary>The multiplications in one elimination.</summary>
    public double Work { get; private set; }

    /// <summary>Null if elimination would take more than <paramref name="mostWork"/>, or too much memory.</summary>
    public static EliminationPlan? For(StateRows chain, StrongParts parts, double mostWork, SearchLimits limits)
    {
        var graph = new Neighbours(chain, parts);
        if (MinimumDegree.Order(graph, mostWork, limits) is not { } order)
        {
            return null;
        }

        var plan = new EliminationPlan(chain, parts);
        int[] positionOf = plan.PlaceInPostorder(graph, order);
        limits.ThrowIfStopped();
        plan.FindLinks(chain, positionOf);
        return plan.FindFronts(mostWork, limits) ? plan : null;
    }

    public bool Fits(StateRows chain) =>
        chain.Starts.AsSpan().SequenceEqual(chainStarts) && chain.Targets.AsSpan().SequenceEqual(chainTargets);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> PositionsOf(Front front) => indices.AsSpan(front.IndexStart, front.Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Link> LinksAt(int position) =>
        links.AsSpan(linkStarts[position], linkStarts[position + 1] - linkStarts[position]);

    /// <summary>The parent of a type is the first later one that it reaches when it is removed (Liu, 1986).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] EliminationTree(Neighbours graph, List<int> order)
    {
        // An ancestor is stored plus 1, so that 0 marks a type whose turn has not come. A root is its own parent.
        int[] parent = new int[graph.Count],
            ancestor = new int[graph.Count];
        foreach (int type in order)
        {
            (parent[type], ancestor[type]) = (type, type + 1);
            foreach (int neighbour in graph.Of(type))
            {
                for (int node = neighbour, next; ancestor[node] != 0 && ancestor[node] != type + 1; node = next)
                {
                    (next, ancestor[node]) = (ancestor[node] - 1, type + 1);
                    parent[node] = next == node ? type : parent[node];
                }
            }
        }

        return parent;
    }

    /// <summary>Puts the parts in order, and each subtree in one run, which changes no transition that is made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] PlaceInPostorder(Neighbours graph, List<int> order)
    {
        int[] parent = EliminationTree(graph, order),
            positionOf = new int[graph.Count],
            room = new int[graph.Count];
        foreach (int type in order)
        {
            room[type]++;
            room[parent[type]] += parent[type] == type ? 0 : room[type];
        }

        // A type's room is the size of its subtree until it is placed, and then the last position free below it.
        for (int i = order.Count - 1; i >= 0; i--)
        {
            int type = order[i],
                position = parent[type] == type ? Parts.StartOf(Parts.PartOf[type] + 1) - 1 : room[parent[type]];
            room[parent[type]] -= room[type];
            (positionOf[type], TypeAt[position], room[type]) = (position, type, position - 1);
        }

        return positionOf;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLinks(StateRows chain, int[] positionOf)
    {
        links = new Link[chain.Targets.Length];
        for (int pass = 0; pass < 2; pass++)
        {
            for (int type = 0; type < chain.Count; type++)
            {
                int from = positionOf[type],
                    partStart = Parts.StartOf(Parts.PartOf[type]);
                for (int entry = chainStarts[type]; entry < chainStarts[type + 1]; entry++)
                {
                    int to = positionOf[chainTargets[entry]];
                    var (owner, other) = to < from && to >= partStart ? (to, ~from) : (from, to);
                    if (to != from && pass == 0)
                    {
                        linkStarts[owner + 2]++;
                    }
                    else if (to != from)
                    {
                        links[linkStarts[owner + 1]++] = new Link(other, entry);
                    }
                }
            }

            RunningTotals.Accumulate(pass == 0 ? linkStarts : []);
        }
    }

    /// <summary>A position joins the front of the one before it if that adds few zeros, and else starts a front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindFronts(double mostWork, SearchLimits limits)
    {
        var waiting = new Stack<Front>();
        int[] marks = new int[TypeAt.Length];
        int used = 0,
            stamp = 0;
        for (int position = 0; position < TypeAt.Length; position++)
        {
            Front last = position > 0 ? Fronts[FrontCount - 1] : default;
            bool followsChild = FirstLeft(last) == position;
            if (!followsChild && last.Size > last.Pivots)
            {
                waiting.Push(last);
            }

            int added = used,
                children = 0;
            stamp += followsChild ? 0 : 1;
            Add(position);
            foreach (Link link in LinksAt(position))
            {
                Add(Math.Max(position, link.Other < 0 ? ~link.Other : link.Other));
            }

            for (; waiting.TryPeek(out Front child) && FirstLeft(child) == position; waiting.Pop(), children++)
            {
                for (int i = child.Pivots; i < child.Size; i++)
                {
                    Add(indices[child.IndexStart + i]);
                }
            }

            Front front;
            if (followsChild && 4L * (used - added) * last.Pivots <= last.Size)
            {
                front = new(last.IndexStart, used - last.IndexStart, last.Pivots + 1, last.Children + children);
                FrontCount--;
            }
            else
            {
                for (int i = last.Pivots; followsChild && i < last.Size; i++)
                {
                    Append(indices[last.IndexStart + i]);
                }

                front = new(added, used - added, 1, children + (followsChild ? 1 : 0));
            }

            if (used > added && front.Size > 1)
            {
                indices.AsSpan(front.IndexStart, front.Size).Sort();
            }

            Fronts[FrontCount++] = front;
            if (position % 1024 == 1023)
            {
                limits.ThrowIfStopped();
                if (used > MostEntries)
                {
                    return false;
                }
            }
        }

        foreach (var (_, size, pivots, _) in Fronts.AsSpan(0, FrontCount))
        {
            double mean = size - ((pivots + 1) / 2.0);
            LargestFront = Math.Max(LargestFront, size);
            Entries += (long)(pivots * mean);
            Work += pivots * ((mean * mean) + (pivots * (double)pivots / 12));
        }

        return Work <= mostWork && Entries + ((long)LargestFront * LargestFront) <= MostEntries;

        void Add(int position)
        {
            if (marks[position] != stamp)
            {
                marks[position] = stamp;
                Append(position);
            }
        }

        void Append(int position)
        {
            if (used == indices.Length)
            {
                Array.Resize(ref indices, 2 * used);
            }

            indices[used++] = position;
        }
    }

    private int FirstLeft(Front front) => front.Size > front.Pivots ? indices[front.IndexStart + front.Pivots] : -1;
}
