using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// A leaky chain's matrix D − L − U, or its transpose. Each row is split into its entries for earlier states, L, and for
/// later ones, U, as Gauss–Seidel sweeps need. The sweeps read it unchecked, and take vectors of its size.
/// </summary>
internal sealed class SplitMatrix
{
    // A share of the diagonal. The last state of a closed class would otherwise have next to none left.
    private const double LeastPivot = 0.05;

    private readonly Triangle lower = new();
    private readonly Triangle upper = new();
    private double[] inverses = [];

    /// <summary>D: the rate at which each state is left.</summary>
    private double[] leaving = [];

    /// <summary>Makes this the matrix of another chain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(LeakyChain chain, bool isTransposed, bool isFactored = false)
    {
        var (moves, count) = (chain.Moves, chain.Count);
        (leaving, inverses) = leaving.Length == count ? (leaving, inverses) : (new double[count], new double[count]);
        lower.Reserve(count, moves.EntryCount);
        upper.Reserve(count, moves.EntryCount);
        for (int state = 0, below = 0, above = 0; state < count; state++)
        {
            double sum = chain.Leaks[state];
            for (int entry = moves.Starts[state], end = moves.Starts[state + 1]; entry < end; entry++)
            {
                // Writing both and advancing one avoids a branch that random targets would defeat.
                var (target, rate) = (moves.Targets[entry], moves.Probabilities[entry]);
                (lower.Columns[below], lower.Rates[below], upper.Columns[above], upper.Rates[above]) = (
                    target,
                    rate,
                    target,
                    rate
                );
                (below, above, sum) = (
                    below + (target < state ? 1 : 0),
                    above + (target > state ? 1 : 0),
                    sum + (target == state ? 0 : rate)
                );
            }

            (lower.Starts[state + 1], upper.Starts[state + 1], leaving[state], inverses[state]) = (
                below,
                above,
                sum,
                1 / sum
            );
        }

        if (isFactored)
        {
            FactorIncompletely();
        }

        if (isTransposed)
        {
            var (oldLower, oldUpper) = (lower.Transposed(count), upper.Transposed(count));
            (lower.Starts, lower.Columns, lower.Rates) = oldUpper;
            (upper.Starts, upper.Columns, upper.Rates) = oldLower;
        }
    }

    /// <summary>
    /// Puts in place of D, for the sweeps, the diagonal E of the incomplete factors (E − L)·E⁻¹·(E − U). It takes away the
    /// flow that comes straight back from an earlier state.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FactorIncompletely()
    {
        for (int state = 0; state < leaving.Length; state++)
        {
            double pivot = leaving[state];
            for (int entry = lower.Starts[state]; entry < lower.Starts[state + 1]; entry++)
            {
                for (int via = lower.Columns[entry], back = upper.Starts[via]; back < upper.Starts[via + 1]; back++)
                {
                    pivot -= upper.Columns[back] == state ? lower.Rates[entry] * upper.Rates[back] * inverses[via] : 0;
                }
            }

            inverses[state] = 1 / Math.Max(pivot, LeastPivot * leaving[state]);
        }
    }

    /// <summary>
    /// x = (E − U)⁻¹·E·v, and image = (E − L)⁻¹·(D − L − U)·x. The product with the matrix falls out of the two sweeps
    /// (Eisenstat, 1981).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyBetweenFactors(double[] v, double[] x, double[] rest, double[] image)
    {
        Reader later = upper.Over(x),
            earlier = lower.Over(rest);
        var (inverse, diagonal) = (inverses, leaving);
        for (int at = inverse.Length - 1; at >= 0; at--)
        {
            x[at] = v[at] + (later.Sum(at) * inverse[at]);
        }

        for (int at = 0; at < inverse.Length; at++)
        {
            double own = x[at],
                sum = rest[at] = v[at] - own - own + (((diagonal[at] * own) + earlier.Sum(at)) * inverse[at]);
            image[at] = own + sum;
        }
    }

    /// <summary>Solves (D − L)·x = b by one sweep forward. The residual is then U·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SweepForward(double[] b, double[] x)
    {
        Reader earlier = lower.Over(x);
        double[] inverse = inverses;
        for (int at = 0; at < inverse.Length; at++)
        {
            x[at] = (b[at] + earlier.Sum(at)) * inverse[at];
        }
    }

    /// <summary>Adds the residual of <see cref="SweepForward"/> to the sum of each state's group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restrict(double[] x, int[] groupOf, double[]? weights, double[] sums)
    {
        Reader later = upper.Over(x);
        for (int at = 0; at < groupOf.Length; at++)
        {
            sums[groupOf[at]] += weights is null ? later.Sum(at) : weights[at] * later.Sum(at);
        }
    }

    /// <summary>Improves x by one sweep backward, for the right-hand side b − level·leaks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SweepBackward(double[] b, double level, double[] leaks, double[] x)
    {
        Reader earlier = lower.Over(x),
            later = upper.Over(x);
        double[] inverse = inverses;
        for (int at = inverse.Length - 1; at >= 0; at--)
        {
            x[at] = (b[at] - (level * leaks[at]) + earlier.Sum(at) + later.Sum(at)) * inverse[at];
        }
    }

    /// <summary>image = (D − L − U)·x + level·leaks.</summary>
    public void Apply(double[] x, double level, LeakyChain chain, double[] image) =>
        Slices.Run(chain.Count, chain.Moves.EntryCount, chain.Limits, (_, from, to) =>
            Apply(x, level, chain.Leaks, image, from, to)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(double[] x, double level, double[] leaks, double[] image, int from, int to)
    {
        Reader earlier = lower.Over(x),
            later = upper.Over(x);
        for (int at = from; at < to; at++)
        {
            image[at] = (leaving[at] * x[at]) - earlier.Sum(at) - later.Sum(at) + (level * leaks[at]);
        }
    }

    private sealed class Triangle
    {
        public int[] Starts = [];
        public int[] Columns = [];
        public double[] Rates = [];

        public void Reserve(int count, int entries)
        {
            Starts = Starts.Length == count + 1 ? Starts : new int[count + 1];
            Buffers.Reserve(ref Columns, entries + 1);
            Buffers.Reserve(ref Rates, entries + 1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Reader Over(double[] x)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Starts.Length - 1);
            return new(this, x);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (int[] Starts, int[] Columns, double[] Rates) Transposed(int count)
        {
            var (starts, columns, rates) = (new int[count + 2], new int[Starts[count]], new double[Starts[count]]);
            foreach (int column in Columns.AsSpan(0, columns.Length))
            {
                starts[column + 2]++;
            }

            RunningTotals.Accumulate(starts);
            for (int row = 0, entry = 0; row < count; row++)
            {
                for (; entry < Starts[row + 1]; entry++)
                {
                    int slot = starts[Columns[entry] + 1]++;
                    (columns[slot], rates[slot]) = (row, Rates[entry]);
                }
            }

            return (starts[..^1], columns, rates);
        }
    }

    private readonly ref struct Reader(Triangle triangle, double[] values)
    {
        private readonly ref int starts = ref MemoryMarshal.GetArrayDataReference(triangle.Starts);
        private readonly ref int columns = ref MemoryMarshal.GetArrayDataReference(triangle.Columns);
        private readonly ref double rates = ref MemoryMarshal.GetArrayDataReference(triangle.Rates);
        private readonly ref double x = ref MemoryMarshal.GetArrayDataReference(values);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Sum(int row)
        {
            double sum = 0;
            for (nint entry = Unsafe.Add(ref starts, row), end = Unsafe.Add(ref starts, row + 1); entry < end; entry++)
            {
                sum += Unsafe.Add(ref rates, entry) * Unsafe.Add(ref x, Unsafe.Add(ref columns, entry));
            }

            return sum;
        }
    }
}
