using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Parsing.Search;

/// <summary>
/// Equal weights give long runs of equal slopes, along which a division loses nothing of the bound. This passes over
/// such divisions a stride at a time, as long as the deficits known so far show that none of them can win.
/// </summary>
internal sealed class TieSkipper(SlopeRow<double> subtree)
{
    public const int Stride = 32;

    // The subtree's deficits from the last to the first, so that they run the same way as those of the rest.
    private double[] Backwards => field ??= new double[subtree.Slopes.Length];

    public void Note(int splits, double deficit) => Backwards[^(splits + 1)] = deficit;

    /// <param name="row">The cell's row.</param>
    /// <param name="restDeficits">The deficits of the other children.</param>
    /// <param name="shared">The splits to divide.</param>
    /// <param name="least">The fewest that the first child need be given.</param>
    /// <param name="best">The least deficit so far.</param>
    /// <param name="direction">1 or −1.</param>
    /// <param name="own">The next division to try, as the splits under the first child.</param>
    /// <param name="loss">What that division loses of the bound. Those beyond it lose no less.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Skip(
        SlopeRow<double> row,
        double[] restDeficits,
        int shared,
        int least,
        double best,
        int direction,
        ref int own,
        ref double loss
    )
    {
        double[] backwards = Backwards,
            restSlopes = row.Rest!.Slopes;
        for (
            int next = own + (direction * Stride);
            next >= least && next <= shared && loss < best;
            next += direction * Stride
        )
        {
            int most = direction > 0 ? next - 1 : own;
            var first = Strided(backwards, backwards.Length - 1 - most);
            var rest = Strided(restDeficits, shared - most);
            Vector<double> room = new(best - loss),
                scale = new(row.Probability);
            Vector<long> wins = default;
            for (int i = 0; i < Stride / Vector<double>.Count; i++)
            {
                wins |= Vector.LessThan((scale * first[i]) + rest[i], room);
            }

            if (wins != default)
            {
                return;
            }

            int low = Math.Min(own, next);
            loss +=
                direction * Difference(Strided(restSlopes, shared - low - Stride), Strided(subtree.Slopes, low), scale);
            own = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Strided(double[] values, int start) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan(start, Stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Difference(
        ReadOnlySpan<Vector<double>> rest,
        ReadOnlySpan<Vector<double>> first,
        Vector<double> scale
    )
    {
        Vector<double> sum = default;
        for (int i = 0; i < Stride / Vector<double>.Count; i++)
        {
            sum += rest[i] - (scale * first[i]);
        }

        return Vector.Sum(sum);
    }
}
