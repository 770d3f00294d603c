using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Codes.Frames;

/// <summary>Writes a number in a channel's letters: n is the n-th path of a given length, in the order of each state's letters.</summary>
/// <remarks>This is Cover's enumerative code. It starts in any state, and a path that is longer than needed pads itself.</remarks>
internal sealed class PathNumbers(ChannelEdge[][] edges)
{
    /// <summary>All numbers are below this, so paths need not be counted beyond it.</summary>
    private static readonly UInt128 Plenty = UInt128.One << 100;

    private readonly List<UInt128[]> counts = [Array.ConvertAll(edges, _ => UInt128.One)];
    private bool isSaturated;

    /// <summary>The number of paths of a length from each state.</summary>
    public UInt128[] CountsOf(int length)
    {
        while (length >= counts.Count && !isSaturated)
        {
            UInt128[] shorter = counts[^1];
            counts.Add(
                Array.ConvertAll(edges, from =>
                    UInt128.Min(Plenty, from.Aggregate(UInt128.Zero, (sum, edge) => sum + shorter[edge.Target]))
                )
            );
            isSaturated = Array.TrueForAll(counts[^1], count => count == Plenty || count == 0);
        }

        return counts[Math.Min(length, counts.Count - 1)];
    }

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
    public int Walk(int state, ReadOnlySpan<char> letters)
    {
        foreach (char letter in letters)
        {
            int choice = state < 0 ? -1 : ChoiceOf(state, letter);
            state = choice < 0 ? -1 : edges[state][choice].Target;
        }

        return state;
    }

    /// <returns>The state after the path.</returns>
    public int Write(int state, UInt128 number, Span<char> path)
    {
        for (int at = 0; at < path.Length; at++)
        {
            var (rest, choices, choice) = (CountsOf(path.Length - at - 1), edges[state], 0);
            for (; number >= rest[choices[choice].Target]; choice++)
            {
                number -= rest[choices[choice].Target];
            }

            (path[at], state) = (choices[choice].Letter, choices[choice].Target);
        }

        return state;
    }

    /// <returns>Null if the letters are no path that <see cref="Write"/> gives.</returns>
    public UInt128? Read(int state, ReadOnlySpan<char> path)
    {
        UInt128 number = 0;
        for (int at = 0; at < path.Length; at++)
        {
            var (rest, choice) = (CountsOf(path.Length - at - 1), state < 0 ? -1 : ChoiceOf(state, path[at]));
            if (choice < 0)
            {
                return null;
            }

            for (int earlier = 0; earlier < choice; earlier++)
            {
                number += rest[edges[state][earlier].Target];
            }

            state = edges[state][choice].Target;
        }

        return number < Plenty ? number : null;
    }

    private int ChoiceOf(int state, char letter)
    {
        ChannelEdge[] choices = edges[state];
        int choice = choices.Length - 1;
        while (choice >= 0 && choices[choice].Letter != letter)
        {
            choice--;
        }

        return choice;
    }
}
