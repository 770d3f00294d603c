using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The cheapest chain found, with its certificate: LowerBound ≤ optimum ≤ Cost.</summary>
public sealed class MarkovSolution : MarkovChain
{
    internal MarkovSolution(
        SolveRun run,
        ChainAnalysis<double> chain,
        double[] x,
        double lowerBound,
        double gap,
        SolveOutcome outcome,
        Fraction? exactCost
    )
        : base(run.Problem, chain, new PolytopePoint(x, Math.Min(lowerBound, chain.Cost) + 0.0), exactCost)
    {
        Outcome = outcome;
        Method = run.Options.Method;
        OracleCalls = run.OracleCalls;
        Steps = ResultList.Of(run.Steps);
        Notes = ResultList.Of<string>(
            CauseOf(outcome) is { } cause
                ?
                [
                    .. run.Notes,
                    FormattableString.Invariant(
                        $"{cause}. The answer is not proved optimal: it is at most {gap:G3} above the optimum."
                    ),
                ]
                : run.Notes
        );
    }

    /// <summary>No chain costs less than this. It is the height of <see cref="MarkovChain.Point"/>.</summary>
    public double LowerBound => Point.Y;

    /// <summary>The cost less the lower bound.</summary>
    public double Gap => Cost - LowerBound;

    /// <summary>Whether the gap is within rounding, or exactly 0 if exact arithmetic was asked for.</summary>
    public bool IsOptimal => Outcome == SolveOutcome.Proved;

    /// <summary>How the solve ended.</summary>
    public SolveOutcome Outcome { get; }

    /// <summary>The method that was asked for.</summary>
    public SolveMethod Method { get; }

    /// <summary>How many times the oracle was asked for the lowest state of a type.</summary>
    public int OracleCalls { get; }

    /// <summary>x and both bounds at each step.</summary>
    public IReadOnlyList<SolverStep> Steps { get; }

    /// <summary>Why the answer is not proved optimal, and anything that the method did beyond its name.</summary>
    public IReadOnlyList<string> Notes { get; }

    private static string? CauseOf(SolveOutcome outcome) =>
        outcome switch
        {
            SolveOutcome.OutOfTime => "The time limit passed",
            SolveOutcome.OutOfBudget => "The search used up its budget of work or memory",
            SolveOutcome.OutOfPrecision => "Floating point is too coarse to close the gap",
            SolveOutcome.OutOfBox => "The box holds no highest point, or floating point is too coarse to find it",
            _ => null,
        };
}
