using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The cheapest chain found, with its certificate: LowerBound ≤ optimum ≤ Cost.</summary>
public sealed class MarkovSolution : MarkovChain
{
    internal MarkovSolution(SolveRun run, Finding found)
        : base(
            run.Objective,
            run.Objective.GivenStates(found.Chain.States),
            found.Chain,
            new PolytopePoint(found.X, run.Objective.CostFor(Math.Min(found.LowerBound, found.Chain.Cost)) + 0.0),
            found.ExactCost,
            run.LimitsForResult
        )
    {
        Outcome = found.Outcome;
        Method = run.Options.Method;
        OracleCalls = run.OracleCalls;
        Steps = ResultList.Of(run.Steps);
        if (CauseOf(Outcome) is { } cause)
        {
            run.Note(
                $"{cause}. The answer is not proved optimal: it is at most {run.Objective.CostFor(found.Gap):G3} above the optimum."
            );
        }

        if (double.IsNaN(StationaryDistribution[0]))
        {
            run.Note(
                $"The chain's long-run shares could not be found within the limits, and are NaN.{(found.Chain.IsEvaluated || found.Chain.Totals is not null || IsOptimal ? "" : " The cost is an upper bound on the chain's own.")}"
            );
        }

        Notes = ResultList.Of(run.Notes);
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
