using System.Numerics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Codes;

/// <summary>A tree as a row of a Markov chain.</summary>
/// <param name="Cost">The mean cost of its codewords.</param>
/// <param name="Targets">The types that it leads to, ascending.</param>
/// <param name="Probabilities">The probability of each.</param>
/// <param name="Exact">Gives the same in fractions.</param>
internal sealed record TreeRow(double Cost, int[] Targets, double[] Probabilities, Func<ExactRow> Exact)
{
    /// <summary>The row of a tree whose codewords cost their lengths.</summary>
    public static TreeRow Of(AifvSource source, int[] lengths, int[] nextTypes) =>
        Of(source, Array.ConvertAll(lengths, length => (double)length), nextTypes, () =>
            Array.ConvertAll(lengths, length => (Fraction)length)
        );

    /// <param name="source">The symbols.</param>
    /// <param name="costs">The cost of each symbol's codeword.</param>
    /// <param name="nextTypes">The type that follows each symbol.</param>
    /// <param name="exactCosts">Gives the costs as fractions, if they are ever needed.</param>
    public static TreeRow Of(AifvSource source, double[] costs, int[] nextTypes, Func<Fraction[]> exactCosts)
    {
        int[] targets = [.. new HashSet<int>(nextTypes)];
        Array.Sort(targets);
        var (cost, probabilities) = (0.0, new double[targets.Length]);
        for (int rank = source.Count - 1; rank >= 0; rank--)
        {
            cost += source.Probabilities[rank] * costs[rank];
            probabilities[Array.BinarySearch(targets, nextTypes[rank])] += source.Probabilities[rank];
        }

        return new(cost, targets, probabilities, () => ExactRowOf(source, exactCosts(), nextTypes, targets));
    }

    public static Fraction MeanOf(AifvSource source, Fraction[] costs) =>
        costs.Select((cost, rank) => cost * source.WholeWeights[rank]).Aggregate((sum, term) => sum + term)
        / source.WeightsBefore[^1];

    public MarkovState AsState(int type, string name, int typeCount) =>
        new(type, name, typeCount, Cost, Targets, Probabilities, Exact);

    private static ExactRow ExactRowOf(AifvSource source, Fraction[] costs, int[] nextTypes, int[] targets)
    {
        var weights = new BigInteger[targets.Length];
        for (int rank = 0; rank < source.Count; rank++)
        {
            weights[Array.BinarySearch(targets, nextTypes[rank])] += source.WholeWeights[rank];
        }

        return new(
            MeanOf(source, costs),
            Array.ConvertAll(weights, sum => new Fraction(sum, source.WeightsBefore[^1]))
        );
    }
}
