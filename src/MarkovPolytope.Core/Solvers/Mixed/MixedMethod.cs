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
    private const int MostLookAheads = 64;
    private const int RoundsBeforeLookingAhead = 3;

    // A type whose x is this share of the largest, or more, is taken for one that is caught in a dearer part.
    private const double Caught = 1e-3;

    private readonly Estimate estimate;
    private readonly Bounds bounds;
    private readonly SearchLimits limits;
    private readonly LeakyEvaluation evaluation;
    private readonly HashSet<ulong> visited = [];
    private readonly double costSpread;
    private Routes? routes;
    private double largestRoutedX;
    private int rounds;
    private int roundsToRouting;
    private int routingInterval = 1;

    private MixedMethod(Estimate estimate, Bounds bounds, ChainEquations equations)
    {
        (this.estimate, this.bounds, limits) = (estimate, bounds, equations.Limits);
        evaluation = new LeakyEvaluation(estimate, equations);
        costSpread = Vectors.Spread(estimate.Rows.Costs);
    }

    /// <summary>Improves the estimate until the bounds meet, the time is up, or doubles can do no more.</summary>
    public static void Run(Estimate estimate, Bounds bounds, ChainEquations equations)
    {
        try
        {
            new MixedMethod(estimate, bounds, equations).Run();
        }
        catch (TimeoutException)
        {
            // The bounds hold the best so far.
        }
    }

    private void Run()
    {
        SweepWhileQuick();
        foreach (double leak in Leaks.TakeWhile(_ => !bounds.AreMet))
        {
            evaluation.Leak = leak;
            IterateWithLeak();
            IteratePrecisely();
        }
    }

    private void SweepWhileQuick()
    {
        var sweeps = new Sweeps(estimate, limits);
        bounds.Record(estimate.ChooseLowest());
        for (int chains = 0, changes = 1; chains < MostSweptChains && !bounds.AreMet; chains++)
        {
            bool wasQuick = sweeps.EvenOut(Math.Max(bounds.Goal / 4, changes > 0 ? bounds.Gap * GapShareForSweeps : 0));
            bool wasStable = changes == 0;
            changes = bounds
                .Record(wasStable ? estimate.ChooseLowestPrecisely(bounds.Goal / 4) : estimate.ChooseLowest())
                .Changes;
            if (!wasQuick || (wasStable && changes == 0))
            {
                return;
            }
        }
    }

    /// <summary>Policy iteration in doubles, until the chain is the best under the leak.</summary>
    private void IterateWithLeak()
    {
        visited.Clear();
        for (int unclearRounds = 0; ; )
        {
            bool isNew = IsNewChain();
            evaluation.Evaluate();
            if (!isNew || unclearRounds == MostUnclearRounds)
            {
                return;
            }

            Survey survey = bounds.Record(estimate.ChooseLowest());
            if (survey.Changes == 0 || bounds.AreMet)
            {
                return;
            }

            unclearRounds = survey.ClearChanges == 0 ? unclearRounds + 1 : 0;
            LookAhead(RouteCaughtTypes(evaluation.Gain));
        }
    }

    /// <summary>Policy iteration in two doubles and without the leak, for as long as x can be refined.</summary>
    private void IteratePrecisely()
    {
        visited.Clear();
        while (!bounds.AreMet && IsNewChain())
        {
            bool isRefined = evaluation.Refine(bounds.GoalNear(evaluation.Gain) / 4);
            Survey survey = bounds.Record(estimate.ChooseLowestPrecisely(bounds.GoalNear(evaluation.Gain) / 4));
            if (!isRefined || survey.Changes == 0 || bounds.AreMet)
            {
                return;
            }

            evaluation.Prepare();
        }
    }

    /// <summary>Spends about as long on sweeps as an evaluation takes, or less if they stop changing states.</summary>
    private void LookAhead(double gain)
    {
        // A sweep costs about two passes. Where evaluations are cheaper than that, a few of them come first.
        double affordable = Math.Clamp(
            evaluation.Effort / 2,
            ++rounds > RoundsBeforeLookingAhead ? 2 : 0,
            MostLookAheads
        );
        for (int sweeps = 2; sweeps <= affordable; sweeps += 2)
        {
            int changes = estimate.LookAhead(gain, evaluation.Leak, backward: false);
            if (changes + estimate.LookAhead(gain, evaluation.Leak, backward: true) == 0)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Policy iteration frees the types of a dearer part only from its edge inward. So this sends them all toward the
    /// cheapest part at once, and lets each type keep whichever of its two states gave it the lower total.
    /// </summary>
    /// <returns>The gain that x is now counted from.</returns>
    private double RouteCaughtTypes(double gain)
    {
        double largest = Vectors.Largest(estimate.X);
        // No way that passes each type once costs this much.
        double roundTrip = estimate.X.Length * costSpread;
        if (largest < 8 * Math.Max(roundTrip, largestRoutedX) || roundsToRouting-- > 0)
        {
            return gain;
        }

        double[] oldX = [.. estimate.X];
        int[] oldChoice = [.. estimate.Choice];
        (routes ??= new Routes(estimate.Rows)).Choose(type => oldX[type] <= Caught * largest, estimate.Choice);
        evaluation.Evaluate();
        double shift = (evaluation.Gain - gain) / evaluation.Leak;
        var (newShift, oldShift) = (Math.Max(0, shift), Math.Max(0, -shift));
        for (int type = 0; type < oldX.Length; type++)
        {
            estimate.X[type] += newShift;
            if (oldX[type] + oldShift <= estimate.X[type])
            {
                (estimate.X[type], estimate.Choice[type]) = (oldX[type] + oldShift, oldChoice[type]);
            }
        }

        bool hasHelped = Vectors.Largest(estimate.X) < largest / 2;
        largestRoutedX = hasHelped ? Vectors.Largest(estimate.X) : largestRoutedX;
        routingInterval = hasHelped ? 1 : 2 * routingInterval;
        roundsToRouting = routingInterval - 1;
        return Math.Min(gain, evaluation.Gain);
    }

    private bool IsNewChain() => visited.Add(Fingerprint.Of<int>(estimate.Choice));
}
