namespace MarkovPolytope.Codes.Grammar;

/// <summary>The code space that is still free at a node of a tree: a class of states, and a set of paths from it.</summary>
/// <remarks>A <see cref="RegionTable"/> makes each region once, so they compare by reference. Null is the empty one.</remarks>
internal sealed class Region(int id, int stateClass, Region?[] children, bool isFull)
{
    public int Id => id;

    public int Class => stateClass;

    /// <summary>What is free under each letter of the class.</summary>
    public Region?[] Children => children;

    /// <summary>Whether every path is free.</summary>
    public bool IsFull => isFull;

    /// <summary>The one region that stands for all that differ from this one by swapping equal letters.</summary>
    public Region Canonical { get; set; } = null!;

    /// <summary>The code space in the region, in the unit of <see cref="ChannelPart.Sizes"/>.</summary>
    public double Size { get; init; }

    /// <summary>Whether the region's paths do not all start with the same letter.</summary>
    public bool Branches => children.Count(child => child is not null) > 1;
}
