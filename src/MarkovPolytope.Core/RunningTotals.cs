using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

internal static class RunningTotals
{
    /// <summary>Turns the lengths of lists into their ends in one array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(Span<int> counts)
    {
        for (int i = 1; i < counts.Length; i++)
        {
            counts[i] += counts[i - 1];
        }
    }
}
