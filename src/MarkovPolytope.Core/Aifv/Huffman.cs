using System.Numerics;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>Optimal prefix codes, as trees of type 0.</summary>
internal static class Huffman
{
    /// <summary>The shape of an optimal prefix code; of the optimal ones, it has the least depth.</summary>
    public static TreeShape ShapeOf<TWeight>(ReadOnlySpan<TWeight> falling)
        where TWeight : INumber<TWeight> => FromLeaves(HuffmanLevels.LeavesByLevel(falling));

    /// <summary>The best prefix code that keeps to a length, from the source's exact weights.</summary>
    public static TreeShape Within(AifvSource source, int maxLength) =>
        ShapeOf<BigInteger>(source.WholeWeights) is var free && free.Slots[^1].Level <= maxLength
            ? free
            : FromLeaves(HuffmanLevels.LeavesWithin(source.WholeWeights, maxLength));

    private static TreeShape FromLeaves(int[] leavesByLevel)
    {
        var slots = new List<Slot>();
        for (int level = 0; level < leavesByLevel.Length; level++)
        {
            if (leavesByLevel[level] > 0)
            {
                slots.Add(new Slot(level, 0, leavesByLevel[level]));
            }
        }

        return new TreeShape(0, [.. slots]);
    }
}
