using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Codes.Frames;

/// <summary>Writes a number in a channel's letters: n is the n-th path of a given length.</summary>
/// <remarks>This is Cover's enumerative code. It starts in any state, and a path that is longer than needed pads itself.</remarks>
internal sealed class PathNumbers
{
    /// <summary>All numbers are below this, so paths need not be counted beyond it.</summary>
    private static readonly UInt128 Plenty = UInt128.One << 100;

    private readonly ChannelEdge[][] edges;
    private readonly List<UInt128[]> counts;

    // The next state, by state and by a letter's column. Column 0 is for characters that are no letters.
    private readonly int[] targets;
    private readonly ushort[] columns;
    private readonly int width = 1;
    private bool isSaturated;

    public PathNumbers(ChannelEdge[][] edges)
    {
        (this.edges, counts) = (edges, [Array.ConvertAll(edges, _ => UInt128.One)]);
        char[] letters = [.. edges.SelectMany(from => from).Select(edge => edge.Letter).Distinct()];
        columns = new ushort[letters.Max() + 1];
        Array.ForEach(letters, letter => columns[letter] = (ushort)(Array.IndexOf(letters, letter) + 1));
        width += letters.Length;
        targets = [.. Enumerable.Repeat(-1, edges.Length * width)];
        for (int state = 0; state < edges.Length; state++)
        {
            foreach (ChannelEdge edge in edges[state])
            {
                targets[(state * width) + columns[edge.Letter]] = edge.Target;
            }
        }
    }

    /// <summary>The number of paths of a length from each state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UInt128[] CountsOf(int length) => length < counts.Count ? counts[length] : CountFurther(length);

    /// <summary>The fewest letters that hold a number from every state that has any; at most the limit.</summary>
    public int LengthFor(UInt128 number, int limit)
    {
        int length = 0;
        while (length < limit && Array.Exists(CountsOf(length), count => count != 0 && count <= number))
        {
            length++;
        }

        return length;
    }

    /// <summary>The state after some letters, or −1 if they are no path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Walk(int state, ReadOnlySpan<char> letters)
    {
        for (int at = 0; at < letters.Length && state >= 0; at++)
        {
            state = letters[at] < columns.Length ? targets[(state * width) + columns[letters[at]]] : -1;
        }

        return state;
    }

    /// <returns>The state after the path.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Write(int state, UInt128 number, Span<char> path)
    {
        for (int at = 0; at < path.Length; at++)
        {
            var (rest, choices) = (CountsOf(path.Length - at - 1), edges[state]);
            int choice = FirstChoice(path.Length - at, choices.Length);
            for (; number >= rest[choices[choice].Target]; choice = choice + 1 < choices.Length ? choice + 1 : 0)
            {
                number -= rest[choices[choice].Target];
            }

            (path[at], state) = (choices[choice].Letter, choices[choice].Target);
        }

        return state;
    }

    /// <returns>Null if the letters are no path that <see cref="Write"/> gives.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public UInt128? Read(int state, ReadOnlySpan<char> path)
    {
        if (Walk(state, path) < 0)
        {
            return null;
        }

        UInt128 number = 0;
        for (int at = 0; at < path.Length; at++)
        {
            var (rest, choices) = (CountsOf(path.Length - at - 1), edges[state]);
            int choice = FirstChoice(path.Length - at, choices.Length);
            for (; choices[choice].Letter != path[at]; choice = choice + 1 < choices.Length ? choice + 1 : 0)
            {
                number += rest[choices[choice].Target];
            }

            state = choices[choice].Target;
        }

        return number < Plenty ? number : null;
    }

    private UInt128[] CountFurther(int length)
    {
        while (length >= counts.Count && !isSaturated)
        {
            counts.Add(
                Array.ConvertAll(edges, from =>
                    UInt128.Min(Plenty, from.Aggregate(UInt128.Zero, (sum, edge) => sum + counts[^1][edge.Target]))
                )
            );
            isSaturated = Array.TrueForAll(counts[^1], count => count == Plenty || count == 0);
        }

        return counts[^1];
    }

    /// <summary>The letter that counts as a state's first changes from place to place, or padding would be one short repeat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstChoice(int lettersLeft, int choiceCount) =>
        (int)(((ulong)(BitOperations.Crc32C(0, (uint)lettersLeft) * 0x9E3779B1) * (uint)choiceCount) >> 32);
}
