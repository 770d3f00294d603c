using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// A chain that leaks: besides its moves, state k is left for good at the rate leak_k. Every closed class must leak
/// somewhere. Totals, biases and long-run shares are all found from such equations.
/// </summary>
/// <param name="moves">One row for each state. Its costs and its moves to itself do not count.</param>
/// <param name="leaks">The rates.</param>
/// <param name="limits">What may interrupt a solver.</param>
/// <param name="parts">The chain's strongly connected parts, if they are known.</param>
internal sealed class LeakyChain(StateRows moves, double[] leaks, SearchLimits limits, StrongParts? parts = null)
{
    /// <summary>In doubles every state leaks at least this, so that nothing overflows. It is harmless if the chain stops far sooner.</summary>
    public const double LeastLeak = 1e-100;

    public StateRows Moves => moves;

    public double[] Leaks => leaks;

    public SearchLimits Limits => limits;

    public int Count => moves.Count;

    /// <summary>The work of one pass over the chain.</summary>
    public double Size => moves.EntryCount + (2.0 * moves.Count);

    public StrongParts Parts => parts ??= new StrongParts(moves, limits);

    /// <summary>Takes from the right-hand side what a solution explains, without losing digits to the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Subtract(Unknowns unknowns, double[] solution, double[] rest)
    {
        var sums = Array.ConvertAll(rest, value => (DoubleDouble)value);
        for (int state = 0; state < Count; state++)
        {
            DoubleDouble own = solution[state];
            sums[state] -= own * leaks[state];
            for (int entry = moves.Starts[state]; entry < moves.Starts[state + 1]; entry++)
            {
                int target = moves.Targets[entry];
                DoubleDouble flow =
                    (unknowns == Unknowns.Visits ? own : own - solution[target]) * moves.Probabilities[entry];
                sums[state] -= flow;
                sums[target] += unknowns == Unknowns.Visits ? flow : 0;
            }
        }

        for (int state = 0; state < Count; state++)
        {
            rest[state] = sums[state].High;
        }
    }
}

/// <summary>What a leaky chain's equations are solved for.</summary>
internal enum Unknowns
{
    /// <summary>The totals of costs.</summary>
    Totals,

    /// <summary>The totals less a common level, which is given apart. Under a tiny leak it would take all their digits.</summary>
    RelativeTotals,

    /// <summary>The visits of a starting mass.</summary>
    Visits,
}
