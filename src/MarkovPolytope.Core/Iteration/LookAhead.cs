using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Gauss–Seidel value iteration between two evaluations: each state in turn takes the action and the value that are best
/// given the others' values. News of a better action then travels many states in one sweep, and not one in each round.
/// </summary>
internal sealed class LookAhead(Bellman<double> bellman, SearchLimits limits)
{
    private const int MostSweeps = 64;
    private const int RoundsInGivenOrder = 4;

    private int[]? outward;
    private int rounds;

    /// <summary>Sweeps both ways for about as long as the given work takes, or less if no state changes its action.</summary>
    /// <param name="work">In transitions looked at. A sweep costs about two looks at each.</param>
    /// <param name="leak">The leak of the last evaluation, which keeps every step finite.</param>
    public void Run(double work, double leak)
    {
        StateRows rows = bellman.Form.Rows;
        double affordable = Math.Min(work / rows.EntryCount / 2, MostSweeps);

        // News travels far in one sweep only if neighbours come in turn, which the given numbering need not ensure.
        int[]? order =
            ++rounds > RoundsInGivenOrder && rounds % 2 == 1
                ? outward ??= rows.OutwardOrder(Enumerable.Range(0, rows.TypeCount))
                : null;
        for (int sweeps = 2; sweeps <= affordable; sweeps += 2)
        {
            if (Sweep(order, leak, backward: false) + Sweep(order, leak, backward: true) == 0)
            {
                return;
            }
        }
    }

    /// <returns>How many states took another action.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sweep(int[]? order, double leak, bool backward)
    {
        limits.ThrowIfStopped();
        var (form, x, choice, gain, changes) = (bellman.Form, bellman.X, bellman.Choice, bellman.Gain, 0);
        var (firstRows, starts, costs, targets, probabilities) = (
            form.Rows.FirstRows,
            form.Rows.Starts,
            form.Rows.Costs,
            form.Rows.Targets,
            form.Rows.Probabilities
        );
        var (factor, ownLeak, leastDoubt) = (
            form.Factor,
            bellman.Leak,
            (Bellman<double>.Tie * Math.Abs(gain)) + bellman.Floor
        );
        for (int turn = backward ? x.Length - 1 : 0; (uint)turn < (uint)x.Length; turn += backward ? -1 : 1)
        {
            int state = order is null ? turn : order[turn],
                chosen = choice[state];
            double own = x[state],
                level = gain + (ownLeak * own),
                drop = 0;
            for (int row = firstRows[state], entry = starts[row], current = chosen; row < firstRows[state + 1]; row++)
            {
                var (change, leaving, weight) = (0.0, 0.0, form.WeightOf(row));
                for (int end = starts[row + 1]; entry < end; entry++)
                {
                    change += probabilities[entry] * (x[targets[entry]] - own);
                    leaving += targets[entry] == state ? 0 : probabilities[entry];
                }

                double height = costs[row] - (weight * level) + (factor * change),
                    doubt = (Bellman<double>.Tie * (Math.Abs(own) + Math.Abs(costs[row]))) + leastDoubt;
                leaving = (factor * leaving) + (weight * leak);
                if (height + (row == current ? doubt : 2 * doubt) < drop * leaving && leaving > 0)
                {
                    (drop, chosen) = ((height + doubt) / leaving, row);
                }
            }

            changes += chosen == choice[state] ? 0 : 1;
            (x[state], choice[state]) = (own + drop, chosen);
        }

        return changes;
    }
}
