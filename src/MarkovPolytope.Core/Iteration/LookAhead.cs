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
    private const long Dwindled = 16;
    private const int FirstSteps = 5;

    // Beyond this share of an evaluation's work, the next evaluation gains more than further sweeps.
    private const double ShareOfWork = 0.3;

    /// <summary>
    /// Chooses the first policy by a few steps of plain value iteration. The cheapest action of each state often does nothing,
    /// and evaluating such a policy tells little.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start()
    {
        var (form, choice, next) = (bellman.Form, bellman.Choice, new double[bellman.X.Length]);
        for (int step = 0; step < FirstSteps; step++)
        {
            limits.ThrowIfStopped();
            var heights = new Heights(form.Rows, bellman.X, form.Factor);
            for (int state = 0; state < next.Length; state++)
            {
                next[state] = double.PositiveInfinity;
                for (int row = form.Rows.FirstRows[state]; row < form.Rows.FirstRows[state + 1]; row++)
                {
                    if (heights.Of(row, 0) is var value && value < next[state])
                    {
                        (next[state], choice[state]) = (value, row);
                    }
                }
            }

            next.CopyTo(bellman.X, 0);
        }
    }

    /// <summary>Sweeps both ways, until few states still change their actions.</summary>
    /// <param name="affordable">The work of the last evaluation, in sweeps.</param>
    /// <param name="leak">The leak of the last evaluation, which keeps every step finite.</param>
    public void Run(double affordable, double leak)
    {
        for (int sweeps = 2, most = 0; sweeps <= Math.Clamp(ShareOfWork * affordable, 2, MostSweeps); sweeps += 2)
        {
            int changes = Sweep(leak, backward: false) + Sweep(leak, backward: true);
            if (changes * Dwindled <= (most = Math.Max(most, changes)))
            {
                return;
            }
        }
    }

    /// <returns>How many states took another action.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sweep(double leak, bool backward)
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
        for (int state = backward ? x.Length - 1 : 0; (uint)state < (uint)x.Length; state += backward ? -1 : 1)
        {
            int chosen = choice[state];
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
