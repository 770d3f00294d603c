namespace MarkovPolytope.Solvers;

/// <summary>How to solve, and when to stop.</summary>
public sealed record SolveOptions
{
    /// <summary>The method.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>Whether to prove the certificate in rational arithmetic.</summary>
    public bool Exact { get; init; }

    /// <summary>A gap between the cost and its lower bound that is small enough to stop at.</summary>
    public double Tolerance { get; init; }

    /// <summary>When to stop and return the best answer so far. Without it, the same input always gives the same answer.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told of each step as it ends.</summary>
    public IProgress<SolverStep>? Progress { get; init; }

    internal long? WorkBudget { get; init; }

    internal bool AllowParallel { get; init; } = true;
}
