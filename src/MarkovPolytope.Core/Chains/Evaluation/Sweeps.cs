using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Moves x toward a chain's intersection by sweeps, each of which adds every chosen state's height to its type's x.
/// The heights then even out as fast as the chain mixes (relative value iteration).
/// </summary>
internal sealed class Sweeps(double[] x, SearchLimits limits)
{
    // Sweeps that even out the heights more slowly than this lose to solving the chain's equations.
    private const int SweepsPerCheck = 3;
    private const double LeastShrinking = 1.8;

    private readonly double[] heights = new double[x.Length];

    /// <summary>Sweeps until the heights differ by no more than the goal. False if they even out too slowly.</summary>
    public bool EvenOut(StateRows chain, double goal, IProgress<double>? progress = null)
    {
        double spread = Sweep(chain, 1);
        while (spread > goal)
        {
            double before = spread;
            spread = Sweep(chain, SweepsPerCheck);
            progress?.Report(spread);
            if (spread > goal && spread * LeastShrinking > before)
            {
                return false;
            }
        }

        return true;
    }

    /// <returns>The spread of the last sweep's heights.</returns>
    private double Sweep(StateRows chain, int count)
    {
        for (int sweep = 0; sweep < count; sweep++)
        {
            limits.ThrowIfStopped();
            Slices.Run(chain.Count, chain.EntryCount, limits, (_, from, to) => FindHeights(chain, from, to));
            Vectors.Shift(heights, -heights[0]);
            Vectors.Combine(x, x, 1, heights);
        }

        return Vectors.Spread(heights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindHeights(StateRows chain, int from, int to)
    {
        var (point, result) = (x, heights);
        var over = new Heights(chain, point);
        for (int type = from; type < to; type++)
        {
            result[type] = over.Of(type, point[type]);
        }
    }
}
