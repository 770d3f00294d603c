using System.Runtime.CompilerServices;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Contexts.Search;

/// <summary>Inverts matrices of a few rows on the stack. A search does that a million times, too often for a library's objects.</summary>
internal static class SmallMatrix
{
    /// <summary>Gauss-Jordan elimination with partial pivoting, in place. False if the matrix is singular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryInvert(Span<double> matrix, int size)
    {
        int width = 2 * size;
        Span<double> work = stackalloc double[size * width];
        for (int row = 0; row < size; row++)
        {
            matrix.Slice(row * size, size).CopyTo(work[(row * width)..]);
            work[(row * width) + size + row] = 1;
        }

        for (int column = 0; column < size; column++)
        {
            int largest = column * width;
            for (int row = largest + width; row < work.Length; row += width)
            {
                largest = Math.Abs(work[row + column]) > Math.Abs(work[largest + column]) ? row : largest;
            }

            double pivot = work[largest + column];
            if (pivot == 0)
            {
                return false;
            }

            Span<double> own = work.Slice(column * width, width);
            for (int at = column; at < width; at++)
            {
                (work[largest + at], own[at]) = (own[at], work[largest + at] / pivot);
            }

            for (int row = 0; row < work.Length; row += width)
            {
                if (row != column * width && work[row + column] != 0)
                {
                    Rows.AddMultiple(work.Slice(row, width), -work[row + column], own);
                }
            }
        }

        for (int row = 0; row < size; row++)
        {
            work.Slice((row * width) + size, size).CopyTo(matrix[(row * size)..]);
        }

        return true;
    }
}
