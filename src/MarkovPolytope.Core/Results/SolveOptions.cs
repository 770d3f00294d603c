using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>How to solve, and when to stop.</summary>
public sealed record SolveOptions
{
    /// <summary>The method.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>What is asked of a listed problem; null for the long-run mean, or under a discount the discounted total.</summary>
    public Question? Question { get; init; }

    /// <summary>x₁ to x_(m−1) of the first step; null for the problem's own choice.</summary>
    public IReadOnlyList<double>? InitialX { get; init; }

    /// <summary>Whether to prove the certificate in rational arithmetic.</summary>
    public bool Exact { get; init; }

    /// <summary>The index of the type to start in. Without it, a cost that depends on the start is an error.</summary>
    public int? Start { get; init; }

    /// <summary>γ, at least 0 and below 1. The cost is then the expected total with step t weighted by γ^t.</summary>
    public double? Discount { get; init; }

    /// <summary>A gap between the cost and its lower bound that is small enough to stop at.</summary>
    public double Tolerance { get; init; }

    /// <summary>When to stop and return the best answer so far. Without it, the same input always gives the same answer.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told of each step as it ends.</summary>
    public IProgress<SolverStep>? Progress { get; init; }

    /// <summary>Whether a listed problem's shares are found within the solve, where it can be stopped, and not when they are read.</summary>
    internal bool IsEager { get; init; }

    internal long? WorkBudget { get; init; }

    internal bool AllowParallel { get; init; } = true;

    /// <summary>After the time limit, how long the evaluation of a large result may still take.</summary>
    internal TimeSpan Grace { get; init; } = TimeSpan.FromSeconds(0.4);

    /// <summary>Gives a small listed problem the steps of a large one, so that enumeration can check them.</summary>
    internal bool TreatsAsLarge { get; init; }

    /// <summary>The same options, if they suit the design of a code.</summary>
    internal SolveOptions ForCode() =>
        Start is null && Discount is null && Question?.IsEmpty != false
            ? this
            : throw SolverErrors.InvalidOption.With(
                $"A code's cost is a long-run mean from its first tree, so it takes no start, no discount and no other question."
            );
}
