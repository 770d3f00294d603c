namespace MarkovPolytope.Parsing.Trees;

/// <summary>
/// The nodes of some parsing trees. The trees share equal subtrees, so millions of words take some thousands of nodes.
/// A node comes after all its children, and node 0 is the leaf.
/// </summary>
internal sealed class ParseForest(int symbolCount)
{
    public const int Leaf = 0;

    private readonly List<ParseNode> nodes = [new(0, 0, [], IsWord: true, NextTree: 0, WordCount: 1, Height: 0)];

    public int SymbolCount => symbolCount;

    public int Count => nodes.Count;

    public ParseNode this[int node] => nodes[node];

    /// <summary>Adds a child to a list of runs.</summary>
    public static void Append(List<Run> runs, int node, int count = 1)
    {
        if (runs.Count > 0 && runs[^1].Node == node)
        {
            runs[^1] = new Run(node, runs[^1].Count + count);
        }
        else
        {
            runs.Add(new Run(node, count));
        }
    }

    /// <summary>Builds trees in which there is one subtree of each size, the leaf being of size 0.</summary>
    /// <param name="symbolCount">n.</param>
    /// <param name="roots">For each type, the sizes of the root's children; null to leave that tree out.</param>
    /// <param name="childrenOf">The sizes of a subtree's children. It is asked for the sizes in use, largest first.</param>
    public static ParseRoot?[] FromSizes(int symbolCount, Run[]?[] roots, Func<int, Run[]> childrenOf)
    {
        int largest = roots.Max(runs => runs?.Max(run => run.Node) ?? 0);
        var (isUsed, subtrees, nodeOf) = (new bool[largest + 1], new Run[]?[largest + 1], new int[largest + 1]);
        Array.ForEach(roots, Use);
        for (int size = largest; size > 0; size--)
        {
            Use(subtrees[size] = isUsed[size] ? childrenOf(size) : null);
        }

        var forest = new ParseForest(symbolCount);
        for (int size = 1; size <= largest; size++)
        {
            nodeOf[size] = subtrees[size] is { } runs ? forest.AddSubtree(Renumbered(runs)) : Leaf;
        }

        return [.. roots.Select((runs, type) => runs is null ? null : forest.AddRoot(type, Renumbered(runs)))];

        void Use(Run[]? runs)
        {
            foreach (Run run in runs ?? [])
            {
                isUsed[run.Node] = true;
            }
        }

        Run[] Renumbered(Run[] runs)
        {
            foreach (ref Run run in runs.AsSpan())
            {
                run = new Run(nodeOf[run.Node], run.Count);
            }

            return runs;
        }
    }

    public int AddSubtree(Run[] children) => Add(0, children, isRoot: false);

    public ParseRoot AddRoot(int type, Run[] children) => new(this, Add(type, children, isRoot: true));

    public IEnumerable<ParseEdge> EdgesOf(ParseNode parent)
    {
        int rank = parent.First,
            wordsBefore = parent.IsWord ? 1 : 0;
        foreach (Run run in parent.Runs)
        {
            for (int i = 0; i < run.Count; i++, wordsBefore += nodes[run.Node].WordCount)
            {
                yield return new ParseEdge(rank++, run.Node, wordsBefore);
            }
        }
    }

    /// <summary>The edge toward one of the words under a node, which is counted from the node's first word.</summary>
    public ParseEdge EdgeToward(ParseNode parent, int word)
    {
        int rank = parent.First,
            wordsBefore = parent.IsWord ? 1 : 0;
        foreach (Run run in parent.Runs)
        {
            int each = nodes[run.Node].WordCount,
                passed = Math.Min(run.Count, (word - wordsBefore) / each);
            (rank, wordsBefore) = (rank + passed, wordsBefore + (passed * each));
            if (passed < run.Count)
            {
                return new ParseEdge(rank, run.Node, wordsBefore);
            }
        }

        throw new ArgumentOutOfRangeException(nameof(word));
    }

    private int Add(int first, Run[] children, bool isRoot)
    {
        var (end, words, height) = (first, 0L, 0);
        foreach (Run run in children)
        {
            ParseNode child = nodes[run.Node];
            end += run.Count;
            words += (long)run.Count * child.WordCount;
            height = Math.Max(height, child.Height + 1);
        }

        // With one symbol no node can have a second child, so every run of that symbol is a word.
        bool isWord = end < symbolCount || (symbolCount == 1 && !isRoot);
        int wordCount = (int)Math.Min(int.MaxValue, words + (isWord ? 1 : 0));
        nodes.Add(new ParseNode(first, end, children, isWord, end < symbolCount ? end : 0, wordCount, height));
        return nodes.Count - 1;
    }
}

/// <summary>One tree: a forest, and the place of the root in it.</summary>
internal sealed record ParseRoot(ParseForest Forest, int Index)
{
    public ParseNode Node => Forest[Index];
}
