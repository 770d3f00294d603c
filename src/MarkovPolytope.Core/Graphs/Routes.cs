using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Finds actions that lead toward a set of states, whatever they cost.</summary>
internal static class Routes
{
    /// <summary>Gives each state outside the set that can reach it the action that leaves the fewest steps to go, on average.</summary>
    /// <param name="inflows">The problem. Rows of infinite cost are not chosen.</param>
    /// <param name="isGoal">The set.</param>
    /// <param name="choice">Receives the rows.</param>
    /// <param name="isBarred">Other rows that may not be chosen.</param>
    /// <returns>Whether every state can reach the set.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool RouteTo(this Inflows inflows, bool[] isGoal, int[] choice, bool[]? isBarred = null)
    {
        StateRows rows = inflows.Rows;
        int[] steps = inflows.StepsTo(isGoal, isBarred);
        for (int state = 0; state < steps.Length; state++)
        {
            double least = double.PositiveInfinity;
            bool hasRoute = steps[state] > 0 && steps[state] < steps.Length;
            for (int row = rows.FirstRows[state]; row < rows.FirstRows[state + 1] && hasRoute; row++)
            {
                var (change, comesCloser) = (0.0, false);
                for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
                {
                    change += rows.Probabilities[entry] * (steps[rows.Targets[entry]] - steps[state]);
                    comesCloser |= steps[rows.Targets[entry]] < steps[state];
                }

                bool isBetter = change < least || (change == least && rows.Costs[row] < rows.Costs[choice[state]]);
                if (comesCloser && isBetter && IsOpen(rows, row, isBarred))
                {
                    (least, choice[state]) = (change, row);
                }
            }
        }

        return !steps.AsSpan().Contains(steps.Length);
    }

    /// <summary>The fewest steps from each state to the set. One that cannot reach it gets the number of states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] StepsTo(this Inflows inflows, bool[] isGoal, bool[]? isBarred = null)
    {
        var (steps, order) = (new int[isGoal.Length], new List<int>());
        for (int state = 0; state < steps.Length; state++)
        {
            steps[state] = isGoal[state] ? 0 : steps.Length;
            if (isGoal[state])
            {
                order.Add(state);
            }
        }

        for (int done = 0; done < order.Count && order.Count < steps.Length; done++)
        {
            foreach (int row in inflows.RowsInto(order[done]))
            {
                int source = inflows.TypeOf[row];
                if (steps[source] == steps.Length && IsOpen(inflows.Rows, row, isBarred))
                {
                    steps[source] = steps[order[done]] + 1;
                    order.Add(source);
                }
            }
        }

        return steps;
    }

    /// <summary>The states in the order of a breadth-first search along every action, from these roots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] OutwardOrder(this StateRows rows, IEnumerable<int> roots)
    {
        var (order, isMet, done) = (new List<int>(), new bool[rows.TypeCount], 0);
        foreach (int root in roots.Where(root => !isMet[root]))
        {
            isMet[root] = true;
            for (order.Add(root); done < order.Count; done++)
            {
                for (int row = rows.FirstRows[order[done]]; row < rows.FirstRows[order[done] + 1]; row++)
                {
                    foreach (int target in IsOpen(rows, row, null) ? rows.TargetsOf(row) : [])
                    {
                        if (!isMet[target])
                        {
                            isMet[target] = true;
                            order.Add(target);
                        }
                    }
                }
            }
        }

        return [.. order];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsOpen(StateRows rows, int row, bool[]? isBarred) =>
        (isBarred is null || !isBarred[row]) && rows.Costs[row] < double.PositiveInfinity;
}
