using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Runs <see cref="MixedMethod"/> on a listed problem, and evaluates the chain that it ends with.</summary>
internal static class ListedSolver
{
    public static Finding Solve(SolveRun run, StateRows rows)
    {
        var estimate = new Estimate(rows, run.Limits);
        var equations = new ChainEquations(run.Limits);
        var bounds = new Bounds(estimate, run.Tolerance, (x, lower, upper) =>
        {
            run.CountOracleCall();
            run.RecordStep(x, lower, upper);
        });
        MixedMethod.Run(estimate, bounds, equations);
        equations.Limits = run.LimitsForResult;
        Finding found = Finding.Of(run, Evaluate(run, rows, bounds, equations), bounds.X, bounds.Lower);
        return found.HasStalled
            ? found with
            {
                Last = found.Chain with { States = new ListedChain(rows, estimate.Choice) },
            }
            : found;
    }

    private static ChainAnalysis<double> Evaluate(SolveRun run, StateRows rows, Bounds bounds, ChainEquations equations)
    {
        var states = new ListedChain(rows, bounds.Choice);
        equations.Chain = rows.Select(bounds.Choice);
        if (ChainAnalyser.TryFindShares(states, equations, run.Options.Start) is not { } chain)
        {
            return ChainAnalysis<double>.Unevaluated(states, bounds.Upper, bounds.X, run.Options.Start);
        }

        // In a long chain the evaluation's rounding can exceed the gap.
        return chain with
        {
            X = bounds.X,
            Cost = Math.Min(Math.Max(chain.Cost, bounds.Lower), bounds.Upper),
        };
    }
}
