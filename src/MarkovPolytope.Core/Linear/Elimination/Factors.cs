using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// The numeric half of the multifrontal method: removes a plan's nodes front by front, and then solves within one
/// strongly connected part at a time. One instance serves chain after chain, and keeps its memory between them.
/// </summary>
internal sealed class Factors<T>
    where T : struct, IComparable<T>
{
    private readonly Stack<Front> waiting = new();
    private EliminationPlan plan = null!;
    private SearchLimits limits = null!;

    // For each position, and each later one in its front: the share of its exits that go there, and the flow back.
    private T[] outflows = [];
    private T[] inflows = [];
    private T[] leaving = [];

    private T[] matrix = [];
    private T[] leftovers = [];
    private int[] placeInFront = [];
    private (int Place, int Length)[] runs = [];
    private int leftoverCount;
    private int sinceCheck;

    /// <param name="order">The plan for the chain's graph.</param>
    /// <param name="probabilities">The chain's entries.</param>
    /// <param name="leaks">For each position, the rate at which its part is left from there.</param>
    /// <param name="stop">The limits of this elimination, and of the solves that use it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(EliminationPlan order, T[] probabilities, T[] leaks, SearchLimits stop)
    {
        (plan, limits, leftoverCount) = (order, stop, 0);
        waiting.Clear();
        Buffers.Reserve(ref outflows, plan.Entries);
        Buffers.Reserve(ref inflows, plan.Entries);
        Buffers.Reserve(ref leaving, plan.Graph.Count);
        Buffers.Reserve(ref placeInFront, plan.Graph.Count);
        Buffers.Reserve(ref runs, plan.LargestFront + 1);
        Buffers.Reserve(ref matrix, plan.LargestFront * (plan.LargestFront + 1L));
        foreach (ref readonly Front front in plan.Fronts)
        {
            AssemblePivots(front, probabilities, leaks);
            for (int child = 0; child < front.Children; child++)
            {
                AddLeftovers(waiting.Pop(), front.Size + 1);
            }

            FrontMatrix.Eliminate(matrix, front.Size, front.Pivots, limits);
            Store(front);
            CheckLimits(front);
        }

        Debug.Assert(waiting.Count == 0 && leftoverCount == 0, "Every front's leftovers reach its parent.");
    }

    /// <summary>Replaces the costs at the positions of one part by their totals until the part is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TotalCosts(ReadOnlySpan<Front> fronts, T[] totals)
    {
        foreach (ref readonly Front front in fronts)
        {
            ReadOnlySpan<int> positions = plan.PositionsOf(front);
            for (int pivot = 0, entry = front.EntryStart; pivot < front.Pivots; entry += front.Size - ++pivot)
            {
                int at = positions[pivot];
                Scatter(totals[at] /= leaving[at], inflows, entry, positions[(pivot + 1)..], totals);
            }

            CheckLimits(front);
        }

        for (int index = fronts.Length - 1; index >= 0; CheckLimits(fronts[index--]))
        {
            ref readonly Front front = ref fronts[index];
            ReadOnlySpan<int> positions = plan.PositionsOf(front);
            for (int pivot = front.Pivots - 1, entry = front.EntryStart + (int)front.Entries; pivot >= 0; pivot--)
            {
                entry -= front.Size - pivot - 1;
                totals[positions[pivot]] += Gather(outflows, entry, positions[(pivot + 1)..], totals);
            }
        }
    }

    /// <summary>Replaces the mass that enters the positions of one part by the visits until the part is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CountVisits(ReadOnlySpan<Front> fronts, T[] visits)
    {
        foreach (ref readonly Front front in fronts)
        {
            ReadOnlySpan<int> positions = plan.PositionsOf(front);
            for (int pivot = 0, entry = front.EntryStart; pivot < front.Pivots; entry += front.Size - ++pivot)
            {
                Scatter(visits[positions[pivot]], outflows, entry, positions[(pivot + 1)..], visits);
            }

            CheckLimits(front);
        }

        for (int index = fronts.Length - 1; index >= 0; CheckLimits(fronts[index--]))
        {
            ref readonly Front front = ref fronts[index];
            ReadOnlySpan<int> positions = plan.PositionsOf(front);
            for (int pivot = front.Pivots - 1, entry = front.EntryStart + (int)front.Entries; pivot >= 0; pivot--)
            {
                int at = positions[pivot];
                entry -= front.Size - pivot - 1;
                visits[at] = (visits[at] + Gather(inflows, entry, positions[(pivot + 1)..], visits)) / leaving[at];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(T amount, T[] shares, int from, ReadOnlySpan<int> positions, T[] values)
    {
        if (!Scalar.IsZero(amount))
        {
            ReadOnlySpan<T> row = shares.AsSpan(from, positions.Length);
            for (int i = 0; i < positions.Length; i++)
            {
                values[positions[i]] += amount * row[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Gather(T[] shares, int from, ReadOnlySpan<int> positions, T[] values)
    {
        ReadOnlySpan<T> row = shares.AsSpan(from, positions.Length);
        T sum = default;
        for (int i = 0; i < positions.Length; i++)
        {
            sum += row[i] * values[positions[i]];
        }

        return sum;
    }

    /// <summary>Starts a front's matrix with its pivots' leaks, and their moves to and from later nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AssemblePivots(in Front front, T[] probabilities, T[] leaks)
    {
        ReadOnlySpan<int> positions = plan.PositionsOf(front);
        var (graph, width) = (plan.Graph, front.Size + 1);
        Span<T> cells = matrix.AsSpan(0, front.Size * width);
        cells.Clear();
        for (int i = 0; i < positions.Length; i++)
        {
            placeInFront[positions[i]] = i;
        }

        for (int pivot = 0; pivot < front.Pivots; pivot++)
        {
            int node = plan.NodeAt[positions[pivot]];
            cells[(pivot * width) + front.Size] = leaks[positions[pivot]];
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
            {
                int other = plan.PositionOf[graph.Nodes[slot]];
                if (other > positions[pivot])
                {
                    var (outEntry, inEntry) = graph.EntriesAt(slot);
                    cells[(pivot * width) + placeInFront[other]] = outEntry < 0 ? default : probabilities[outEntry];
                    cells[(placeInFront[other] * width) + pivot] = inEntry < 0 ? default : probabilities[inEntry];
                }
            }
        }
    }

    /// <summary>Adds what is left of a child's matrix, which is on top of the leftovers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLeftovers(Front child, int width)
    {
        ReadOnlySpan<int> left = plan.PositionsOf(child)[child.Pivots..];
        int runCount = 0;
        for (int i = 0; i <= left.Length; i++)
        {
            // The places come in runs, within which whole vectors can be added.
            int place = i < left.Length ? placeInFront[left[i]] : width - 1;
            if (runCount > 0 && runs[runCount - 1].Place + runs[runCount - 1].Length == place)
            {
                runs[runCount - 1].Length++;
            }
            else
            {
                runs[runCount++] = (place, 1);
            }
        }

        leftoverCount -= left.Length * (left.Length + 1);
        for (int i = 0, from = leftoverCount; i < left.Length; i++)
        {
            int row = placeInFront[left[i]] * width;
            foreach (var (place, length) in runs.AsSpan(0, runCount))
            {
                Vectors.Add(matrix.AsSpan(row + place, length), leftovers.AsSpan(from, length));
                from += length;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(in Front front)
    {
        var (cells, outward, inward, width, left) = (
            matrix,
            outflows,
            inflows,
            front.Size + 1,
            front.Size - front.Pivots
        );
        for (int pivot = 0, entry = front.EntryStart; pivot < front.Pivots; pivot++)
        {
            leaving[plan.PositionsOf(front)[pivot]] = cells[(pivot * width) + pivot];
            for (int later = pivot + 1; later < width - 1; later++, entry++)
            {
                (outward[entry], inward[entry]) = (cells[(pivot * width) + later], cells[(later * width) + pivot]);
            }
        }

        if (left > 0)
        {
            if (leftoverCount + (left * (left + 1)) > leftovers.Length)
            {
                Array.Resize(ref leftovers, (int)(1.5 * (leftoverCount + (left * (left + 1)))));
            }

            for (int row = front.Pivots; row < front.Size; row++, leftoverCount += left + 1)
            {
                cells.AsSpan((row * width) + front.Pivots, left + 1).CopyTo(leftovers.AsSpan(leftoverCount));
            }

            waiting.Push(front);
        }
    }

    /// <summary>Wider numbers are slow enough for the limits to be checked at every front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckLimits(in Front front)
    {
        const int SizesBetweenChecks = 8_192;
        if (!Scalar.IsDouble<T>() || (sinceCheck += front.Size) > SizesBetweenChecks)
        {
            sinceCheck = 0;
            limits.ThrowIfStopped();
        }
    }
}
