namespace MarkovPolytope.Aifv.Search.Pricing;

/// <summary>
/// The simplex basis: as many ties as there are basic levels. Entry (tie, level) says how much that level's premium
/// adds to the difference between the rents of the tie's two slots, and equally how many of that level's nodes it takes
/// to move one symbol across the tie.
/// </summary>
/// <remarks>It is a few rows wide and is factored thousands of times a second, so it allocates nothing.</remarks>
internal sealed class Basis
{
    private const int Stride = SlotWindow.DeepestHorizon + 1;
    private const double SingularPivot = 1e-11;

    private static readonly double[] PowersOfTwo =
    [
        .. Enumerable.Range(0, Stride).Select(power => Math.ScaleB(1, power)),
    ];

    private readonly double[] factors = new double[Stride * Stride];
    private readonly int[] swaps = new int[Stride];
    private readonly double[] scales = new double[Stride];
    private int size;

    /// <summary>The edge of the assignment at which each tie lies.</summary>
    public int[] Edges { get; } = new int[Stride];

    /// <summary>How many nodes of <paramref name="level"/> one symbol in the slot uses up.</summary>
    public static double Usage(SlotWindow window, int slot, int level) =>
        Descendants(window.Level[slot], level) - Descendants(window.FreedLevel[slot], level);

    /// <summary>Factors the system, with partial pivoting. False if rounding has made it singular.</summary>
    public bool Factor(SlotWindow window, Assignment assignment, ReadOnlySpan<int> basicLevels)
    {
        size = 0;
        for (int edge = 1; edge < assignment.Count; edge++)
        {
            if (assignment.IsTied(edge))
            {
                // Scaled so that the ties of all levels have entries of like size.
                int upper = assignment[edge - 1].Slot,
                    lower = assignment[edge].Slot;
                scales[size] = PowersOfTwo[window.Level[upper]];
                for (int column = 0; column < basicLevels.Length; column++)
                {
                    factors[(size * Stride) + column] =
                        scales[size]
                        * (Usage(window, upper, basicLevels[column]) - Usage(window, lower, basicLevels[column]));
                }

                Edges[size++] = edge;
            }
        }

        for (int step = 0; step < size; step++)
        {
            if (!Eliminate(step, SingularPivot * PowersOfTwo[basicLevels[step]]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces a change of each tie's rent difference by the basic premiums' changes that cause it.</summary>
    public void SolveForPremiums(Span<double> values)
    {
        for (int row = 0; row < size; row++)
        {
            values[row] *= scales[row];
        }

        for (int row = 0; row < size; row++)
        {
            (values[row], values[swaps[row]]) = (values[swaps[row]], values[row]);
            for (int column = 0; column < row; column++)
            {
                values[row] -= factors[(row * Stride) + column] * values[column];
            }
        }

        for (int row = size - 1; row >= 0; row--)
        {
            for (int column = row + 1; column < size; column++)
            {
                values[row] -= factors[(row * Stride) + column] * values[column];
            }

            values[row] /= factors[(row * Stride) + row];
        }
    }

    /// <summary>Replaces the spare nodes of each basic level by the symbols to move up across each tie.</summary>
    public void SolveForSplits(Span<double> values)
    {
        for (int column = 0; column < size; column++)
        {
            for (int row = 0; row < column; row++)
            {
                values[column] -= factors[(row * Stride) + column] * values[row];
            }

            values[column] /= factors[(column * Stride) + column];
        }

        for (int column = size - 1; column >= 0; column--)
        {
            for (int row = column + 1; row < size; row++)
            {
                values[column] -= factors[(row * Stride) + column] * values[row];
            }
        }

        for (int row = size - 1; row >= 0; row--)
        {
            (values[row], values[swaps[row]]) = (values[swaps[row]], values[row]);
        }

        for (int row = 0; row < size; row++)
        {
            values[row] *= scales[row];
        }
    }

    private static double Descendants(int from, int level) => from <= level ? PowersOfTwo[level - from] : 0;

    private bool Eliminate(int step, double leastPivot)
    {
        int pivot = step;
        for (int row = step + 1; row < size; row++)
        {
            pivot = Math.Abs(factors[(row * Stride) + step]) > Math.Abs(factors[(pivot * Stride) + step]) ? row : pivot;
        }

        swaps[step] = pivot;
        Span<double> pivotRow = factors.AsSpan(step * Stride, size),
            swapped = factors.AsSpan(pivot * Stride, size);
        for (int column = 0; pivot != step && column < size; column++)
        {
            (pivotRow[column], swapped[column]) = (swapped[column], pivotRow[column]);
        }

        if (Math.Abs(pivotRow[step]) < leastPivot)
        {
            return false;
        }

        for (int row = step + 1; row < size; row++)
        {
            Span<double> target = factors.AsSpan(row * Stride, size);
            double multiple = target[step] /= pivotRow[step];
            for (int column = step + 1; column < size; column++)
            {
                target[column] -= multiple * pivotRow[column];
            }
        }

        return true;
    }
}
