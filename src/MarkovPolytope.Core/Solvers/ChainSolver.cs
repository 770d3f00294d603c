using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Finds minimum-cost Markov chains.</summary>
public static class ChainSolver
{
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
        Finding found = Finishing.Finish(run, RunMethod(run));

        // Only for a large listed problem can a method stall on a split chain that is not the best.
        if (run.LargeRows is null ? found.HasStalled : found.IsSplitProved)
        {
            found.Last.RequireOneCost(problem, "The best");
        }

        bool isRounding = found is { HasStalled: true, ExactCost: null, IsGapRounding: true };
        return new MarkovSolution(run, isRounding ? found with { Outcome = SolveOutcome.Proved } : found);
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

    private static Finding RunMethod(SolveRun run)
    {
        if (run is { Options.Method: SolveMethod.Auto, LargeRows: { } rows })
        {
            return ListedSolver.Solve(run, rows);
        }

        var certificate = new Certificate<double>(run);
        try
        {
            return certificate.ToFinding(RunPaperMethod(certificate));
        }
        catch (TimeoutException) when (run.LargeRows is not null)
        {
            // With no time left, this takes one look at the states, which gives a chain and both bounds.
            return certificate.HasBothBounds
                ? certificate.ToFinding(certificate.Chain)
                : ListedSolver.Solve(run, run.LargeRows);
        }
    }

    /// <returns>The chain that the method ended with, which tells the best cost from each start if that differs.</returns>
    private static ChainAnalysis<double> RunPaperMethod(Certificate<double> certificate)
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
                bool roughAtFirst = run.Options.Method == SolveMethod.Auto;
                var (last, isConfined) = PolicyIteration.Run(certificate, null, roughAtFirst);
                if (!isConfined || run.WasCutShort)
                {
                    return last;
                }

                run.NoteIfIterative(
                    $"The iteration came to rest on the cube's surface after {run.Steps.Count} steps. Ellipsoid cuts within the cube finished it."
                );
                EllipsoidMethod.Run(certificate);
                break;
        }

        return SettleOtherTypes(certificate);
    }

    /// <summary>The methods that search for the top find only the cheapest part. Iteration finds the best from every type.</summary>
    private static ChainAnalysis<double> SettleOtherTypes(Certificate<double> certificate)
    {
        var (run, chain) = (certificate.Run, certificate.Chain);
        if (!certificate.ShouldStop && certificate.HasUnreachedPart)
        {
            run.Note($"{run.Options.Method} ended with a chain that splits. Policy iteration finished it.");
            return PolicyIteration.Run(certificate, chain, roughAtFirst: false).Chain;
        }

        if (
            certificate.IsClosed
            && run.WantsEveryType
            && PolicyIteration.Run(certificate, chain, roughAtFirst: false).Chain is var last
            && last != chain
        )
        {
            run.Note(
                $"{run.Options.Method} found the best cost from the start. Policy iteration chose the states that it does not depend on."
            );
            return last;
        }

        return chain;
    }
}
