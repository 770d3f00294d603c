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
        SolveOutcome outcome,
        Fraction? exactCost
    )
        : base(run.Problem, chain, new PolytopePoint(x, Math.Min(lowerBound, chain.Cost) + 0.0), exactCost)
    {
        Outcome = outcome;
        Method = run.Options.Method;
        OracleCalls = run.OracleCalls;
        Steps = ResultList.Of(run.Steps);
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
}
