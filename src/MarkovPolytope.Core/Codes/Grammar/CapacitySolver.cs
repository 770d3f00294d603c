using MathNet.Numerics.RootFinding;

namespace MarkovPolytope.Codes.Grammar;

/// <summary>Finds Shannon's capacity: the C at which the matrix A of Σ 2^(−C·cost) has spectral radius 1.</summary>
/// <remarks>
/// That is where the paths from class 0 back to it weigh 1 in all. Their weight comes from eliminating the other
/// classes, which unlike power iteration does not mind periodic channels.
/// </remarks>
internal static class CapacitySolver
{
    /// <param name="letters">The letters of each class of a strongly connected channel that offers some choice.</param>
    /// <returns>C, never rounded down, and a vector v with A·v ≤ v.</returns>
    public static (double Capacity, double[] Sizes) Solve(ClassLetter[][] letters)
    {
        // The channel lies between an alphabet of its cheapest letter, and two cycles of its dearest.
        double[] costs = [.. letters.SelectMany(from => from).Select(letter => letter.Cost)];
        double highest = 2 * Math.Log2(letters.Max(from => from.Length)) / costs.Min();
        double lowest = 0.5 / (letters.Length * costs.Max());
        double[][] matrix = Array.ConvertAll(letters, _ => new double[letters.Length]);
        double Excess(double capacity) => Eliminate(letters, capacity, matrix);

        // The limits may be many powers of ten apart, so the root is first brought within a factor of 2.
        while (highest > 2 * lowest)
        {
            double middle = Math.Sqrt(lowest * highest);
            (lowest, highest) = Excess(middle) > 0 ? (middle, highest) : (lowest, middle);
        }

        Brent.TryFindRoot(factor => Excess(factor * lowest), 0.99, 2.01, double.Epsilon, 200, out double root);
        double capacity = root * lowest;

        // Plain alphabets have a capacity such as 1 or 2, which should not show as 0.9999999999999999.
        double rounded = Math.Round(capacity, 6);
        capacity = Math.Abs(rounded - capacity) <= 2e-15 * capacity ? rounded : capacity;
        for (double step = 1e-16 * capacity; Excess(capacity) > 0; step *= 2)
        {
            capacity += step;
        }

        var sizes = new double[letters.Length];
        sizes[0] = 1;
        for (int row = 1; row < letters.Length; row++)
        {
            sizes[row] =
                Enumerable.Range(0, row).Sum(column => matrix[row][column] * sizes[column]) / -matrix[row][row];
        }

        return (capacity, sizes);
    }

    /// <summary>Makes A − I triangular. Returns a number that is above 0 if C is too low, and 1 if it is far too low.</summary>
    private static double Eliminate(ClassLetter[][] letters, double capacity, double[][] matrix)
    {
        for (int row = 0; row < letters.Length; row++)
        {
            Array.Clear(matrix[row]);
            bool hasLoop = false;
            foreach (ClassLetter letter in letters[row])
            {
                // The cheapest loop may weigh almost 1, and what it lacks must not be lost to rounding.
                bool isFirstLoop = letter.Target == row && !hasLoop;
                double exponent = -capacity * letter.Cost;
                matrix[row][letter.Target] += isFirstLoop ? PowerOfTwoLessOne(exponent) : Math.Pow(2, exponent);
                hasLoop |= isFirstLoop;
            }

            matrix[row][row] -= hasLoop ? 0 : 1;
        }

        for (int last = letters.Length - 1; last > 0; last--)
        {
            if (matrix[last][last] is not < 0)
            {
                return 1;
            }

            for (int row = 0; row < last; row++)
            {
                if (matrix[row][last] > 0)
                {
                    double factor = matrix[row][last] / -matrix[last][last];
                    Rows.AddMultiple(matrix[row].AsSpan(0, last), factor, matrix[last]);
                }
            }
        }

        return double.IsFinite(matrix[0][0]) ? matrix[0][0] / (2 + matrix[0][0]) : 1;
    }

    private static double PowerOfTwoLessOne(double exponent) =>
        exponent < -0.5 ? Math.Pow(2, exponent) - 1 : MathNet.Numerics.SpecialFunctions.Expm1(exponent * Math.Log(2));
}
