using System.Numerics;
using MarkovPolytope.Aifv.Search;

namespace MarkovPolytope.Aifv;

/// <summary>What every tree of a code must keep to, beyond the paper's definition.</summary>
/// <param name="MaxLength">No symbol lies below this level.</param>
/// <param name="EscapeRank">The symbol that must be a leaf, or −1.</param>
internal readonly record struct TreeRules(int MaxLength, int EscapeRank)
{
    public const int NoLimit = int.MaxValue;

    public static TreeRules None => new(NoLimit, -1);

    public bool HasEscape => EscapeRank >= 0;

    /// <summary>The shortest limit that a code for so many symbols can keep to.</summary>
    public static int LeastLimit(int symbolCount) =>
        BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)symbolCount));

    /// <summary>How many of the first <paramref name="treeCount"/> types, in a row, have a tree that keeps to the limit.</summary>
    public int TypesThatFit(int treeCount, int symbolCount)
    {
        int type = 0;
        while (
            type < treeCount && (type == 0 || type < MaxLength) && Signature.Root.Fits(0, type, symbolCount, MaxLength)
        )
        {
            type++;
        }

        return type;
    }

    /// <summary>Whether a partial tree has room for its gate and for the symbols left.</summary>
    public bool CanFinish(in Signature signature, int level, int type, int symbolCount) =>
        signature.CanFinish(level, type, symbolCount) && signature.Fits(level, type, symbolCount, MaxLength);
}
