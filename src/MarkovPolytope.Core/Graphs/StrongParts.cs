using System.Buffers;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// The strongly connected parts of a chain, by Tarjan's algorithm. They are numbered so that a chain moves only
/// within a part or to an earlier one. A part that it never leaves is closed: a recurrent class.
/// </summary>
internal sealed class StrongParts
{
    private readonly int[] starts;

    /// <param name="rows">A type leads wherever any of its rows does.</param>
    /// <param name="limits">What may interrupt the search.</param>
    public StrongParts(StateRows rows, SearchLimits? limits = null)
        : this(
            rows.IsChain ? rows.Starts : Array.ConvertAll(rows.FirstRows, row => rows.Starts[row]),
            rows.Targets,
            limits
        ) { }

    /// <summary>The parts of any graph in which node k has the edges edgeStarts[k] to edgeStarts[k + 1] − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StrongParts(int[] edgeStarts, int[] targets, SearchLimits? limits = null)
    {
        int count = edgeStarts.Length - 1;
        (PartOf, Types, starts) = (new int[count], new int[count], new int[count + 1]);

        // 0 before a type is met, then the earliest open type that it reaches, and the greatest int once it is in a part.
        int[] lowest = ArrayPool<int>.Shared.Rent(count),
            open = ArrayPool<int>.Shared.Rent(count);
        var path = ArrayPool<(int Type, int Edge, int Number)>.Shared.Rent(count);
        Array.Clear(lowest, 0, count);
        int openCount = 0,
            placed = 0;
        for (int root = 0; root < count; root++)
        {
            for (int depth = 0, entering = lowest[root] == 0 ? root : -1; entering >= 0 || depth > 0; )
            {
                if (entering >= 0)
                {
                    limits?.CheckNowAndThen(entering);
                    open[openCount++] = entering;
                    path[depth++] = (entering, edgeStarts[entering], lowest[entering] = openCount);
                }

                // An edge is looked at again once its target has been visited.
                var (type, edge, number) = path[depth - 1];
                int end = edgeStarts[type + 1],
                    low = lowest[type];
                for (; edge < end && lowest[targets[edge]] != 0; edge++)
                {
                    low = Math.Min(low, lowest[targets[edge]]);
                }

                (lowest[type], path[depth - 1].Edge, entering) = (low, edge, edge < end ? targets[edge] : -1);
                depth -= entering < 0 ? 1 : 0;
                if (entering < 0 && low == number)
                {
                    while (openCount >= number)
                    {
                        int member = Types[placed++] = open[--openCount];
                        (PartOf[member], lowest[member]) = (Count, int.MaxValue);
                    }

                    SharingTypes += placed - starts[Count] > 1 ? placed - starts[Count] : 0;
                    starts[++Count] = placed;
                }
            }
        }

        ArrayPool<int>.Shared.Return(lowest);
        ArrayPool<int>.Shared.Return(open);
        ArrayPool<(int, int, int)>.Shared.Return(path);
    }

    public int Count { get; }

    public int[] PartOf { get; }

    /// <summary>The types, part by part.</summary>
    public int[] Types { get; }

    /// <summary>How many types are in parts of more than one.</summary>
    public int SharingTypes { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Members(int part) => Types.AsSpan(starts[part], starts[part + 1] - starts[part]);

    /// <summary>The least type of each closed part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] ClosedParts(StateRows chain)
    {
        if (Count == 1)
        {
            return [0];
        }

        var isPassed = new bool[Count];
        for (int type = 0; type < PartOf.Length; type++)
        {
            foreach (int target in chain.TargetsOf(type))
            {
                isPassed[PartOf[type]] |= PartOf[target] != PartOf[type];
            }
        }

        var least = new List<int>();
        for (int type = 0; type < PartOf.Length; type++)
        {
            if (!isPassed[PartOf[type]])
            {
                least.Add(type);
                isPassed[PartOf[type]] = true;
            }
        }

        return [.. least];
    }
}
