using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The best bounds that an estimate has given so far, with the point and the chain behind them.</summary>
/// <param name="estimate">The estimate.</param>
/// <param name="tolerance">A gap that is small enough, even if it is more than rounding.</param>
/// <param name="report">Told of the point and the bounds after each survey.</param>
internal sealed class Bounds(Estimate estimate, double tolerance, Action<double[], double, double> report)
{
    // The goal is below what a proof needs, so that the chain's own evaluation has room for its rounding.
    private const double GoalShare = Tolerances.Optimality / 4;

    // A cost of 0 has no share to go by.
    private readonly double leastGoal =
        Tolerances.Optimality * Tolerances.Optimality * Vectors.Largest(estimate.Rows.Costs) / 100;

    public double Lower { get; private set; } = double.NegativeInfinity;

    public double Upper { get; private set; } = double.PositiveInfinity;

    /// <summary>The point of the lower bound, with x₀ = 0.</summary>
    public double[] X { get; } = new double[estimate.X.Length];

    /// <summary>The rows of the chain of the upper bound.</summary>
    public int[] Choice { get; } = [.. estimate.Choice];

    public double Gap => Upper - Lower;

    public double Goal => GoalNear(Math.Clamp(0, Math.Min(Lower, Upper), Upper));

    public bool AreMet { get; private set; }

    public double GoalNear(double cost) => Math.Max(leastGoal, GoalShare * Math.Abs(cost));

    public Survey Record(Survey survey)
    {
        // Only one survey that is tight by itself shows that every type, however rare, has its best state and its x.
        double rounding = 8 * estimate.PreciseRounding(Vectors.Largest(estimate.X));
        bool isTight =
            survey.Highest - survey.Lowest <= Math.Max(GoalNear(survey.Lowest), Math.Min(rounding, 1e6 * leastGoal));
        if (isTight || survey.Lowest >= Lower)
        {
            Lower = survey.Lowest;
            estimate.CopyPointTo(X);
        }

        if (isTight || survey.Highest <= Upper)
        {
            Upper = survey.Highest;
            estimate.Choice.CopyTo(Choice, 0);
        }

        AreMet = isTight || (tolerance > 0 && Gap <= tolerance);
        report(X, Lower, Upper);
        return survey;
    }
}
