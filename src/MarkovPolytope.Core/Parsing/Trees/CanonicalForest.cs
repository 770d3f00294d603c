namespace MarkovPolytope.Parsing.Trees;

/// <summary>Copies trees to a forest that depends on their shapes alone, so that equal codes have equal nodes.</summary>
internal static class CanonicalForest
{
    private static readonly Comparer<Run[]> ByChildren = Comparer<Run[]>.Create(Compare);

    /// <summary>The new forest has each subtree once, those with fewer words first, and then the roots.</summary>
    public static ParseRoot[] Of(IReadOnlyList<ParseRoot> trees)
    {
        var forest = new ParseForest(trees[0].Forest.SymbolCount);
        var copies = trees.Select(tree => tree.Forest).Distinct().ToDictionary(old => old, old => new int[old.Count]);
        var scratch = new List<Run>();
        var subtrees = trees.GroupBy(tree => tree.Forest).SelectMany(SubtreesOf);
        foreach (var sameSize in subtrees.GroupBy(old => old.Node.WordCount).OrderBy(sameSize => sameSize.Key))
        {
            var sorted = sameSize.Select(old => (Old: old, Runs: Copied(old))).OrderBy(pair => pair.Runs, ByChildren);
            foreach (var (old, runs) in sorted)
            {
                int last = forest.Count - 1;
                copies[old.Forest][old.Index] = Compare(runs, forest[last].Runs) == 0 ? last : forest.AddSubtree(runs);
            }
        }

        return [.. trees.Select(tree => forest.AddRoot(tree.Node.First, Copied(tree)))];

        Run[] Copied(ParseRoot old)
        {
            int[] copyOf = copies[old.Forest];
            scratch.Clear();
            foreach (Run run in old.Node.Runs)
            {
                ParseForest.Append(scratch, copyOf[run.Node], run.Count);
            }

            return [.. scratch];
        }
    }

    public static bool AreEqual(ParseForest left, ParseForest right) =>
        left.Count == right.Count
        && Enumerable.Range(0, left.Count).All(node => Compare(left[node].Runs, right[node].Runs) == 0);

    private static IEnumerable<ParseRoot> SubtreesOf(IGrouping<ParseForest, ParseRoot> trees)
    {
        ParseForest forest = trees.Key;
        var isUsed = new bool[forest.Count];
        foreach (ParseRoot tree in trees)
        {
            UseChildren(tree.Node);
        }

        for (int node = forest.Count - 1; node > ParseForest.Leaf; node--)
        {
            if (isUsed[node])
            {
                UseChildren(forest[node]);
                yield return new ParseRoot(forest, node);
            }
        }

        void UseChildren(ParseNode parent)
        {
            foreach (Run run in parent.Runs)
            {
                isUsed[run.Node] = true;
            }
        }
    }

    private static int Compare(Run[] left, Run[] right)
    {
        int same = left.AsSpan().CommonPrefixLength(right);
        return same == left.Length || same == right.Length
            ? left.Length.CompareTo(right.Length)
            : (left[same].Node, left[same].Count).CompareTo((right[same].Node, right[same].Count));
    }
}
