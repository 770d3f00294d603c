using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Policy iteration frees the states of a dear region only from its edge inward, and news of a distant reward spreads as
/// slowly. So now and then this sends every state toward the lowest values at once. Each keeps whichever of its two actions
/// gave it the lower value, and that mixture is no worse than either policy.
/// </summary>
internal sealed class Steering(ModifiedPolicyIteration iteration)
{
    // A state whose x is this share of the largest, or more, is taken for one that is caught in a dearer part.
    private const double Caught = 1e-3;
    private const int RoundsBeforeSteeringTotals = 8;

    private readonly Bellman<double> bellman = iteration.Bellman;
    private double? costSpread;
    private double largestSteered;
    private int rounds;
    private int nextRound;
    private int interval = 1;

    public Inflows Inflows => field ??= new Inflows(bellman.Form.Rows);

    /// <summary>In a mean, whether some x is far more than any way that passes each state once could cost.</summary>
    public bool HasCaughtStates =>
        Vectors.Largest(bellman.X) > 8 * bellman.X.Length * (costSpread ??= Vectors.Spread(bellman.Form.Rows.Costs));

    public void Steer()
    {
        var (least, largest) = Vectors.Range(bellman.X);
        rounds++;
        if (
            !bellman.Form.IsMean
            && rounds >= RoundsBeforeSteeringTotals
            && int.IsPow2(rounds)
            && !bellman.Form.CanStall
        )
        {
            SteerBelow(least);
        }
        else if (bellman.Form.IsMean && rounds >= nextRound && largest >= 8 * largestSteered && HasCaughtStates)
        {
            SteerBelow(Caught * largest);
            bool hasHelped = Vectors.Largest(bellman.X) < largest / 2;
            largestSteered = hasHelped ? Vectors.Largest(bellman.X) : largestSteered;
            interval = hasHelped ? 1 : 2 * interval;
            nextRound = rounds + interval;
        }
    }

    private void SteerBelow(double goal)
    {
        var (x, choice, oldGain) = (bellman.X, bellman.Choice, bellman.Gain);
        var (oldX, oldChoice) = ((double[])[.. x], (int[])[.. choice]);
        Inflows.RouteTo(Array.ConvertAll(x, value => value <= goal), choice);
        Array.Clear(x);
        double shift = iteration.Evaluate(digits: 3)
            ? (bellman.Gain - oldGain) / bellman.Leak
            : double.PositiveInfinity;
        Vectors.Shift(x, Math.Max(0, shift));
        Vectors.Shift(oldX, Math.Max(0, -shift));
        bellman.Gain = Math.Min(oldGain, bellman.Gain);
        for (int state = 0; state < x.Length; state++)
        {
            (x[state], choice[state]) =
                x[state] < oldX[state] ? (x[state], choice[state]) : (oldX[state], oldChoice[state]);
        }
    }
}
