using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Finds the long-run shares of a chain that mixes quickly, by following it step by step from one type.</summary>
internal static class PowerMethod
{
    // A chain mixes no sooner than it reaches every type.
    private const int MostStepsToReachAll = 48;
    private const int StepsPerCheck = 8;
    private const int MostChecks = 40;

    // The share of the mass that moves in a step. The rest stays, so that a periodic chain settles too.
    private const double Moving = 0.95;
    private const double Settled = 1e-14;

    /// <summary>
    /// The shares in the recurrent class of <paramref name="start"/>, or null if they do not settle soon. Every share
    /// must settle relative to its own size, which a set of types that is slowly filling up does not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Shares(StateRows chain, int start, SearchLimits limits)
    {
        if (Reach(chain, start) is not { } isReached)
        {
            return null;
        }

        double[] shares = new double[chain.Count],
            next = new double[chain.Count];
        shares[start] = 1;
        for (int check = 0; check < MostChecks; check++)
        {
            for (int step = 0; step < StepsPerCheck; step++)
            {
                limits.ThrowIfStopped();
                Step(chain, shares, next);
                (shares, next) = (next, shares);
            }

            int type = 0;
            while (
                type < shares.Length
                && (!isReached[type] || Math.Abs(shares[type] - next[type]) < Settled * shares[type])
            )
            {
                type++;
            }

            if (type == shares.Length)
            {
                return shares;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Step(StateRows chain, double[] shares, double[] next)
    {
        var (starts, targets, probabilities) = (chain.Starts, chain.Targets, chain.Probabilities);
        Array.Clear(next);
        for (int type = 0; type < shares.Length; type++)
        {
            double moving = Moving * shares[type];
            next[type] += shares[type] - moving;
            for (int entry = starts[type], end = starts[type + 1]; entry < end; entry++)
            {
                next[targets[entry]] += moving * probabilities[entry];
            }
        }
    }

    /// <summary>The types that the start reaches; null if some take too many steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool[]? Reach(StateRows chain, int start)
    {
        var isReached = new bool[chain.Count];
        List<int> reached = [start];
        isReached[start] = true;
        for (int steps = 0, done = 0; done < reached.Count; steps++)
        {
            if (steps > MostStepsToReachAll)
            {
                return null;
            }

            for (int end = reached.Count; done < end; done++)
            {
                foreach (int target in chain.TargetsOf(reached[done]))
                {
                    if (!isReached[target])
                    {
                        isReached[target] = true;
                        reached.Add(target);
                    }
                }
            }
        }

        return isReached;
    }
}
