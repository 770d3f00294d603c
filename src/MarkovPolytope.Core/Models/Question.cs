namespace MarkovPolytope.Chains;

/// <summary>
/// What is asked of a listed problem. With nothing set it is the long-run mean, or under a discount the discounted total.
/// A goal is a list of state names, labels, and patterns with *, ? and [a-z].
/// </summary>
public sealed class Question
{
    /// <summary>Asks for the expected total until this goal is reached, among the policies that surely reach it.</summary>
    public IReadOnlyList<string>? Until { get; init; }

    /// <summary>Asks for the chance of reaching this goal.</summary>
    public IReadOnlyList<string>? Reach { get; init; }

    /// <summary>With <see cref="Reach"/>, the states that must not come before the goal.</summary>
    public IReadOnlyList<string>? Avoid { get; init; }

    /// <summary>Counts only this many steps.</summary>
    public int? Horizon { get; init; }

    /// <summary>Asks for the long-run cost for each unit of this column, such as a duration.</summary>
    public string? Per { get; init; }

    /// <summary>The most that some columns may come to. The best policy may then draw lots.</summary>
    public IReadOnlyDictionary<string, double>? Limits { get; init; }

    /// <summary>The column to optimise, in place of the problem's costs or rewards.</summary>
    public string? Measure { get; init; }

    /// <summary>True to maximise and false to minimise. By default costs are minimised, and rewards and chances maximised.</summary>
    public bool? Maximize { get; init; }

    /// <summary>Whether it asks for no more than the paper's polytope can answer.</summary>
    internal bool IsPlain => (Until, Reach, Avoid, Horizon, Per, Limits) is (null, null, null, null, null, null);

    internal bool IsEmpty => IsPlain && Measure is null && Maximize is null;
}
