using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Finds minimum-cost Markov chains.</summary>
public static class ChainSolver
{
    // Up to this size, exact arithmetic is quick enough to settle what floating point cannot.
    private const int MostTypesToSettleExactly = 64;

    // A method that ends with a larger share of the cost unproved has failed for some other reason than rounding.
    private const double LargestRoundingGap = 1e-3;

    /// <summary>Finds the cheapest chain, and a point of the polytope that proves it.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">The method and the limits; null for the defaults.</param>
    /// <param name="cancellation">Stops the solve with <see cref="OperationCanceledException"/>.</param>
    public static MarkovSolution Solve(
        MarkovProblem problem,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new SolveOptions();
        Check(problem, options);
        var run = new SolveRun(problem, options, cancellation);
        var certificate = new Certificate<double>(run);
        ChainAnalysis<double> last = RunMethod(certificate);
        SolveOutcome outcome = certificate.Outcome;
        bool hasStalled = outcome is SolveOutcome.OutOfPrecision or SolveOutcome.OutOfBox;
        if (options.Exact || (hasStalled && CanSettleExactly(certificate)))
        {
            return SettleExactly(certificate, last);
        }

        RequireOneCost(certificate, last);
        return new MarkovSolution(
            run,
            certificate.Chain,
            certificate.X,
            certificate.LowerBound,
            certificate.Gap,
            hasStalled && IsGapRounding(certificate) ? SolveOutcome.Proved : outcome,
            null
        );
    }

    private static void Check(MarkovProblem problem, SolveOptions options)
    {
        if (!Enum.IsDefined(options.Method))
        {
            throw SolverErrors.InvalidOption.With($"There is no method {options.Method}.");
        }

        if (options.Tolerance is not >= 0 || options.TimeLimit < TimeSpan.Zero)
        {
            throw SolverErrors.InvalidOption.With(
                $"The {(options.Tolerance >= 0 ? "time limit" : "tolerance")} must be 0 or more."
            );
        }

        if (options.Exact && !problem.SupportsExact)
        {
            throw SolverErrors.ExactNotSupported.With(
                $"An exact proof needs an oracle that answers in fractions, and this one works in floating point."
            );
        }
    }

    /// <returns>The chain that the method ended with, which tells the best cost from each start if that differs.</returns>
    private static ChainAnalysis<double> RunMethod(Certificate<double> certificate)
    {
        SolveRun run = certificate.Run;
        switch (run.Options.Method)
        {
            case SolveMethod.Ellipsoid:
                EllipsoidMethod.Run(certificate);
                break;
            case SolveMethod.BinarySearch:
                BinarySearch.Run(certificate);
                break;
            case SolveMethod.Exhaustive:
                ExhaustiveSearch.Run(certificate);
                break;
            default:
                var (last, isConfined) = PolicyIteration.Run(
                    certificate,
                    null,
                    roughAtFirst: run.Options.Method == SolveMethod.Auto
                );
                if (!isConfined || run.WasCutShort)
                {
                    return last;
                }

                if (run.Options.Method == SolveMethod.Iterative)
                {
                    run.Note(
                        $"The iteration came to rest on the cube's surface after {run.Steps.Count} steps. Ellipsoid cuts within the cube finished it."
                    );
                }

                EllipsoidMethod.Run(certificate);
                break;
        }

        if (certificate.ShouldStop || !certificate.HasUnreachedPart)
        {
            return certificate.Chain;
        }

        // These methods find only the cheapest part. Iteration finds the best cost from every start, for the error.
        run.Note($"{run.Options.Method} ended with a chain that splits. Policy iteration finished it.");
        return PolicyIteration.Run(certificate, certificate.Chain, roughAtFirst: false).Chain;
    }

    /// <summary>A method that ends of its own accord with a split chain has shown that the start matters.</summary>
    private static void RequireOneCost<T>(Certificate<T> certificate, ChainAnalysis<T> last)
        where T : struct, IComparable<T>
    {
        if (!certificate.ShouldStop)
        {
            last.RequireEven(certificate.Run.Problem, "The best long-run cost");
        }
    }

    /// <summary>Without exact arithmetic to turn to, all the states' costs set the size of the rounding.</summary>
    private static bool IsGapRounding(Certificate<double> certificate) =>
        certificate.Gap <= Tolerances.Optimality * certificate.Chain.States.Average(state => Math.Abs(state.Cost));

    private static bool CanSettleExactly(Certificate<double> certificate) =>
        certificate.Run.Problem is { SupportsExact: true, TypeCount: <= MostTypesToSettleExactly }
        && (
            certificate.Run.Options.Method is SolveMethod.Auto or SolveMethod.Iterative
            || certificate.HasUnreachedPart
            || certificate.Gap <= LargestRoundingGap * certificate.Chain.States.Max(state => Math.Abs(state.Cost))
        );

    /// <summary>Checks the chain at its exact intersection, and improves it by exact steps until the certificate holds.</summary>
    private static MarkovSolution SettleExactly(Certificate<double> rounded, ChainAnalysis<double> last)
    {
        SolveRun run = rounded.Run;
        var certificate = new Certificate<Fraction>(run);
        ChainAnalysis<Fraction> first = OfferExactly(certificate, last.IsEven ? rounded.Chain : last);
        ChainAnalysis<Fraction> settled = PolicyIteration.Run(certificate, first, roughAtFirst: false).Chain;
        RequireOneCost(certificate, settled);
        if (
            certificate.Chain.Cost < first.Cost
            && run.Options.Method is not (SolveMethod.Auto or SolveMethod.Iterative)
        )
        {
            run.Note(
                $"{run.Options.Method} ended {(first.Cost - certificate.Chain.Cost).ToDouble():G3} above the best chain, which exact steps of policy iteration then found."
            );
        }

        return new MarkovSolution(
            run,
            certificate.Chain.Rounded(),
            Array.ConvertAll(certificate.X, Scalar.ToDouble),
            certificate.LowerBound.ToDouble(),
            certificate.Gap,
            certificate.Outcome,
            certificate.Chain.Cost
        );
    }

    /// <summary>States that are known only roughly could cost less than any true one, so they are found anew.</summary>
    private static ChainAnalysis<Fraction> OfferExactly(
        Certificate<Fraction> certificate,
        ChainAnalysis<double> chain
    ) =>
        certificate.Run.Problem.HasExactStates
            ? certificate.Offer(chain.States)
            : certificate.Offer(
                certificate.Ask(new OracleQuery<Fraction>(Array.ConvertAll(chain.X, Fraction.FromDouble)))
            );
}
