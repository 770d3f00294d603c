using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>What the solver of a standard form is to reach, and whom it tells.</summary>
/// <param name="Limits">What ends the search.</param>
internal sealed record IterationOptions(SearchLimits Limits)
{
    /// <summary>What ends the evaluation of a policy with which the search has ended early.</summary>
    public Func<SearchLimits> LimitsForResult { get; init; } = () => Limits;

    public bool Exact { get; init; }

    public double Tolerance { get; init; }

    /// <summary>The state whose value is the answer; null for the worst.</summary>
    public int? Start { get; init; }

    /// <summary>Told of x, the policy and both bounds after each Bellman step.</summary>
    public Action<double[], int[], double, double>? Report { get; init; }

    /// <summary>The options for a smaller problem on whose answer this one rests.</summary>
    public IterationOptions ForPart => this with { Exact = false, Tolerance = 0, Start = null, Report = null };

    /// <summary>Reports a step, and says whether its bounds are close enough.</summary>
    public bool IsEnough(double[] x, int[] choice, double lower, double upper)
    {
        Report?.Invoke(x, choice, lower, upper);
        return Tolerance > 0 && upper - lower <= Tolerance;
    }
}

/// <summary>How the solve of a standard form ended.</summary>
/// <param name="Choice">The row of each state.</param>
/// <param name="Cost">That policy's answer, or a bound on it if it has no values.</param>
/// <param name="Values">That policy's own; null if the limits did not allow for them.</param>
/// <param name="Certificate">The lower bound.</param>
/// <param name="IsProved">Whether the policy is optimal.</param>
internal sealed record FormSolution(
    int[] Choice,
    double Cost,
    StateValues? Values,
    Certificate Certificate,
    bool IsProved
)
{
    public Fraction? ExactCost { get; init; }

    /// <summary>Whether the bounds are as close as was asked, or as they can be.</summary>
    public bool IsEnough(IterationOptions options) =>
        IsProved || (options.Tolerance > 0 && Cost - Certificate.LowerBound <= options.Tolerance);

    /// <summary>The better policy and the better bound of this solution and a later one.</summary>
    public FormSolution Then(FormSolution? later) =>
        later is null ? this
        : later.IsProved ? later
        : (
            later.Values is not null && later.Cost <= Cost + (Tolerances.Optimality * Math.Abs(Cost)) ? later : this
        ) with
        {
            Certificate = later.Certificate.LowerBound > Certificate.LowerBound ? later.Certificate : Certificate,
        };
}
