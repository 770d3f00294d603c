using System.Diagnostics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Parsing.Search;

/// <summary>
/// For a node's children from one symbol on: a concave bound on what any number of splits can gain there, as its
/// falling slopes. It is the merged slopes of the first child and of the other children.
/// </summary>
/// <param name="symbol">The first child's symbol.</param>
/// <param name="probability">That symbol's probability.</param>
/// <param name="rest">The row of the other children; null at the last symbol.</param>
/// <param name="isOptional">Whether the first child takes a split of its own, without which the node ends here.</param>
/// <param name="capacity">One more than the most splits.</param>
internal sealed class SlopeRow<T>(int symbol, T probability, SlopeRow<T>? rest, bool isOptional, int capacity)
    where T : struct, IComparable<T>
{
    // What the bound gives away after 1, 2, … splits of the first block.
    private readonly List<T> excess = [];

    // The symbols from this one to the last, if they are all equally likely, and otherwise 0.
    private readonly int equalSymbols =
        rest is null ? 1
        : rest.equalSymbols > 0 && rest.Probability.CompareTo(probability) == 0 ? rest.equalSymbols + 1
        : 0;
    private T blockSlope;
    private int taken;

    public int Symbol => symbol;

    public T Probability => probability;

    public SlopeRow<T>? Rest => rest;

    public bool IsOptional => isOptional;

    /// <summary>The number of slopes found so far.</summary>
    public int Count { get; private set; }

    public bool IsFull => Count == Slopes.Length;

    /// <summary>What the bound gains from k splits to k + 1.</summary>
    public T[] Slopes { get; } = GC.AllocateUninitializedArray<T>(capacity);

    /// <summary>Of k splits, how many the bound places under the first child.</summary>
    public ushort[] Taken { get; } = GC.AllocateUninitializedArray<ushort>(capacity);

    /// <summary>Whether k splits end within a block. If not, the tree that <see cref="Taken"/> gives meets the bound.</summary>
    public bool[] IsWithinBlock { get; } = GC.AllocateUninitializedArray<bool>(capacity);

    /// <summary>Of this many splits, those that are left for the first child and the rest to share.</summary>
    public int Shared(int splits) => isOptional ? splits - 1 : splits;

    /// <summary>Equally likely children can swap their subtrees, so some best tree gives the first at least their mean.</summary>
    public int LeastOwn(int splits) =>
        equalSymbols == 0 ? 0 : (splits + (isOptional ? 0 : equalSymbols - 1)) / equalSymbols;

    /// <summary>How far the bound at this many splits is above the best sum of the two parts' bounds.</summary>
    public T ExcessAt(int splits) => splits <= excess.Count && splits > 0 ? excess[splits - 1] : default;

    /// <param name="gain">What the row's own split gains, if it has one.</param>
    /// <param name="slope">The mean gain of the block that this split starts.</param>
    public void Restart(T gain, T slope)
    {
        (Count, taken, blockSlope) = (0, 0, slope);
        excess.Clear();
        if (isOptional)
        {
            (Slopes[0], Taken[0], IsWithinBlock[0], Count) = (slope, 0, false, 1);
            excess.Add(slope - gain);
        }
    }

    /// <summary>Merges as far as the slopes of a whole subtree, which may be this row, and of the rest are known.</summary>
    /// <param name="subtree">Row 0.</param>
    /// <param name="floor">The merge also ends once it has a slope below this; null for none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extend(SlopeRow<T> subtree, T? floor)
    {
        var (slopes, takenAt, isWithinBlock, length) = (Slopes, Taken, IsWithinBlock, Slopes.Length);
        int at = Count,
            own = taken,
            others = Shared(at) - own;
        while (at < length && own < (subtree == this ? at : subtree.Count))
        {
            if (floor is { } least && at > 0 && Exceeds(least, slopes[at - 1]))
            {
                break;
            }

            T ownSlope = probability * subtree.Slopes[own];
            if (rest is not null)
            {
                int steeper = CountAbove(
                    rest.Slopes.AsSpan(others, Math.Min(rest.Count - others, length - at)),
                    ownSlope
                );
                if (steeper > 0)
                {
                    rest.Slopes.AsSpan(others, steeper).CopyTo(slopes.AsSpan(at));
                    rest.IsWithinBlock.AsSpan(others, steeper).CopyTo(isWithinBlock.AsSpan(at));
                    takenAt.AsSpan(at, steeper).Fill((ushort)own);
                    LevelFirstBlock(at, at += steeper);
                    others += steeper;
                }

                if (at == length || others == rest.Count)
                {
                    break;
                }
            }

            (slopes[at], takenAt[at], isWithinBlock[at]) = (ownSlope, (ushort)own, subtree.IsWithinBlock[own]);
            LevelFirstBlock(at, ++at);
            own++;
        }

        Debug.Assert(at < 2 || !Exceeds(slopes[at - 1], slopes[at - 2]), "Slopes fall.");
        (Count, taken) = (at, own);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Exceeds(T left, T right) =>
        Scalar.IsExact<T>() ? left > right : (double)(object)left > (double)(object)right;

    /// <summary>Strides, since a rare symbol's slopes lie far apart among the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountAbove(ReadOnlySpan<T> falling, T level)
    {
        const int Stride = 8;
        int count = 0;
        while (count + Stride <= falling.Length && Exceeds(falling[count + Stride - 1], level))
        {
            count += Stride;
        }

        while (count < falling.Length && Exceeds(falling[count], level))
        {
            count++;
        }

        return count;
    }

    /// <summary>Slopes above the first block's belong to it, for they cannot be had without the row's own split.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LevelFirstBlock(int from, int to)
    {
        for (int at = from; at == excess.Count && isOptional && at < to && Exceeds(Slopes[at], blockSlope); at++)
        {
            excess.Add(Scalar.Max(default, excess[^1] + blockSlope - Slopes[at]));
            (Slopes[at], IsWithinBlock[at]) = (blockSlope, true);
        }
    }
}
