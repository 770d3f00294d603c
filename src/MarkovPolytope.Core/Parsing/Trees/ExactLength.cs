using System.Numerics;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Parsing.Trees;

/// <summary>A code's mean parse as a fraction, by Bareiss's elimination, whose numbers stay whole.</summary>
internal static class ExactLength
{
    private const int MostSymbols = 64;

    // Products of two 32-bit digits: some seconds. Only very long words, or very fine weights, need more.
    private const double MostWork = 2e10;

    /// <summary>Null if it would take too long for reading a property.</summary>
    public static Fraction? Of(AifvSource source, TreeMeasure measure, IReadOnlyList<ParseRoot> trees) =>
        (source.Count <= MostSymbols || trees.Count == 1) && Work(source, trees) <= MostWork
            ? Solve(measure, trees)
            : null;

    private static double Work(AifvSource source, IReadOnlyList<ParseRoot> trees)
    {
        double digitsPerSymbol = BigInteger.Log(source.WeightsBefore[^1], 2) / 32,
            digits = trees.Sum(tree => tree.Node.Height * digitsPerSymbol),
            runs = Enumerable.Range(0, trees[0].Forest.Count).Sum(node => trees[0].Forest[node].Runs.Length + 8.0);
        return (digits * digits * (8 + (Math.Pow(trees.Count, 3) / 10))) + (digits * runs * (1 + digitsPerSymbol));
    }

    /// <summary>Solves y + x_k − Σ q_j·x_j = length_k, with x₀ = 0, for y. Type 0 goes last, and y takes its column.</summary>
    private static Fraction Solve(TreeMeasure measure, IReadOnlyList<ParseRoot> trees)
    {
        int last = trees.Count - 1;
        BigInteger[][] rows = [.. trees.Reverse().Select(RowOf)];
        BigInteger divisor = 1;

        // Every tree has a leaf, and so leads to tree 0. That keeps each pivot above 0.
        for (int pivot = 0; pivot < last; divisor = rows[pivot][pivot++])
        {
            foreach (BigInteger[] row in rows.AsSpan(pivot + 1))
            {
                for (int column = pivot + 1; column < row.Length; column++)
                {
                    row[column] = ((row[column] * rows[pivot][pivot]) - (row[pivot] * rows[pivot][column])) / divisor;
                }
            }
        }

        return new Fraction(rows[last][last + 1], rows[last][last]);

        BigInteger[] RowOf(ParseRoot tree)
        {
            var (length, next, one) = measure.InIntegers(tree);
            BigInteger[] row =
            [
                .. Enumerable.Range(1, last).Reverse().Select(type => (type == tree.Node.First ? one : 0) - next[type]),
                one,
                length,
            ];
            BigInteger common = row.Aggregate(BigInteger.GreatestCommonDivisor);
            return Array.ConvertAll(row, entry => entry / common);
        }
    }
}
