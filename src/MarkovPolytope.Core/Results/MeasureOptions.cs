namespace MarkovPolytope.Chains;

/// <summary>Which cost of a chain to measure, and how.</summary>
public sealed record MeasureOptions
{
    /// <summary>What is asked of a listed problem's chain; null for the long-run mean, or under a discount the discounted total.</summary>
    public Question? Question { get; init; }

    /// <summary>Whether to work in rational arithmetic.</summary>
    public bool Exact { get; init; }

    /// <summary>The index of the type to start in. Without it, a cost that depends on the start is an error.</summary>
    public int? Start { get; init; }

    /// <summary>γ, at least 0 and below 1. The cost is then the expected total with step t weighted by γ^t.</summary>
    public double? Discount { get; init; }

    /// <summary>When to give up, with an error.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Told of the gap between the bounds on the cost, while a large chain is evaluated by sweeps.</summary>
    public IProgress<double>? Progress { get; init; }
}
