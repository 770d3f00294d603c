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
        for (double bits = 0; found.IsOpen && Needs(run, found.Last.States) is var (work, exponent); )
        {
            bits = Math.Max(2 * bits, exponent + SpareBits);
            work += OperationsPerTransition * rows.Targets.Length;
            if (work * Math.Pow(1 + (bits / ShortBits), 1.6) > MostWorkPerStep)
            {
                break;
            }

            WideFloat.Bits = (int)bits;
            found = Finishing.Iterate<WideFloat>(run, found) ?? found;
        }

        return found.IsOpen ? found with { Outcome = run.Shortfall } : found;
    }

    /// <summary>The work of eliminating a chain, and the binary exponent of its x; null if either is out of reach.</summary>
    private static (double Work, long Exponent)? Needs(SolveRun run, IReadOnlyList<MarkovState> states)
    {
        try
        {
            var equations = new ChainEquations(run.Limits) { Chain = StateRows.Of(states) };
            if (equations.Plan is not { Work: <= MostWorkPerStep } plan)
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
