using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>A front with all that lie below it. Two such runs of fronts share nothing, so they can be eliminated at once.</summary>
/// <param name="First">The index of its first front.</param>
/// <param name="End">The index after its last.</param>
/// <param name="Slice">The share of the work that it belongs to.</param>
internal readonly record struct Subtree(int First, int End, int Slice)
{
    /// <summary>The largest subtrees that fit into half a slice, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Subtree> SmallOnes(ReadOnlySpan<Front> fronts)
    {
        var (workBefore, firsts, waiting) = (new double[fronts.Length + 1], new int[fronts.Length], new Stack<int>());
        for (int index = 0; index < fronts.Length; index++)
        {
            // Assembling a matrix takes about as long as removing sixteen pivots from it.
            Front front = fronts[index];
            workBefore[index + 1] = workBefore[index] + ((front.Size + 4.0) * (front.Size + 4) * (front.Pivots + 16));
            firsts[index] = index;
            for (int child = 0; child < front.Children; child++)
            {
                firsts[index] = waiting.Pop();
            }

            if (!front.IsRoot)
            {
                waiting.Push(firsts[index]);
            }
        }

        var (found, slice) = (new List<Subtree>(), workBefore[^1] / Slices.Most);
        for (int end = fronts.Length; end > 0; )
        {
            int first = firsts[end - 1];
            bool isSmall = workBefore[end] - workBefore[first] <= slice / 2;
            if (isSmall)
            {
                found.Add(new(first, end, (int)(workBefore[first] / slice)));
            }

            end = isSmall ? first : end - 1;
        }

        found.Reverse();
        return found;
    }
}
