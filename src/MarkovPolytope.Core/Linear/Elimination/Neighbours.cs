using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// The graph that elimination works on. Its nodes are the types that share their strongly connected part with others,
/// and two nodes of one part are neighbours if either moves to the other.
/// </summary>
internal sealed class Neighbours
{
    public const int None = -1;

    private readonly int[] outEntries;
    private readonly int[] inEntries;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Neighbours(StateRows chain, StrongParts parts, SearchLimits limits)
    {
        (TypeOf, NodeOf) = FindNodes(parts);
        int[] partOf = parts.PartOf,
            starts = Starts = new int[Count + 2];
        for (int node = 0; node < Count; node++)
        {
            limits.CheckNowAndThen(node);
            int type = TypeOf[node];
            foreach (int target in chain.TargetsOf(type))
            {
                if (target != type && partOf[target] == partOf[type])
                {
                    starts[node + 2]++;
                    starts[NodeOf[target] + 2]++;
                }
            }
        }

        RunningTotals.Accumulate(starts);
        int[] nodes = Nodes = GC.AllocateUninitializedArray<int>(starts[^1]);
        outEntries = GC.AllocateUninitializedArray<int>(nodes.Length);
        inEntries = GC.AllocateUninitializedArray<int>(nodes.Length);
        for (int node = 0; node < Count; node++)
        {
            limits.CheckNowAndThen(node);
            int type = TypeOf[node];
            for (int entry = chain.Starts[type]; entry < chain.Starts[type + 1]; entry++)
            {
                int target = chain.Targets[entry];
                if (target != type && partOf[target] == partOf[type])
                {
                    int forward = starts[node + 1]++,
                        backward = starts[NodeOf[target] + 1]++;
                    (nodes[forward], outEntries[forward], inEntries[forward]) = (NodeOf[target], entry, None);
                    (nodes[backward], outEntries[backward], inEntries[backward]) = (node, None, entry);
                }
            }
        }

        MergeRepeats(limits);
    }

    public int Count => TypeOf.Length;

    public int[] TypeOf { get; }

    /// <summary>Meaningless for a type that is a part by itself.</summary>
    public int[] NodeOf { get; }

    /// <summary>The neighbours of node k are in the slots Starts[k] to Starts[k + 1] − 1 of <see cref="Nodes"/>.</summary>
    public int[] Starts { get; }

    public int[] Nodes { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Of(int node) => Nodes.AsSpan(Starts[node], Starts[node + 1] - Starts[node]);

    /// <summary>The chain's entries for the moves to and from the neighbour in a slot; <see cref="None"/> if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Out, int In) EntriesAt(int slot) => (outEntries[slot], inEntries[slot]);

    public bool HasSameShape(Neighbours other) =>
        Starts.AsSpan(0, Count + 1).SequenceEqual(other.Starts.AsSpan(0, other.Count + 1))
        && Nodes.AsSpan(0, Starts[Count]).SequenceEqual(other.Nodes.AsSpan(0, Starts[Count]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] TypeOf, int[] NodeOf) FindNodes(StrongParts parts)
    {
        int[] typeOf = new int[parts.SharingTypes],
            nodeOf = GC.AllocateUninitializedArray<int>(parts.PartOf.Length);
        for (int type = 0, node = 0; node < typeOf.Length; type++)
        {
            if (parts.Members(parts.PartOf[type]).Length > 1)
            {
                typeOf[nodeOf[type] = node++] = type;
            }
        }

        return (typeOf, nodeOf);
    }

    /// <summary>Two nodes that move to each other were entered twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeRepeats(SearchLimits limits)
    {
        int[] endOfLastSlot = new int[Count];
        for (int node = 0, read = 0, kept = 0; node < Count; Starts[++node] = kept)
        {
            limits.CheckNowAndThen(node);
            for (; read < Starts[node + 1]; read++)
            {
                int slot = endOfLastSlot[Nodes[read]] - 1;
                if (slot >= Starts[node])
                {
                    outEntries[slot] = Math.Max(outEntries[slot], outEntries[read]);
                    inEntries[slot] = Math.Max(inEntries[slot], inEntries[read]);
                }
                else
                {
                    (Nodes[kept], outEntries[kept], inEntries[kept]) = (Nodes[read], outEntries[read], inEntries[read]);
                    endOfLastSlot[Nodes[read]] = ++kept;
                }
            }
        }
    }
}
