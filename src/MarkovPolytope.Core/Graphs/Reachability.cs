using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Which states reach a set with a chance above 0, or of 1. That depends on the graph alone (de Alfaro, 1997).</summary>
internal static class Reachability
{
    /// <summary>The states from which some policy that keeps off the barred rows has a chance of reaching the set.</summary>
    public static bool[] CanReach(this Inflows inflows, bool[] isGoal, bool[] isBarred) =>
        Array.ConvertAll(inflows.StepsTo(isGoal, isBarred), steps => steps < isGoal.Length);

    /// <summary>
    /// Adds to a set the states from which every policy has a chance of reaching it, and bars the rows that can move into
    /// it. A state whose rows were all barred from the first is not added.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Attract(this Inflows inflows, bool[] isInSet, bool[] isBarred)
    {
        var (open, waiting) = (new int[isInSet.Length], new Stack<int>());
        for (int row = 0; row < isBarred.Length; row++)
        {
            open[inflows.TypeOf[row]] += isBarred[row] ? 0 : 1;
        }

        for (int state = 0; state < isInSet.Length; state++)
        {
            if (isInSet[state])
            {
                waiting.Push(state);
            }
        }

        while (waiting.TryPop(out int state))
        {
            foreach (int row in inflows.RowsInto(state))
            {
                int source = inflows.TypeOf[row];
                if (!isBarred[row] && --open[source] == 0 && !isInSet[source])
                {
                    isInSet[source] = true;
                    waiting.Push(source);
                }

                isBarred[row] = true;
            }
        }
    }

    /// <summary>The states from which some policy reaches the set surely. It bars the rows that no such policy takes.</summary>
    /// <param name="inflows">The problem.</param>
    /// <param name="isGoal">The set.</param>
    /// <param name="isBarred">Must hold the rows of the set itself.</param>
    /// <param name="limits">What may interrupt the search.</param>
    public static bool[] SurelyReach(this Inflows inflows, bool[] isGoal, bool[] isBarred, SearchLimits limits)
    {
        for (int lostBefore = 0; ; )
        {
            limits.Cancellation.ThrowIfCancellationRequested();
            bool[] can = inflows.CanReach(isGoal, isBarred),
                isLost = Array.ConvertAll(can, reaches => !reaches);
            if (isLost.AsSpan().Count(true) == lostBefore)
            {
                return can;
            }

            inflows.Attract(isLost, isBarred);
            lostBefore = isLost.AsSpan().Count(true);
        }
    }

    /// <summary>Marks the rows of some states.</summary>
    public static bool[] RowsOf(this Inflows inflows, bool[] states) =>
        Array.ConvertAll(inflows.TypeOf, state => states[state]);
}
