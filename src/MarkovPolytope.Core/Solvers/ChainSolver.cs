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
        bool wasStopped = run.WasCutShort || run.IsOutOfResources;
        if (options.Exact || (!certificate.IsWithinTolerance && !wasStopped && CanSettleExactly(certificate)))
        {
            return SettleExactly(certificate, last);
        }

        if (!certificate.ShouldStop)
        {
            last.RequireEven(problem, "The best long-run cost");
        }

        // Without exact arithmetic to turn to, the dearest state sets the size of the rounding.
        bool isOptimal =
            certificate.IsClosed
            || (
                !wasStopped
                && certificate.Gap
                    <= Tolerances.Optimality * certificate.Chain.States.Average(state => Math.Abs(state.Cost))
                && !CanSettleExactly(certificate)
            );
        SolveOutcome outcome = Conclude(certificate, isOptimal);
        return new MarkovSolution(run, certificate.Chain, certificate.X, certificate.LowerBound, outcome, null);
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
                $"An exact proof needs listed states or an AIFV source: a script-block oracle works in floating point."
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
        ChainAnalysis<Fraction> first = certificate.Offer((last.IsEven ? rounded.Chain : last).States);
        ChainAnalysis<Fraction> settled = PolicyIteration.Run(certificate, first, roughAtFirst: false).Chain;
        if (!certificate.ShouldStop)
        {
            settled.RequireEven(run.Problem, "The best long-run cost");
        }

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
            Conclude(certificate, certificate.IsClosed),
            certificate.Chain.Cost
        );
    }

    private static SolveOutcome Conclude<T>(Certificate<T> certificate, bool isProved)
        where T : struct, IComparable<T>
    {
        SolveRun run = certificate.Run;
        SolveOutcome outcome =
            isProved ? SolveOutcome.Proved
            : certificate.IsWithinTolerance ? SolveOutcome.WithinTolerance
            : run.Limits.IsOutOfTime() ? SolveOutcome.OutOfTime
            : run.WasCutShort || run.IsOutOfResources ? SolveOutcome.OutOfBudget
            : run.Options.Method == SolveMethod.Ellipsoid ? SolveOutcome.OutOfBox
            : SolveOutcome.OutOfPrecision;
        string? cause = outcome switch
        {
            SolveOutcome.OutOfTime => "The time limit passed",
            SolveOutcome.OutOfBudget => "The search used up its budget of work or memory",
            SolveOutcome.OutOfBox => "The box holds no highest point, or floating point is too coarse to find it",
            SolveOutcome.OutOfPrecision => "Floating point is too coarse to close the gap",
            _ => null,
        };
        if (cause is not null)
        {
            run.Note(
                $"{cause}. The answer is not proved optimal: it is at most {certificate.Gap:G3} above the optimum."
            );
        }

        return outcome;
    }
}
