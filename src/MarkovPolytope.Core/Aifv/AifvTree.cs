using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

/// <summary>One tree of an AIFV code, with a codeword for every symbol. Tree k follows a master node of degree k.</summary>
public sealed class AifvTree : CodeTree
{
    /// <summary>Every tree is checked against the paper's definition here, however it was made.</summary>
    internal AifvTree(AifvSource source, int type, int treeCount, CodeTrie trie)
        : base(type)
    {
        TreeDefinition.Check(source, type, treeCount, trie);
        Trie = trie;
        var codewords = new Codeword[source.Count];
        foreach (var (node, depth) in trie.Masters())
        {
            int rank = trie[node].Rank;
            codewords[rank] = new Codeword(source.Symbols[rank], source.Probabilities[rank], trie, node, depth);
        }

        Codewords = ResultList.Of(codewords);
        State = new SymbolSums(
            source,
            codewords.Select(codeword => new Slot(codeword.Length, codeword.Degree, 1))
        ).ToState(type, treeCount);
    }

    /// <summary>The mean length of the tree's codewords, in bits, with an escape's raw bits.</summary>
    public double AverageLength => State.Cost;

    /// <summary>The probability that each tree encodes the next symbol.</summary>
    public IReadOnlyList<double> Transitions => State.Transitions;

    /// <summary>The codewords, likeliest symbol first. An escape is among them.</summary>
    public IReadOnlyList<Codeword> Codewords { get; }

    /// <summary>The root node.</summary>
    public AifvNode Root => new(this, Trie.Root);

    internal CodeTrie Trie { get; }

    /// <summary>The tree as a state of the code's Markov chain.</summary>
    internal MarkovState State { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"T{Type}");

    /// <summary>The state that the tree would be if its codewords had these probabilities, without any raw bits.</summary>
    internal MarkovState StateUnder(double[] probabilities)
    {
        var transitions = new double[Transitions.Count];
        double length = 0;
        for (int rank = probabilities.Length - 1; rank >= 0; rank--)
        {
            length += probabilities[rank] * Codewords[rank].Length;
            transitions[Codewords[rank].Degree] += probabilities[rank];
        }

        return new OracleQuery<double>(new double[transitions.Length])
            .Answer(Type, length, transitions, ToString())
            .State!;
    }
}
