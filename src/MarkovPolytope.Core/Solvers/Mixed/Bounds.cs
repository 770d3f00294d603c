using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The best bounds that an estimate has given so far, with the point and the chain behind them.</summary>
internal sealed class Bounds(Estimate estimate)
{
    /// <summary>The goal is below what a proof needs, so that the chain's own evaluation has room for its rounding.</summary>
    public const double GoalShare = Tolerances.Optimality / 4;

    // A cost of 0 has no share to go by.
    private double leastGoal = Tolerances.Optimality * Tolerances.Optimality * estimate.LeastCost / 100;

    /// <summary>A gap that is small enough, even if it is more than rounding.</summary>
    public double Tolerance { get; set; }

    /// <summary>Called after each survey.</summary>
    public Action<Bounds>? Report { get; set; }

    public double Lower { get; private set; } = double.NegativeInfinity;

    public double Upper { get; private set; } = double.PositiveInfinity;

    /// <summary>The point of the lower bound, with x₀ = 0.</summary>
    public double[] X { get; } = new double[estimate.X.Length];

    /// <summary>The rows of the chain of the upper bound.</summary>
    public int[] Choice { get; } = [.. estimate.Choice];

    public double Gap => Upper - Lower;

    public double Goal => GoalNear(Math.Clamp(0, Math.Min(Lower, Upper), Upper));

    public bool AreMet { get; private set; }

    /// <summary>Whether the cost is too small for the goal to be a share of it.</summary>
    public bool IsNearZero => GoalShare * Math.Abs(Lower) < leastGoal;

    public double GoalNear(double cost) => Math.Max(leastGoal, GoalShare * Math.Abs(cost));

    /// <summary>Sets the goal for a cost that was taken for 0, and is not. False if the goal was already so small.</summary>
    public bool TryReopen(double cost)
    {
        bool wasCoarse = AreMet && cost != 0 && GoalShare * Math.Abs(cost) < leastGoal;
        (leastGoal, AreMet) = wasCoarse ? (GoalShare * Math.Abs(cost), false) : (leastGoal, AreMet);
        return wasCoarse;
    }

    public Survey Record(Survey survey)
    {
        // Only one survey that is tight by itself shows that every type, however rare, has its best state and its x.
        double goal = GoalNear(survey.Lowest);
        bool isTight = estimate.Surplus is null && survey.Level - survey.Lowest <= goal;
        if (isTight || survey.Lowest >= Lower)
        {
            Lower = Math.Max(Lower, survey.Lowest);
            estimate.CopyPointTo(X);
        }

        if (isTight || survey.Highest <= Upper)
        {
            Upper = survey.Highest;
            estimate.Choice.CopyTo(Choice, 0);
        }

        AreMet = isTight || (Tolerance > 0 && Gap <= Tolerance);
        Report?.Invoke(this);
        return survey;
    }
}
