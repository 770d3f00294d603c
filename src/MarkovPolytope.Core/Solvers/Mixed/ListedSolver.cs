using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Auto, for a listed problem of many types: the steps to try, each only if those before it have left a gap.</summary>
internal sealed class ListedSolver
{
    private readonly SolveRun run;
    private readonly StateRows rows;
    private readonly MixedMethod method;
    private readonly Lazy<EndComponents> components;
    private readonly Lazy<Endings> endings;

    private ListedSolver(SolveRun run, StateRows rows)
    {
        (this.run, this.rows, components) = (run, rows, new(() => new EndComponents(rows, run.Limits)));
        endings = new(() => new Endings(rows, components.Value, run.Limits));
        method = new MixedMethod(rows, run.Limits)
        {
            DependsOnStart = new(() => components.Value.AreSeveral && endings.Value.DependsOnStart),
        };
        method.Bounds.Tolerance = run.Tolerance;
        method.Bounds.Report = bounds => RecordStep(bounds.Lower, bounds.Upper);
    }

    private Bounds Bounds => method.Bounds;

    public static Finding Solve(SolveRun run, StateRows rows) => new ListedSolver(run, rows).Solve();

    private bool CanGoOn => !Bounds.AreMet && !run.Limits.IsOutOfTime();

    private Finding Solve()
    {
        method.Sweep();
        bool wantsTotals = CanGoOn || (Bounds.IsNearZero && run.Tolerance == 0);
        if (((wantsTotals ? TryDiscounted() : null) ?? (CanGoOn ? TryOnlyChain() : null)) is { } direct)
        {
            return direct;
        }

        method.Iterate();
        return (CanGoOn ? TryEndings() : null) ?? EvaluateBest();
    }

    private Finding EvaluateBest()
    {
        Finding found = Evaluate(Bounds.Choice, Bounds.Upper);
        if (found.HasStalled && Bounds.TryReopen(found.Chain.Scale))
        {
            method.Iterate();
            found = Evaluate(Bounds.Choice, Bounds.Upper);
        }

        if (found.IsOpen && method.RoutedChoice is { } routed)
        {
            found = found.Then(run, Evaluate(routed, double.PositiveInfinity));
        }

        return found.HasStalled
            ? found with
            {
                Last = found.Chain with { States = new ListedChain(rows, method.LastChoice) },
            }
            : found;
    }

    /// <summary>The finding of a chain whose cost is at most <paramref name="upper"/>.</summary>
    private Finding Evaluate(int[] choice, double upper)
    {
        var states = new ListedChain(rows, choice);
        if (ChainAnalyser.TryFindShares(states, EquationsOf(choice), run.Options.Start) is not { } chain)
        {
            return Finding.Of(
                run,
                ChainAnalysis<double>.Unevaluated(states, upper, Bounds.X, run.Options.Start),
                Bounds.X,
                Bounds.Lower
            );
        }

        // In a long chain the shares' rounding can exceed the gap, or hide it. It does neither to a mean of heights.
        bool isClose = Math.Abs(chain.Cost - Bounds.Lower) <= 2 * Bounds.GoalShare * chain.Scale;
        double cost =
            !isClose && chain.IsEven && method.MeanHeight(choice, chain.Distribution) is { } mean ? mean : chain.Cost;
        chain = chain with { X = Bounds.X, Cost = Math.Min(Math.Max(cost, Bounds.Lower), upper) };
        return Finding.Of(run, chain, Bounds.X, Bounds.Lower);
    }

    /// <summary>Null if there is no discount that suits the iteration on totals, or that leaves a gap.</summary>
    private Finding? TryDiscounted()
    {
        if (
            run.Objective.Discount
            is not { Factor: >= DiscountedIteration.LeastReturn, Return: >= DiscountedIteration.LeastReturn }
        )
        {
            return null;
        }

        var iteration = new DiscountedIteration(run, method.LastChoice, RecordStep);
        SearchLimits.UntilOutOfTime(() => iteration.Run(run.Tolerance));
        return
            iteration.Best is { } chain
            && Finding.Of(run, chain, chain.X, Math.Max(iteration.Lower, Bounds.Lower)) is { IsOpen: false } found
            ? found
            : null;
    }

    /// <summary>With nothing to choose, the chain's cost by elimination is the optimum, even if its x is too large to show it.</summary>
    private Finding? TryOnlyChain()
    {
        bool canEliminate = false;
        SearchLimits.UntilOutOfTime(() =>
            canEliminate = rows.IsChain && method.EquationsOf(Bounds.Choice, run.Limits).Plan is not null
        );
        return canEliminate && TryAnalyse(Bounds.Choice) is { } chain
            ? Conclude(chain, chain.Cost, mayBeSplit: true)
            : null;
    }

    /// <summary>Solves the problem through its end components. Null if all of it is one, or the limits allow no answer.</summary>
    private Finding? TryEndings()
    {
        EndingIteration? iteration = null;
        SearchLimits.UntilOutOfTime(() =>
        {
            if (components.Value.Parts.Count > 1)
            {
                Endings problem = endings.Value;
                iteration = new EndingIteration(
                    problem,
                    problem.TypeFor(run.Options.Start ?? 0),
                    run.Limits,
                    RecordEndingStep
                );
                iteration.Improve();
                iteration.Prove(run.Options.Start is null ? double.PositiveInfinity : run.Tolerance);
            }
        });
        return iteration is not null && TryAnalyse(endings.Value.GivenChoice(iteration.Choice)) is { } chain
            ? Conclude(chain, iteration.Lower, endings.Value.DependsOnStart && !run.Limits.IsOutOfTime())
            : null;
    }

    private Finding Conclude(ChainAnalysis<double> chain, double lower, bool mayBeSplit)
    {
        lower = chain.HasOneCost ? Math.Max(lower, Bounds.Lower) : Bounds.Lower;
        RecordStep(lower, chain.Cost);
        return Finding.Of(run, chain, chain.X, lower) with { IsSplitProved = mayBeSplit && !chain.HasOneCost };
    }

    private ChainAnalysis<double>? TryAnalyse(int[] choice)
    {
        try
        {
            return ChainAnalyser.Analyse<double>(new ListedChain(rows, choice), EquationsOf(choice), run.Options.Start);
        }
        catch (Exception error) when (ChainAnalyser.IsBeyondLimits(error))
        {
            return null;
        }
    }

    private ChainEquations EquationsOf(int[] choice) => method.EquationsOf(choice, run.LimitsForResult);

    /// <summary>Without a start, the cost is that from the worst one, which a single type's does not bound.</summary>
    private void RecordEndingStep(double lower, double upper) =>
        RecordStep(lower, run.Options.Start is null ? Bounds.Upper : upper);

    private void RecordStep(double lower, double upper)
    {
        run.CountOracleCall();
        run.RecordStep(Bounds.X, lower, upper);
    }
}
