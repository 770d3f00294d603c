using System.Runtime.CompilerServices;

namespace MarkovPolytope.Aifv.Search;

/// <summary>All that the rest of a tree depends on, part way down it: the symbols placed, and the nodes still free.</summary>
/// <remarks>
/// The "gate" is the intermediate-1 node 0^k of a type-k tree. It takes one node of level k, and frees one of level k + 1.
/// </remarks>
internal struct Signature
{
    public const int Depth = TreeDefinition.MaxTreeCount + 1;

    public int Placed;

    /// <summary>The free nodes on the current level, then on each level below it.</summary>
    public FreeNodes Free;

    /// <summary>The level of the escape's leaf, or 0 until it has one. Only whether it has one tells signatures apart.</summary>
    public int EscapeLevel;

    public static Signature Root
    {
        get
        {
            Signature root = default;
            root.Free[0] = 1;
            return root;
        }
    }

    public readonly bool HasEscape => EscapeLevel > 0;

    /// <summary>Puts the next symbols on free nodes of the current level.</summary>
    public void Place(int degree, int count)
    {
        Placed += count;
        Free[0] -= count;
        if (degree > 0)
        {
            Free[degree + 1] += count;
        }
    }

    /// <summary>Makes the nodes left on <paramref name="level"/> complete, and moves to the next level.</summary>
    public void Descend(int level, int type)
    {
        Free[0] = (2 * Free[0]) + Free[1];
        for (int below = 1; below < Depth - 1; below++)
        {
            Free[below] = Free[below + 1];
        }

        Free[Depth - 1] = 0;
        if (level + 1 == type)
        {
            Free[0]--;
            Free[1]++;
        }
    }

    /// <summary>Whether there is room for the gate, if it is still to come, and for the symbols left.</summary>
    public readonly bool CanFinish(int level, int type, int symbolCount) =>
        Free[0] >= 0
        && (level < type ? FreeBetween(0, type - level + 1) > 0 : Placed == symbolCount || FreeBetween(0, Depth) > 0);

    /// <summary>Whether the symbols left have room down to a level. They have the most as leaves on that level.</summary>
    public readonly bool Fits(int level, int type, int symbolCount, int maxLength)
    {
        const int DepthWithRoomForAll = 40;
        int depth = maxLength - level;
        if (depth >= DepthWithRoomForAll)
        {
            return true;
        }

        long room = level < type ? -(1L << (maxLength - type - 1)) : 0;
        for (int below = 0; below < Depth && below <= depth; below++)
        {
            room += (long)Free[below] << (depth - below);
        }

        return room >= symbolCount - Placed;
    }

    /// <summary>Whether some node below the gate's child must stay unused. Some optimal tree has no such node.</summary>
    public readonly bool MustWaste(int level, int type, int symbolCount) =>
        FreeBetween(Math.Max(0, type + 2 - level), Depth) > symbolCount - Placed;

    /// <summary>The fewest leaves on this level that leave no node unused later. Any other node of it needs two symbols.</summary>
    public readonly int FewestLeaves(int level, int type, int symbolCount) =>
        level < type + 2 ? 0 : Math.Max(0, Free[0] + FreeBetween(0, Depth) - (symbolCount - Placed));

    public readonly bool SameAs(in Signature other) =>
        Placed == other.Placed && HasEscape == other.HasEscape && ((ReadOnlySpan<int>)Free).SequenceEqual(other.Free);

    public readonly uint Hash()
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong near =
            (uint)Placed
            + ((ulong)Free[0] << 13)
            + ((ulong)Free[1] << 26)
            + ((ulong)Free[2] << 39)
            + ((ulong)Free[3] << 50);
        ulong far =
            (uint)Free[4]
            + ((ulong)Free[5] << 11)
            + ((ulong)Free[6] << 22)
            + ((ulong)Free[7] << 33)
            + ((ulong)Free[8] << 44);
        ulong mixed = (near + (far * Golden)) * Golden;
        return (uint)(((mixed ^ (mixed >> 32)) * Golden) >> 32);
    }

    private readonly int FreeBetween(int from, int to)
    {
        int count = 0;
        for (int below = from; below < to; below++)
        {
            count += Free[below];
        }

        return count;
    }

    [InlineArray(Depth)]
    internal struct FreeNodes
    {
        private int count;
    }
}
