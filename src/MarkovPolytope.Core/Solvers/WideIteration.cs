using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Policy iteration with as many digits as x needs. It proves what no pair of doubles can: the optimum of a problem whose
/// best chain itself takes 1e20 steps or more to get from one part to another.
/// </summary>
internal static class WideIteration
{
    // The bits that a proof needs beyond those of x's whole part.
    private const int SpareBits = 160;

    // One step may take about this many operations on short numbers, which is some ten seconds.
    private const double MostWorkPerStep = 1e8;
    private const double OperationsPerTransition = 10;

    // Up to about this length, the time of an operation is that of its bookkeeping.
    private const double ShortBits = 1_500;

    public static Finding Finish(SolveRun run, StateRows rows, Finding found)
    {
        double mostBits = CanGain(found) ? BitsForAnyChain(rows) : 0;
        for (double bits = 0; CanGain(found) && bits < mostBits && Needs(run, found) is var (work, exponent); )
        {
            bits = found.Last.IsEven ? Math.Min(mostBits, Math.Max(2 * bits, exponent + SpareBits)) : mostBits;
            work += OperationsPerTransition * rows.Targets.Length;
            if (work * Math.Pow(1 + (bits / ShortBits), 1.6) > MostWork(found))
            {
                break;
            }

            WideFloat.Bits = (int)bits;
            found = Finishing.Iterate<WideFloat>(run, found) ?? found;
        }

        return found.IsOpen ? found with { Outcome = run.Shortfall } : found;
    }

    /// <summary>Whether this kind of number shows every difference between states that could add up to a real one.</summary>
    public static bool HasBitsForAnyChain<T>(StateRows rows) =>
        typeof(T) == typeof(WideFloat) && WideFloat.Bits >= BitsForAnyChain(rows);

    /// <summary>A path passes each type once, so no chain's x exceeds the costs over the product of the types' least probabilities.</summary>
    private static double BitsForAnyChain(StateRows rows)
    {
        double bits =
            SpareBits
            + Math.Log2(1 + Vectors.Largest(rows.Costs))
            - Math.Log2(Vectors.SmallestAboveZero([1, .. rows.Costs]));
        for (int type = 0; type < rows.TypeCount; type++)
        {
            Range entries = rows.Starts[rows.FirstRows[type]]..rows.Starts[rows.FirstRows[type + 1]];
            bits -= Math.Log2(Vectors.SmallestAboveZero(rows.Probabilities.AsSpan(entries)));
        }

        return Math.Ceiling(bits);
    }

    private static bool CanGain(Finding found) =>
        found.IsOpen || (found is { HasStalled: true, IsGapRounding: true, Chain.Scale: > Tolerances.Negligible });

    /// <summary>A gap that may pass for rounding is worth only a moment.</summary>
    private static double MostWork(Finding found) => found.IsOpen ? MostWorkPerStep : MostWorkPerStep / 100;

    /// <summary>The work of eliminating a chain, and the binary exponent of its x; null if either is out of reach.</summary>
    private static (double Work, long Exponent)? Needs(SolveRun run, Finding found)
    {
        IReadOnlyList<MarkovState> states = found.Last.States;
        try
        {
            var equations = new ChainEquations(run.Limits) { Chain = StateRows.Of(states) };
            if (equations.Plan is not { } plan || plan.Work > MostWork(found))
            {
                return null;
            }

            ChainAnalysis<Extended> chain = ChainAnalyser.Analyse<Extended>(states, equations);
            long costExponent = new Extended(Vectors.Largest(equations.Chain.Costs)).Exponent;
            return (plan.Work, Math.Max(0, chain.X.Max(value => value.Exponent) - costExponent));
        }
        catch (TimeoutException)
        {
            return null;
        }
    }
}
