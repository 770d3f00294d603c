using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>What follows a method that has left a gap, or whose answer is to be proved exactly.</summary>
internal static class Finishing
{
    // A method that ends with a larger share of the cost unproved has failed for some other reason than rounding.
    private const double LargestRoundingGap = 1e-3;

    public static Finding Finish(SolveRun run, Finding found)
    {
        if (run.LargeRows is { } rows)
        {
            found = FinishListed(run, rows, found);
        }

        bool doubtsSplit = found.IsSplitProved && run.LargeRows is null;
        return run.Options.Exact || ((found.HasStalled || doubtsSplit) && CanSettleExactly(run, found))
            ? SettleExactly(run, found)
            : found;
    }

    private static Finding FinishListed(SolveRun run, StateRows rows, Finding found)
    {
        if (found.IsOpen && run.Options.Method != SolveMethod.Auto)
        {
            if (!rows.IsChain)
            {
                run.Note(
                    $"After {run.Steps.Count} steps, {(found.Last.IsEven ? "rounding kept the method from going on" : "the method was left with a chain that splits")}. The steps of Auto took over."
                );
            }

            found = found.Then(run, ListedSolver.Solve(run, rows));
        }

        return WideIteration.Finish(run, rows, found);
    }

    /// <summary>Policy iteration from the last chain, in floating point of some width. Null if limits allow no step.</summary>
    public static Finding? Iterate<T>(SolveRun run, Finding found)
        where T : struct, IComparable<T>
    {
        var certificate = new Certificate<T>(run);
        try
        {
            ChainAnalysis<T> first = certificate.Offer(found.Last.States);
            ChainAnalysis<T> last = PolicyIteration.Run(certificate, first, roughAtFirst: false).Chain;
            return found.Then(run, certificate.ToFinding(last));
        }
        catch (Exception error) when (ChainAnalyser.IsBeyondLimits(error))
        {
            return found.IsOpen && run.Limits.IsOutOfTime() ? found with { Outcome = SolveOutcome.OutOfTime } : null;
        }
    }

    private static bool CanSettleExactly(SolveRun run, Finding found) =>
        run.Problem is { SupportsExact: true, TypeCount: <= SolveRun.MostTypesOfSmallProblem }
        && run.LargeRows is null
        && (
            run.Iterates
            || found.HasUnreachedPart
            || found.Gap <= LargestRoundingGap * found.Chain.States.Max(state => Math.Abs(state.Cost))
        );

    /// <summary>Checks the chain at its exact intersection, and improves it by exact steps until the certificate holds.</summary>
    private static Finding SettleExactly(SolveRun run, Finding found)
    {
        var certificate = new Certificate<Fraction>(run);
        try
        {
            ChainAnalysis<Fraction> first = OfferExactly(certificate, found);
            ChainAnalysis<Fraction> last = PolicyIteration.Run(certificate, first, roughAtFirst: false).Chain;
            if (!certificate.ShouldStop)
            {
                last.RequireOneCost(run.Objective.Problem, "The best");
            }

            if (certificate.Chain.Cost < first.Cost && !run.Iterates)
            {
                run.Note(
                    $"{run.Options.Method} ended {run.Objective.CostFor(first.Cost - certificate.Chain.Cost).ToDouble():G3} above the best chain, which exact steps of policy iteration then found."
                );
            }

            return certificate.ToFinding(last);
        }
        catch (TimeoutException)
        {
            return found with { Outcome = SolveOutcome.OutOfTime };
        }
    }

    /// <summary>States that are known only roughly could cost less than any true one, so they are found anew.</summary>
    private static ChainAnalysis<Fraction> OfferExactly(Certificate<Fraction> certificate, Finding found)
    {
        ChainAnalysis<double> chain = found.Last.IsEven ? found.Chain : found.Last;
        if (certificate.Run.Problem.HasExactStates)
        {
            return certificate.Offer(chain.States);
        }

        double[] x = Array.TrueForAll(chain.X, double.IsFinite) ? chain.X : found.X;
        return certificate.Offer(certificate.Ask(new OracleQuery<Fraction>(Array.ConvertAll(x, Fraction.FromDouble))));
    }
}
