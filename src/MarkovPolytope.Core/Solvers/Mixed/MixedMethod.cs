using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Auto, for a listed problem of many types. Over any x the lowest states bound the optimum from both sides, so every way
/// of moving x is safe. This moves it by sweeps while they gain quickly, and then by policy iteration under a leak that
/// shrinks in stages. No stage visits a chain twice.
/// </summary>
internal sealed class MixedMethod
{
    // The first suits chains that mix within some 1e11 steps. Below the last, two doubles are too few for x.
    private static readonly double[] Leaks = [1e-12, 1e-17, 1e-22];

    // While states still change, sweeps need only this share of the gap.
    private const double GapShareForSweeps = 0.05;
    private const int MostSweptChains = 40;
    private const int MostUnclearRounds = 5;
    private const int RoundsBeforeLookingAhead = 3;

    // A type whose x is this share of the largest, or more, is taken for one that is caught in a dearer part.
    private const double Caught = 1e-3;

    // No type of the cheapest part that counts in its cost is expected to have so large a share.
    private const double Remote = 1e-6;

    private readonly Estimate estimate;
    private readonly SearchLimits limits;
    private readonly ChainEquations equations;
    private readonly LeakyEvaluation evaluation;
    private readonly double costSpread;
    private Routes? routes;
    private double largestRoutedX;
    private int rounds;
    private int roundsToRouting;
    private int routingInterval = 1;

    public MixedMethod(StateRows rows, SearchLimits limits)
    {
        (this.limits, estimate, equations) = (limits, new Estimate(rows, limits), new ChainEquations(limits));
        (Bounds, evaluation) = (new Bounds(estimate), new LeakyEvaluation(estimate, equations));
        costSpread = Vectors.Spread(rows.Costs);
    }

    public Bounds Bounds { get; }

    /// <summary>The chain that the iteration ended with.</summary>
    public int[] LastChoice => estimate.Choice;

    /// <summary>A chain that leads to the cheapest part. It may meet the lower bound where no x in range can show that.</summary>
    public int[]? RoutedChoice { get; private set; }

    /// <summary>Asked when a chain splits. If it says so, the iteration ends, since the bounds cannot meet.</summary>
    public Lazy<bool>? DependsOnStart { get; init; }

    /// <summary>The first stage: sweeps, for as long as they gain quickly.</summary>
    public void Sweep() => SearchLimits.UntilOutOfTime(SweepWhileQuick);

    /// <summary>The second stage: improves the estimate until the bounds meet, or doubles can do no more.</summary>
    public void Iterate() => SearchLimits.UntilOutOfTime(IterateWithShrinkingLeaks);

    /// <summary>Whether some x is far more than any way that passes each type once could cost.</summary>
    private bool HasCaughtTypes => Vectors.Largest(estimate.X) >= 8 * estimate.X.Length * costSpread;

    /// <summary>The equations of a chain, with whatever plan and memory the iteration has left for them.</summary>
    public ChainEquations EquationsOf(int[] choice, SearchLimits newLimits)
    {
        (equations.Chain, equations.Limits) = (estimate.ChainOf(choice), newLimits);
        return equations;
    }

    /// <summary>A chain's cost as the mean of its heights; null unless it is the last chain, and x has made them level.</summary>
    public double? MeanHeight(int[] choice, double[] shares)
    {
        if (!Bounds.AreMet || Bounds.Tolerance > 0 || !choice.AsSpan().SequenceEqual(estimate.Choice))
        {
            return null;
        }

        var heights = new double[shares.Length];
        estimate.FindHeightsPrecisely(heights);
        Vectors.Shift(heights, -Bounds.Lower);
        return Bounds.Lower + Vectors.Dot(shares, heights);
    }

    private void IterateWithShrinkingLeaks()
    {
        foreach (double leak in Leaks.TakeWhile(_ => !Bounds.AreMet))
        {
            limits.ThrowIfStopped();
            (evaluation.Leak, equations.Limits) = (leak, limits);
            if (!IterateWithLeak())
            {
                return;
            }

            IteratePrecisely();
            if (!Bounds.AreMet && RoutedChoice is null)
            {
                BoundCheapestPart();
            }
        }
    }

    private void SweepWhileQuick()
    {
        var sweeps = new Sweeps(estimate.X, limits);
        Bounds.Record(estimate.ChooseLowest());
        for (int chains = 0, changes = 1; chains < MostSweptChains && !Bounds.AreMet; chains++)
        {
            bool wasQuick = sweeps.EvenOut(
                estimate.Chain(),
                Math.Max(Bounds.Goal / 4, changes > 0 ? Bounds.Gap * GapShareForSweeps : 0)
            );
            bool wasStable = changes == 0;
            changes = Bounds
                .Record(wasStable ? estimate.ChooseLowestPrecisely(Bounds.Goal) : estimate.ChooseLowest())
                .Changes;
            if (!wasQuick || (wasStable && changes == 0))
            {
                return;
            }
        }
    }

    /// <summary>Policy iteration in doubles, until the chain is the best under the leak. False if the bounds cannot meet.</summary>
    private bool IterateWithLeak()
    {
        estimate.ForgetVisits();
        for (int unclearRounds = 0; ; )
        {
            bool isNew = estimate.VisitChain();
            evaluation.Evaluate();
            if (HasCaughtTypes && DependsOnStart?.Value == true)
            {
                return false;
            }

            if (!isNew || unclearRounds == MostUnclearRounds)
            {
                return true;
            }

            Survey survey = Bounds.Record(estimate.ChooseLowest());
            if (survey.Changes == 0 || Bounds.AreMet)
            {
                return true;
            }

            unclearRounds = survey.ClearChanges == 0 ? unclearRounds + 1 : 0;

            // Where evaluations are cheaper than two sweeps, a few of them come first.
            double leastWork = ++rounds > RoundsBeforeLookingAhead ? 4.0 * estimate.Rows.EntryCount : 0;
            estimate.LookAhead(
                RouteCaughtTypes(evaluation.Gain),
                evaluation.Leak,
                Math.Max(leastWork, equations.Effort)
            );
        }
    }

    /// <summary>Policy iteration in two doubles and without the leak, for as long as x can be refined.</summary>
    private void IteratePrecisely()
    {
        estimate.ForgetVisits();
        for (double goal = Bounds.GoalNear(evaluation.Gain); !Bounds.AreMet; )
        {
            bool isRefined = evaluation.Refine(goal);
            Survey survey = Bounds.Record(estimate.ChooseLowestPrecisely(goal));
            bool wasCoarse = Bounds.GoalNear(survey.Lowest) < goal / 2;
            if (!isRefined || Bounds.AreMet || !(survey.Changes > 0 ? estimate.VisitChain() : wasCoarse))
            {
                return;
            }

            goal = Math.Min(goal, Bounds.GoalNear(survey.Lowest));
            evaluation.Prepare();
        }
    }

    /// <summary>
    /// Where some types take too long to reach the cheapest part for x to be refined, this leaves them the height that
    /// the leak gave them, and refines the rest. The lower bound is then the cheapest part's own cost.
    /// </summary>
    private void BoundCheapestPart()
    {
        evaluation.Evaluate();
        double remote = Remote * Vectors.Largest(estimate.X);
        double[] surplus = estimate.Surplus = Array.ConvertAll(estimate.X, x => x > remote ? evaluation.Leak * x : 0);
        IteratePrecisely();
        (estimate.Surplus, RoutedChoice) = (null, [.. estimate.Choice]);
        (routes ??= new Routes(estimate.Rows)).Choose(type => surplus[type] == 0, RoutedChoice);
    }

    /// <summary>
    /// Policy iteration frees the types of a dearer part only from its edge inward. So this sends them all toward the
    /// cheapest part at once, and lets each type keep whichever of its two states gave it the lower total.
    /// </summary>
    /// <returns>The gain that x is now counted from.</returns>
    private double RouteCaughtTypes(double gain)
    {
        double largest = Vectors.Largest(estimate.X);
        if (!HasCaughtTypes || largest < 8 * largestRoutedX || roundsToRouting-- > 0)
        {
            return gain;
        }

        double[] oldX = [.. estimate.X];
        int[] oldChoice = [.. estimate.Choice];
        (routes ??= new Routes(estimate.Rows)).Choose(type => oldX[type] <= Caught * largest, estimate.Choice);
        evaluation.Evaluate();
        double shift = (evaluation.Gain - gain) / evaluation.Leak;
        Vectors.Shift(estimate.X, Math.Max(0, shift));
        Vectors.Shift(oldX, Math.Max(0, -shift));
        estimate.KeepLower(oldX, oldChoice);
        bool hasHelped = Vectors.Largest(estimate.X) < largest / 2;
        largestRoutedX = hasHelped ? Vectors.Largest(estimate.X) : largestRoutedX;
        routingInterval = hasHelped ? 1 : 2 * routingInterval;
        roundsToRouting = routingInterval - 1;
        return Math.Min(gain, evaluation.Gain);
    }
}
