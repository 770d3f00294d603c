using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// What every question is reduced to: the least long-run mean, or the least total until a stop. Each row is an action, and
/// has a weight w. In a mean that is its duration, and in a total its chance of stopping. Over values x, the action's
/// <em>height</em> is cost + factor·Σ p·(x_next − x) − w·gain in a mean, and the same with w·x for w·gain in a total.
/// The optimal values are those over which the lowest action of every state has the height 0.
/// </summary>
/// <param name="Rows">The actions. One of infinite cost may not be chosen.</param>
/// <param name="IsMean">Which of the two forms it is.</param>
internal sealed record StandardForm(StateRows Rows, bool IsMean)
{
    /// <summary>Up to this many states, any evaluation is quick, even in exact arithmetic.</summary>
    public const int MostSmallStates = 64;

    /// <summary>Multiplies every probability, so that a discount needs no copy of them.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>The weight of every row, unless each has its own.</summary>
    public double Weight { get; init; } = 1;

    public double[]? Weights { get; init; }

    public Func<int, Fraction> ExactWeight { get; init; } = _ => 1;

    /// <summary>Whether the problem is small enough to be solved in 32 digits, from its numbers as they were written.</summary>
    public bool IsPrecise { get; init; }

    /// <summary>Whether values down to the least double matter, as chances do. Otherwise 1e-100 of a cost is noise.</summary>
    public bool KeepsTinyValues { get; init; }

    public int StateCount => Rows.TypeCount;

    /// <summary>Whether some action has the weight 0, so that a policy might never stop, or never let time pass.</summary>
    public bool CanStall => Weights?.AsSpan(0, Rows.Count).Contains(0) ?? Weight == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WeightOf(int row) => Weights is null ? Weight : Weights[row];

    public bool IsBarred(int row) => double.IsPositiveInfinity(Rows.Costs[row]);

    /// <summary>The same actions with other costs.</summary>
    public StandardForm WithCosts(double[] costs, Func<int, Fraction> exactCost) =>
        this with
        {
            Rows = Rows with { Costs = costs, GivenExactly = row => Rows.ExactOf(row) with { Cost = exactCost(row) } },
        };

    /// <summary>The form that has only the chosen action in each state, and whose rows hold the factor.</summary>
    /// <param name="choice">The row of each state.</param>
    /// <param name="spent">An earlier result, whose arrays may be overwritten.</param>
    /// <param name="limits">May allow several threads.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StandardForm Chain(int[] choice, StandardForm? spent = null, SearchLimits? limits = null)
    {
        int count = StateCount;
        StateRows old = spent?.Rows ?? new(StateRows.OneEach(count), new double[count], new int[count + 1], [], []);
        var (costs, starts, targets, probabilities) = (old.Costs, old.Starts, old.Targets, old.Probabilities);
        var (allCosts, allStarts) = (Rows.Costs, Rows.Starts);
        double[]? weights = Weights is null ? null : spent?.Weights ?? new double[count];
        for (int state = 0, end = 0; state < count; state++)
        {
            int row = choice[state];
            (costs[state], starts[state + 1]) = (allCosts[row], end += allStarts[row + 1] - allStarts[row]);
            weights?[state] = Weights![row];
        }

        Buffers.Reserve(ref targets, starts[count]);
        Buffers.Reserve(ref probabilities, starts[count]);
        var rows = new StateRows(old.FirstRows, costs, starts, targets, probabilities)
        {
            GivenExactly = ExactRowsOf(choice),
        };
        Slices.Run(count, starts[count], limits, (_, from, to) => CopyEntries(choice, rows, from, to));
        return this with { Rows = rows, Factor = 1, Weights = weights, ExactWeight = ExactWeightsOf(choice) };
    }

    /// <summary>A row's exact numbers, with the factor in its probabilities.</summary>
    public ExactRow ExactOf(int row)
    {
        ExactRow exact = Rows.ExactOf(row);
        Fraction factor = Factor == 1 ? 1 : Fraction.FromDouble(Factor);
        return Factor == 1
            ? exact
            : exact with
            {
                Probabilities = Array.ConvertAll(exact.Probabilities, p => factor * p),
            };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyEntries(int[] choice, StateRows chain, int first, int last)
    {
        var (starts, targets, probabilities, factor) = (Rows.Starts, Rows.Targets, Rows.Probabilities, Factor);
        var (ends, newTargets, newProbabilities) = (chain.Starts, chain.Targets, chain.Probabilities);
        for (int state = first, to = ends[first]; state < last; state++)
        {
            for (int from = starts[choice[state]], end = ends[state + 1]; to < end; from++, to++)
            {
                (newTargets[to], newProbabilities[to]) = (targets[from], factor * probabilities[from]);
            }
        }
    }

    private Func<int, ExactRow?> ExactRowsOf(int[] choice) => state => ExactOf(choice[state]);

    private Func<int, Fraction> ExactWeightsOf(int[] choice) => state => ExactWeight(choice[state]);
}
