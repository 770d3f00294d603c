using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>One thread's memory for eliminating fronts: the matrix in hand, and what is left of those that wait for their parents.</summary>
internal sealed class FrontWorkspace<T>
    where T : struct, IComparable<T>
{
    private readonly List<(Front Front, FrontWorkspace<T> Owner, int Start)> waiting = [];
    private Job job = null!;
    private T[] matrix = [];
    private T[] leftovers = [];
    private int[] placeInFront = [];
    private (int Place, int Length)[] runs = [];
    private int leftoverCount;
    private int sinceCheck;

    public void Begin(Job next)
    {
        (job, leftoverCount) = (next, 0);
        waiting.Clear();
    }

    /// <summary>Takes over one of the fronts that wait in another workspace.</summary>
    public void TakeLeftovers(FrontWorkspace<T> other, int index) => waiting.Add(other.waiting[index]);

    /// <summary>The children of each front must come before it, or be waiting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate(ReadOnlySpan<Front> fronts)
    {
        foreach (ref readonly Front front in fronts)
        {
            if (runs.Length <= front.Size || placeInFront.Length < job.Plan.Graph.Count)
            {
                int size = Math.Min(job.Plan.LargestFront, 2 * front.Size);
                Buffers.Reserve(ref placeInFront, job.Plan.Graph.Count);
                (runs, matrix) = (new (int, int)[size + 1], new T[size * (size + 1L)]);
            }

            AssemblePivots(front);
            for (int child = 0; child < front.Children; child++)
            {
                AddLeftovers(front.Size + 1);
            }

            FrontMatrix.Eliminate(matrix, front.Size, front.Pivots, job.Limits);
            Store(front);
            front.CheckLimits<T>(job.Limits, ref sinceCheck);
        }
    }

    /// <summary>Starts a front's matrix with its pivots' leaks, and their moves to and from later nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AssemblePivots(in Front front)
    {
        var (plan, probabilities, leaks) = (job.Plan, job.Probabilities, job.Leaks);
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

    /// <summary>Adds what is left of the matrix of the child that waits last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLeftovers(int width)
    {
        var (child, owner, from) = waiting[^1];
        waiting.RemoveAt(waiting.Count - 1);
        leftoverCount = owner == this ? from : leftoverCount;
        ReadOnlySpan<int> left = job.Plan.PositionsOf(child)[child.Pivots..];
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

        for (int i = 0; i < left.Length; i++)
        {
            int row = placeInFront[left[i]] * width;
            foreach (var (place, length) in runs.AsSpan(0, runCount))
            {
                Vectors.Add(matrix.AsSpan(row + place, length), owner.leftovers.AsSpan(from, length));
                from += length;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(in Front front)
    {
        var (cells, outward, inward, width, left) = (
            matrix,
            job.Outflows,
            job.Inflows,
            front.Size + 1,
            front.Size - front.Pivots
        );
        for (int pivot = 0, entry = front.EntryStart; pivot < front.Pivots; pivot++)
        {
            job.Leaving[job.Plan.PositionsOf(front)[pivot]] = cells[(pivot * width) + pivot];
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

            waiting.Add((front, this, leftoverCount));
            for (int row = front.Pivots; row < front.Size; row++, leftoverCount += left + 1)
            {
                cells.AsSpan((row * width) + front.Pivots, left + 1).CopyTo(leftovers.AsSpan(leftoverCount));
            }
        }
    }

    /// <summary>What one elimination reads, and the factors that it writes.</summary>
    internal sealed record Job(
        EliminationPlan Plan,
        T[] Probabilities,
        T[] Leaks,
        T[] Outflows,
        T[] Inflows,
        T[] Leaving,
        SearchLimits Limits
    );
}
