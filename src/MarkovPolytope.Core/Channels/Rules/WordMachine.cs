namespace MarkovPolytope.Channels.Rules;

/// <summary>Aho and Corasick's automaton. A node is the longest end of the text so far that starts a forbidden word.</summary>
internal sealed class WordMachine
{
    public const int Forbidden = -1;

    private readonly List<int[]> next = [];

    /// <param name="letters">The alphabet, which has every letter of the words.</param>
    /// <param name="words">The forbidden words. None is empty.</param>
    public WordMachine(string letters, IEnumerable<string> words)
    {
        var ends = new HashSet<int>();
        next.Add(new int[letters.Length]);
        foreach (string word in words)
        {
            int node = 0;
            foreach (int letter in word.Select(letter => letters.IndexOf(letter, StringComparison.Ordinal)))
            {
                if (next[node][letter] == 0)
                {
                    next[node][letter] = RuleMachine.CheckCount(next.Count);
                    next.Add(new int[letters.Length]);
                }

                node = next[node][letter];
            }

            ends.Add(node);
        }

        // Shorter nodes come first, so the node that each falls back on has all its moves by then.
        var pending = new Queue<(int Node, int Fallback)>([(0, 0)]);
        while (pending.TryDequeue(out var at))
        {
            for (int letter = 0; letter < letters.Length; letter++)
            {
                var (child, fallback) = (next[at.Node][letter], at.Node == 0 ? 0 : next[at.Fallback][letter]);
                next[at.Node][letter] =
                    fallback == Forbidden || ends.Contains(child) ? Forbidden
                    : child == 0 ? fallback
                    : child;
                if (child != 0 && next[at.Node][letter] == child)
                {
                    pending.Enqueue((child, fallback));
                }
            }
        }
    }

    /// <summary>The node after a letter, given by its index, or <see cref="Forbidden"/>. The start is node 0.</summary>
    public int Next(int node, int letter) => next[node][letter];
}
