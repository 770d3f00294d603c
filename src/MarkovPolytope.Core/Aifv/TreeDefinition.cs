using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>The paper's definition of a type-k code tree.</summary>
internal static class TreeDefinition
{
    public const int MaxTreeCount = 8;
    public const int DefaultTreeCount = 3;

    // A designed tree has at most m + 2 nodes a symbol, which is well below this.
    private const int MaxNodeCount = 1_000_000;

    public static int CheckTreeCount(int treeCount) =>
        treeCount is >= 1 and <= MaxTreeCount
            ? treeCount
            : throw CodeErrors.TreeCountOutOfRange.With(
                $"The tree count must be from 1 to {MaxTreeCount}, not {treeCount}."
            );

    /// <summary>Builds the tree whose codeword for the symbol of rank i is <paramref name="codewords"/>[i].</summary>
    public static AifvTree FromCodewords(AifvSource source, int type, int treeCount, IReadOnlyList<string> codewords)
    {
        var trie = new CodeTrie();
        trie.Root = trie.Add();
        for (int rank = 0; rank < source.Count; rank++)
        {
            string bits = codewords[rank],
                symbol = VisibleText.QuoteSymbol(source.Symbols[rank]);
            if (bits.AsSpan().ContainsAnyExcept('0', '1'))
            {
                throw CodeErrors.InvalidCode.With(
                    $"Tree {type}: the codeword of {symbol}, {VisibleText.Quote(bits)}, is not made of 0 and 1."
                );
            }

            if (trie.Count + bits.Length > MaxNodeCount)
            {
                throw CodeErrors.InvalidCode.With(
                    $"Tree {type} has more than {MaxNodeCount:N0} nodes, the most that are supported."
                );
            }

            int node = bits.Aggregate(trie.Root, (above, bit) => trie.Descend(above, bit == '1'));
            if (trie[node].Rank != CodeTrie.None)
            {
                throw Broken(
                    type,
                    bits,
                    $"{VisibleText.QuoteSymbol(source.Symbols[trie[node].Rank])} and {symbol} have the same codeword"
                );
            }

            trie[node].Rank = rank;
        }

        return new AifvTree(source, type, treeCount, trie);
    }

    /// <summary>Throws, naming the tree and the node, unless the trie is a valid tree of its type.</summary>
    public static void Check(AifvSource source, int type, int treeCount, CodeTrie trie)
    {
        foreach (var (node, _) in trie.Masters())
        {
            if (FaultOfMaster(trie, node, treeCount, source.EscapeRank) is { } fault)
            {
                throw Broken(
                    type,
                    trie.PathTo(node),
                    $"the master node of {VisibleText.QuoteSymbol(source.Symbols[trie[node].Rank])} {fault}"
                );
            }
        }

        int left = trie.Root;
        for (int depth = 0; depth < type && left != CodeTrie.None; depth++)
        {
            left = trie[left].Zero;
        }

        if (type > 0 && (left == CodeTrie.None || trie.KindOf(left) != AifvNodeKind.Intermediate1))
        {
            string found = left == CodeTrie.None ? "is missing" : $"is of the kind {trie.KindOf(left)}";
            throw Broken(
                type,
                new string('0', type),
                $"it must be an intermediate-1 node, with no symbol and only a 1-child, but {found}"
            );
        }
    }

    /// <summary>Throws, naming the tree and the symbol, if a codeword is longer than the limit.</summary>
    public static void CheckLengths(AifvTree[] trees, int maxLength)
    {
        foreach (AifvTree tree in trees)
        {
            if (tree.Codewords.FirstOrDefault(word => word.Length > maxLength) is { } longer)
            {
                throw CodeErrors.InvalidCode.With(
                    $"Tree {tree.Type}: the codeword of {VisibleText.QuoteSymbol(longer.Symbol)} has {longer.Length} bits, but the limit is {maxLength}."
                );
            }
        }
    }

    private static string? FaultOfMaster(CodeTrie trie, int node, int treeCount, int escapeRank) =>
        (trie[node], trie.DegreeOf(node)) switch
        {
            ({ Zero: not CodeTrie.None } master, _) when master.Rank == escapeRank =>
                "is not a leaf, so raw bits cannot follow it",
            ({ One: not CodeTrie.None }, _) => "has a 1-child, but a longer codeword may continue it only with 00",
            ({ Zero: not CodeTrie.None }, 0) =>
                "is not followed by an intermediate-0 node: a longer codeword may continue it only with 00",
            (_, int degree) when degree >= treeCount => FormattableString.Invariant(
                $"has degree {degree}, but the last tree is {treeCount - 1}"
            ),
            _ => null,
        };

    private static MarkovPolytopeException Broken(int type, string node, string fault) =>
        CodeErrors.InvalidCode.With(
            $"Tree {type}, {(node.Length == 0 ? "the root" : $"node {VisibleText.Quote(node)}")}: {fault}."
        );
}
