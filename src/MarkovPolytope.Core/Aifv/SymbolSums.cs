using System.Numerics;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Aifv;

/// <summary>Sums a tree's symbols into its average length and its transitions, in integers, so that nothing is lost.</summary>
internal sealed class SymbolSums
{
    private readonly BigInteger total;
    private readonly BigInteger length;
    private readonly BigInteger[] weightOfDegree = new BigInteger[TreeDefinition.MaxTreeCount];

    /// <param name="source">The symbols.</param>
    /// <param name="slots">Where they are, in the order of their ranks.</param>
    public SymbolSums(AifvSource source, IEnumerable<Slot> slots)
    {
        total = source.WeightsBefore[^1];
        length = source.Escape is { } escape ? escape.Bits * source.WholeWeights[source.EscapeRank] : 0;
        int rank = 0;
        foreach (var (level, degree, count) in slots)
        {
            BigInteger weight = source.WeightsBefore[rank + count] - source.WeightsBefore[rank];
            length += weight * level;
            weightOfDegree[degree] += weight;
            rank += count;
        }
    }

    public double AverageLength => Fraction.Quotient(length, total);

    private int[] Degrees =>
        [.. Enumerable.Range(0, weightOfDegree.Length).Where(degree => !weightOfDegree[degree].IsZero)];

    public ExactRow ToExactRow() =>
        new(
            new Fraction(length, total),
            Array.ConvertAll(Degrees, degree => new Fraction(weightOfDegree[degree], total))
        );

    public MarkovState ToState(int type, int treeCount) =>
        new(
            type,
            FormattableString.Invariant($"T{type}"),
            treeCount,
            AverageLength,
            Degrees,
            Array.ConvertAll(Degrees, degree => Fraction.Quotient(weightOfDegree[degree], total)),
            ToExactRow
        );
}
