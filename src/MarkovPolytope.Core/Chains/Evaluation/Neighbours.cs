using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>For each type, the other types of its strongly connected part that it moves to or from.</summary>
internal sealed class Neighbours
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Neighbours(StateRows chain, StrongParts parts)
    {
        int[] partOf = parts.PartOf,
            starts = new int[chain.Count + 2];
        for (int type = 0; type < chain.Count; type++)
        {
            foreach (int target in chain.TargetsOf(type))
            {
                if (target != type && partOf[target] == partOf[type])
                {
                    starts[type + 2]++;
                    starts[target + 2]++;
                }
            }
        }

        RunningTotals.Accumulate(starts);
        int[] types = new int[starts[^1]];
        for (int type = 0; type < chain.Count; type++)
        {
            foreach (int target in chain.TargetsOf(type))
            {
                if (target != type && partOf[target] == partOf[type])
                {
                    types[starts[type + 1]++] = target;
                    types[starts[target + 1]++] = type;
                }
            }
        }

        // Two types that move to each other were entered twice.
        int[] lastSeenBy = new int[chain.Count];
        for (int type = 0, read = 0, kept = 0; type < chain.Count; starts[++type] = kept)
        {
            for (; read < starts[type + 1]; read++)
            {
                if (lastSeenBy[types[read]] != type + 1)
                {
                    lastSeenBy[types[read]] = type + 1;
                    types[kept++] = types[read];
                }
            }
        }

        (Count, Starts, Types) = (chain.Count, starts, types);
    }

    public int Count { get; }

    /// <summary>The neighbours of type k are at Starts[k] to Starts[k + 1] − 1 in <see cref="Types"/>.</summary>
    public int[] Starts { get; }

    public int[] Types { get; }

    public ReadOnlySpan<int> Of(int type) => Types.AsSpan(Starts[type], Starts[type + 1] - Starts[type]);
}
