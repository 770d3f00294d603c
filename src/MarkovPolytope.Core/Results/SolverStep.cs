using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>One step of a solver: where it looked, what it found, and the bounds on the optimum afterwards.</summary>
public sealed class SolverStep
{
    /// <param name="number">Counted from 1.</param>
    /// <param name="x">m entries, with x₀ = 0.</param>
    /// <param name="lowerBound">The best so far.</param>
    /// <param name="upperBound">The best so far.</param>
    /// <param name="detail">The rest, if it is kept.</param>
    internal SolverStep(int number, double[] x, double lowerBound, double upperBound, StepDetail? detail = null) =>
        (Number, X, LowerBound, UpperBound, Detail) = (number, ResultList.Of(x[1..]), lowerBound, upperBound, detail);

    /// <summary>The step's number, from 1.</summary>
    public int Number { get; }

    /// <summary>x₁ to x_(m−1). With more than 4,096 types it is not kept, and the list is empty.</summary>
    public IReadOnlyList<double> X { get; }

    /// <summary>The best lower bound on the optimum so far: the greatest height h(x) that was proved.</summary>
    public double LowerBound { get; }

    /// <summary>The best upper bound so far: the cost of the best chain.</summary>
    public double UpperBound { get; }

    /// <summary>The upper bound less the lower.</summary>
    public double Gap => UpperBound - LowerBound;

    /// <summary>The chain that the step found: as a rule, the lowest state of each type over x. It is empty where x is.</summary>
    public IReadOnlyList<MarkovState> States => ResultList.Of((IList<MarkovState>?)Detail?.States ?? []);

    /// <summary>For the ellipsoid method and binary search, the inequality by which the step cut its search; otherwise null.</summary>
    public Hyperplane? Cut => Detail?.Cut;

    /// <summary>For the ellipsoid method, the ellipsoid that the step cut; otherwise null.</summary>
    public SearchEllipsoid? Ellipsoid => Detail?.Ellipsoid;

    internal StepDetail? Detail { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{LowerBound:G10} to {UpperBound:G10}");
}

/// <summary>The set of points Centre + Σ uᵢ·Axes[i] with |u| ≤ 1, in the space of (x₁, …, x_(m−1), y).</summary>
public sealed class SearchEllipsoid
{
    internal SearchEllipsoid(IList<double> centre, Func<int, double[]> axisAt) =>
        (Centre, Axes) = (
            ResultList.Of(centre),
            ResultList.Of(LazyList<IReadOnlyList<double>>.Of(centre.Count, i => ResultList.Of(axisAt(i))))
        );

    /// <summary>Its centre.</summary>
    public IReadOnlyList<double> Centre { get; }

    /// <summary>One vector for each dimension. They need not be at right angles.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Axes { get; }

    /// <inheritdoc/>
    public override string ToString() => $"around ({Centre})";
}

internal sealed record StepDetail(
    IReadOnlyList<MarkovState> States,
    Hyperplane? Cut = null,
    SearchEllipsoid? Ellipsoid = null
);
