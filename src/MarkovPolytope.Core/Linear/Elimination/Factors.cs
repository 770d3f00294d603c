using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// The numeric half of the multifrontal method: removes a plan's nodes front by front, and then solves within one
/// strongly connected part at a time. One instance serves chain after chain, and keeps its memory between them.
/// </summary>
internal sealed class Factors<T>
    where T : struct, IComparable<T>
{
    // One for each slice of the small subtrees, and a last one for the fronts above them.
    private readonly FrontWorkspace<T>[] workspaces =
    [
        .. Enumerable.Range(0, Slices.Most + 1).Select(_ => new FrontWorkspace<T>()),
    ];
    private EliminationPlan plan = null!;
    private SearchLimits limits = null!;

    // For each position, and each later one in its front: the share of its exits that go there, and the flow back.
    private T[] outflows = [];
    private T[] inflows = [];
    private T[] leaving = [];

    private int sinceCheck;

    /// <param name="order">The plan for the chain's graph.</param>
    /// <param name="probabilities">The chain's entries.</param>
    /// <param name="leaks">For each position, the rate at which its part is left from there.</param>
    /// <param name="stop">The limits of this elimination, and of the solves that use it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(EliminationPlan order, T[] probabilities, T[] leaks, SearchLimits stop)
    {
        (plan, limits) = (order, stop);
        var job = new FrontWorkspace<T>.Job(
            plan,
            probabilities,
            leaks,
            Buffers.Reserve(ref outflows, plan.Entries),
            Buffers.Reserve(ref inflows, plan.Entries),
            Buffers.Reserve(ref leaving, plan.Graph.Count),
            limits
        );

        // Wider numbers keep their precision with the thread.
        bool isShared = Scalar.IsDouble<T>() && limits.AllowParallel && plan.Entries >= Slices.LeastWork;
        List<Subtree> subtrees = isShared ? Subtree.SmallOnes(plan.Fronts) : [];
        Slices.Run(Slices.Most, isShared ? plan.Entries : 0, limits, (slice, _, _) =>
        {
            workspaces[slice].Begin(job);
            foreach (Subtree subtree in subtrees.Where(subtree => subtree.Slice == slice))
            {
                workspaces[slice].Eliminate(plan.Fronts[subtree.First..subtree.End]);
            }
        });

        var (top, done, taken) = (workspaces[^1], 0, new int[Slices.Most]);
        top.Begin(job);
        foreach (var (first, end, slice) in subtrees)
        {
            top.Eliminate(plan.Fronts[done..first]);
            if (!plan.Fronts[(done = end) - 1].IsRoot)
            {
                top.TakeLeftovers(workspaces[slice], taken[slice]++);
            }
        }

        top.Eliminate(plan.Fronts[done..]);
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

            front.CheckLimits<T>(limits, ref sinceCheck);
        }

        for (int index = fronts.Length - 1; index >= 0; fronts[index--].CheckLimits<T>(limits, ref sinceCheck))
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

            front.CheckLimits<T>(limits, ref sinceCheck);
        }

        for (int index = fronts.Length - 1; index >= 0; fronts[index--].CheckLimits<T>(limits, ref sinceCheck))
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
}
