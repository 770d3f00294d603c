namespace MarkovPolytope.Aifv;

/// <summary>A node of a code tree.</summary>
public sealed class AifvNode
{
    private readonly AifvTree tree;
    private readonly int index;

    internal AifvNode(AifvTree tree, int index)
    {
        this.tree = tree;
        this.index = index;
    }

    /// <summary>The node's kind.</summary>
    public AifvNodeKind Kind => tree.Trie.KindOf(index);

    /// <summary>The path from the root.</summary>
    public string Bits => tree.Trie.PathTo(index);

    /// <summary>A master node's symbol; otherwise null.</summary>
    public object? Symbol => Codeword?.Symbol;

    /// <summary>A master node's degree; otherwise null.</summary>
    public int? Degree => Codeword?.Degree;

    /// <summary>The 0-child, or null.</summary>
    public AifvNode? Zero => At(tree.Trie[index].Zero);

    /// <summary>The 1-child, or null.</summary>
    public AifvNode? One => At(tree.Trie[index].One);

    internal Codeword? Codeword =>
        tree.Trie[index].Rank is not CodeTrie.None and int rank ? tree.Codewords[rank] : null;

    /// <inheritdoc/>
    public override string ToString() =>
        Codeword is { } codeword ? $"{Kind} {VisibleText.Symbol(codeword.Symbol)}" : Kind.ToString();

    private AifvNode? At(int child) => child == CodeTrie.None ? null : new AifvNode(tree, child);
}
