namespace MarkovPolytope.Aifv;

/// <summary>How one tree encodes one symbol.</summary>
public sealed class Codeword
{
    private readonly CodeTrie trie;
    private readonly int node;

    internal Codeword(object symbol, double probability, CodeTrie trie, int node, int length)
    {
        Symbol = symbol;
        Probability = probability;
        this.trie = trie;
        this.node = node;
        Length = length;
        Degree = trie.DegreeOf(node);
    }

    /// <summary>The symbol: a byte or a string. That of an escape is <c>escape</c>.</summary>
    public object Symbol { get; }

    /// <summary>The symbol's probability.</summary>
    public double Probability { get; }

    /// <summary>The bits, such as <c>010</c>; possibly none.</summary>
    public string Bits => trie.PathTo(node);

    /// <summary>The degree of the symbol's node, which is the tree that encodes the next symbol.</summary>
    public int Degree { get; }

    internal int Length { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{VisibleText.Symbol(Symbol)}={Bits}";
}
