using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Finds states that lead toward a set of types, whatever they cost.</summary>
/// <param name="rows">The states.</param>
/// <param name="isBarred">The rows that may not be chosen; null if all may.</param>
internal sealed class Routes(StateRows rows, Func<int, bool>? isBarred = null)
{
    private readonly Inflows inflows = new(rows);

    /// <summary>Gives each type outside the set that can reach it the state that leaves the fewest steps to go, on average.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(Func<int, bool> isGoal, int[] choice)
    {
        var steps = new double[rows.TypeCount];
        Array.Fill(steps, steps.Length);
        var reached = new List<int>(Enumerable.Range(0, steps.Length).Where(isGoal));
        int goals = reached.Count;
        reached.ForEach(type => steps[type] = 0);
        for (int done = 0; done < reached.Count; done++)
        {
            foreach (int row in inflows.RowsInto(reached[done]))
            {
                int source = inflows.TypeOf[row];
                if (steps[source] == steps.Length && isBarred?.Invoke(row) != true)
                {
                    steps[source] = steps[reached[done]] + 1;
                    reached.Add(source);
                }
            }
        }

        foreach (int type in reached[goals..])
        {
            double least = double.PositiveInfinity;
            for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
            {
                var (change, comesCloser) = (0.0, false);
                for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
                {
                    change += rows.Probabilities[entry] * (steps[rows.Targets[entry]] - steps[type]);
                    comesCloser |= steps[rows.Targets[entry]] < steps[type];
                }

                if (
                    comesCloser
                    && isBarred?.Invoke(row) != true
                    && (change < least || (change == least && rows.Costs[row] < rows.Costs[choice[type]]))
                )
                {
                    (least, choice[type]) = (change, row);
                }
            }
        }
    }
}
