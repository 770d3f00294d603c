namespace MarkovPolytope.Formats.Exports;

/// <summary>A codeword of bits. Longer ones may continue it only with <paramref name="Degree"/> + 1 zeros, and not at all if that is 0.</summary>
/// <param name="Rank">The symbol's rank. That of an escape is the number of symbols.</param>
/// <param name="Bits">The 0s and 1s.</param>
/// <param name="Degree">At most 7.</param>
/// <param name="NextTree">The index of the tree for the next symbol.</param>
internal sealed record TreeWord(int Rank, string Bits, int Degree, int NextTree);

/// <summary>Trees of codewords as full binary trees, whose shape takes one number a node, however long the codewords are.</summary>
/// <remarks>
/// A master node becomes a fork: its descendants lie to the left, and its own word is a leaf to the right. A missing
/// child becomes a leaf without a word. Forks and leaves are numbered from left to right, each fork before its subtrees.
/// </remarks>
internal sealed class TreeTables
{
    /// <summary>For each fork, the number of leaves to its left.</summary>
    public List<int> LeftCounts { get; } = [];

    public List<TreeWord?> Leaves { get; } = [];

    /// <summary>The first leaf of each tree, and last the number of leaves.</summary>
    public List<int> Starts { get; } = [0];

    public void Add(IEnumerable<TreeWord> tree)
    {
        TreeWord[] words = [.. tree.OrderBy(word => word.Bits, StringComparer.Ordinal)];

        // A right subtree knows its fork and that fork's first leaf, and so counts the leaves to the left.
        var pending = new Stack<(int From, int To, int Depth, int Fork, int FirstLeaf)>([(0, words.Length, 0, -1, 0)]);
        while (pending.TryPop(out var next))
        {
            var (from, to, depth, fork, firstLeaf) = next;
            if (fork >= 0)
            {
                LeftCounts[fork] = Leaves.Count - firstLeaf;
            }

            TreeWord? here = from < to && words[from].Bits.Length <= depth ? words[from] : null;
            if (from == to || here?.Degree == 0 || here?.Bits.Length < depth)
            {
                Leaves.Add(here);
                continue;
            }

            int middle = here is null ? FirstWithOne(words, from, to, depth) : from + 1;
            pending.Push(
                (here is null ? middle : from, here is null ? to : middle, depth + 1, LeftCounts.Count, Leaves.Count)
            );
            pending.Push(
                here is null ? (from, middle, depth + 1, -1, 0) : (middle, to, depth + here.Degree + 1, -1, 0)
            );
            LeftCounts.Add(0);
        }

        Starts.Add(Leaves.Count);
    }

    private static int FirstWithOne(TreeWord[] words, int from, int to, int depth) =>
        Array.FindIndex(words, from, to - from, word => word.Bits[depth] == '1') is >= 0 and int first ? first : to;
}
