using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>What the steps of one solve share: the options, the limits and the record.</summary>
internal sealed class Solving(Terms terms, SolveOptions options, SearchLimits limits)
{
    public SolveOptions Options => options;

    public SearchLimits Limits => limits;

    public SolveLog Log { get; } = new(terms.Sign, options.Progress);

    /// <summary>The caller's first x, with x₀ = 0 and in the sign of the form; null if there is none.</summary>
    public double[]? FirstX => options.InitialX is { } x ? [0, .. x.Select(value => terms.Sign * value)] : null;

    /// <summary>Whether the problem is small enough for 32 digits, and for the time limit to wait for the end of a step.</summary>
    public bool IsSmall => terms.Problem.TypeCount <= StandardForm.MostSmallStates && !options.TreatsAsLarge;

    /// <summary>The limits for evaluating the policy that is returned. The grace starts when they are first asked for after time is up.</summary>
    public SearchLimits LimitsForResult =>
        IsSmall || terms.Problem is not ListedProblem ? limits.WithGrace(null)
        : limits.IsOutOfTime() ? field ??= limits.WithGrace(options.Grace)
        : limits.WithGrace(options.Grace);

    /// <summary>The same demands, for the solver of a standard form.</summary>
    public IterationOptions ForIteration =>
        new(limits)
        {
            LimitsForResult = () => LimitsForResult,
            Exact = options.Exact,
            Tolerance = options.Tolerance,
            Start = terms.IsMean ? terms.Start : terms.Start ?? 0,
            Report = RecordStep,
        };

    public SolveOutcome OutcomeOf(bool isProved, double gap) =>
        isProved ? SolveOutcome.Proved
        : options.Tolerance > 0 && gap <= options.Tolerance ? SolveOutcome.WithinTolerance
        : limits.IsOutOfTime() ? SolveOutcome.OutOfTime
        : SolveOutcome.OutOfPrecision;

    public void RecordStep(double[] x, int[] choice, double lower, double upper)
    {
        int count = terms.Problem.TypeCount;
        Log.CountOracleCalls(count);
        Log.RecordStep(x.Length > count ? x[..count] : x, lower, upper, () =>
            new(Policy.Of((ListedProblem)terms.Problem, [.. choice]).States)
        );
    }
}

/// <summary>What a solve has found.</summary>
internal sealed record Finding(Policy Policy, Evaluation Evaluation, Certificate Certificate, SolveOutcome Outcome);
