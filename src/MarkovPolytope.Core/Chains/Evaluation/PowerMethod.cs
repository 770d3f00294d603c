using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Finds the long-run shares of a chain that mixes quickly, by following it step by step from one type.</summary>
internal static class PowerMethod
{
    // A chain mixes no sooner than it reaches every type.
    private const int MostStepsToReachAll = 48;
    private const int MostSweeps = 200;
    private const int SweepsBeforeBlocks = 60;
    private const int SweepsPerBalancing = 10;

    // The share of the mass that moves in a step. The rest stays, so that a periodic chain settles too.
    private const double Moving = 0.95;
    private const double Settled = 1e-14;

    /// <summary>
    /// The shares in the recurrent class of <paramref name="start"/>; null if they do not settle soon.
    /// Every share must settle relative to its own size, which a set of types that is slowly filling up does not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[]? Shares(StateRows chain, int start, SearchLimits limits)
    {
        if (Reach(chain, start, limits) is not { } reached)
        {
            return null;
        }

        double[] waiting = new double[chain.Count],
            shares = new double[chain.Count];
        waiting[start] = 1;
        Blocks? blocks = null;
        for (int sweep = 1; sweep < (blocks is null ? MostSweeps : 3 * MostSweeps); sweep++)
        {
            limits.ThrowIfStopped();
            blocks ??= sweep == SweepsBeforeBlocks ? Blocks.Of(chain, limits) : null;
            if (blocks is not null && sweep % SweepsPerBalancing == 0)
            {
                Balance(blocks, start, waiting, shares);
            }

            if (Sweep(chain, waiting, shares) == reached && (blocks is null || sweep % SweepsPerBalancing == 0))
            {
                return Normalised(shares);
            }
        }

        return null;
    }

    /// <summary>
    /// Each type in turn passes on the mass that waits in it, which is then its share. Mass that goes to a later type
    /// moves again in the same sweep (Gauss–Seidel).
    /// </summary>
    /// <returns>How many shares are above 0, and as they were.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Sweep(StateRows chain, double[] waiting, double[] shares)
    {
        var (starts, targets, probabilities, settled) = (chain.Starts, chain.Targets, chain.Probabilities, 0);
        for (int type = 0; type < shares.Length; type++)
        {
            double moving = Moving * waiting[type];
            settled += Math.Abs(moving - shares[type]) < Settled * moving ? 1 : 0;
            (shares[type], waiting[type]) = (moving, waiting[type] - moving);
            for (int entry = starts[type], end = starts[type + 1]; entry < end; entry++)
            {
                waiting[targets[entry]] += moving * probabilities[entry];
            }
        }

        return settled;
    }

    /// <summary>Scales the mass in each block so that as much flows in as out.</summary>
    private static void Balance(Blocks blocks, int start, double[] waiting, double[] shares)
    {
        // A block that the start does not reach has no flows, and needs a leak of its own.
        double[] masses = blocks.Sums(shares),
            factors = new double[blocks.Count],
            leaks = Array.ConvertAll(masses, mass => mass == 0 ? 1.0 : 0);
        factors[blocks.BlockOf[start]] = leaks[blocks.BlockOf[start]] = 1;
        blocks.Weigh(shares);
        blocks.Equations.Leaking(leaks).CountVisits(factors);
        double scale = Vectors.Mean(masses) * masses.Length / Vectors.Dot(masses, factors);
        for (int type = 0; type < waiting.Length; type++)
        {
            waiting[type] *= scale * factors[blocks.BlockOf[type]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Normalised(double[] shares)
    {
        Total<double> mass = default;
        foreach (double share in shares)
        {
            mass.Add(share);
        }

        foreach (ref double share in shares.AsSpan())
        {
            share /= mass.Value;
        }

        return shares;
    }

    /// <summary>How many types the start reaches; null if some take too many steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int? Reach(StateRows chain, int start, SearchLimits limits)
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
                limits.CheckNowAndThen(done);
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

        return reached.Count;
    }
}
