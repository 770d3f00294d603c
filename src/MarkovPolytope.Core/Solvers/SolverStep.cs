namespace MarkovPolytope.Solvers;

/// <summary>One step of a solver: where it looked, and the bounds on the optimum afterwards.</summary>
public sealed class SolverStep
{
    /// <param name="number">Counted from 1.</param>
    /// <param name="x">m entries, with x₀ = 0.</param>
    /// <param name="lowerBound">The best so far.</param>
    /// <param name="upperBound">The best so far.</param>
    internal SolverStep(int number, double[] x, double lowerBound, double upperBound)
    {
        Number = number;
        X = ResultList.Of(x[1..]);
        LowerBound = lowerBound;
        UpperBound = upperBound;
    }

    /// <summary>The step's number, from 1.</summary>
    public int Number { get; }

    /// <summary>x₁ to x_(m−1). With more than 4,096 types it is not kept, and the list is empty.</summary>
    public IReadOnlyList<double> X { get; }

    /// <summary>The greatest height h(x) proved so far.</summary>
    public double LowerBound { get; }

    /// <summary>The cost of the best chain so far.</summary>
    public double UpperBound { get; }

    /// <summary>The upper bound less the lower.</summary>
    public double Gap => UpperBound - LowerBound;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{LowerBound:G10} to {UpperBound:G10}");
}
