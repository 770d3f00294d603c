using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>A tree shape as a state of an AIFV problem.</summary>
internal sealed class TreeState : MarkovState
{
    private TreeState(
        TreeShape shape,
        int treeCount,
        double length,
        int[] degrees,
        double[] probabilities,
        AifvSource? source
    )
        : base(shape.Type, "", treeCount, length, degrees, probabilities, () =>
            new SymbolSums(source!, shape.Slots).ToExactRow()
        ) => Shape = shape;

    public TreeShape Shape { get; }

    /// <summary>The codeword lengths, likeliest symbol first: "1d2 3x2" is one bit with degree 2, then two leaves of three bits.</summary>
    public override string Name =>
        string.Join(
            ' ',
            Shape.Slots.Select(slot =>
                FormattableString.Invariant(
                    $"{slot.Level}{(slot.Degree > 0 ? $"d{slot.Degree}" : "")}{(slot.Count > 1 ? $"x{slot.Count}" : "")}"
                )
            )
        );

    /// <param name="shape">The tree.</param>
    /// <param name="treeCount">m.</param>
    /// <param name="symbols">The probabilities.</param>
    /// <param name="source">The exact weights; null if they will not be needed.</param>
    public static TreeState Of(TreeShape shape, int treeCount, RankedProbabilities symbols, AifvSource? source)
    {
        var ofDegree = new double[treeCount];
        double length = source?.RawBits ?? 0;
        for (int i = shape.Slots.Length - 1, end = symbols.Count; i >= 0; end -= shape.Slots[i--].Count)
        {
            double probability = symbols.Between(end - shape.Slots[i].Count, end);
            length += shape.Slots[i].Level * probability;
            ofDegree[shape.Slots[i].Degree] += probability;
        }

        int[] degrees = [.. Enumerable.Range(0, treeCount).Where(degree => ofDegree[degree] > 0)];
        return new TreeState(
            shape,
            treeCount,
            length,
            degrees,
            Array.ConvertAll(degrees, degree => ofDegree[degree]),
            source
        );
    }
}
