using MarkovPolytope.Codes;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Parsing;

/// <summary>One tree of a parsing code. Tree k is used when the next symbol is known to be none of the k likeliest.</summary>
public sealed class ParsingTree : CodeTree
{
    internal ParsingTree(ParsingProblem problem, ParseRoot root)
        : base(root.Node.First)
    {
        Problem = problem;
        State = problem.Measure.StateOf(root);
        Words = ResultList.Of(LazyList<ParsingWord>.Of(root.Node.WordCount, WordAt));
    }

    /// <summary>The mean number of symbols that the tree parses.</summary>
    public double ParseLength => -State.Cost;

    /// <summary>The probability that each tree parses the next word.</summary>
    public IReadOnlyList<double> Transitions => State.Transitions;

    /// <summary>The words by codeword, which is the order of a dictionary with the likeliest symbol first. Each is made when it is read.</summary>
    public IReadOnlyList<ParsingWord> Words { get; }

    internal ParsingProblem Problem { get; }

    /// <summary>The tree as a state of the code's Markov chain.</summary>
    internal ParsingState State { get; }

    internal ParseRoot Root => State.Tree;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"T{Type}");

    private ParsingWord WordAt(int index)
    {
        var (forest, node, tails) = (Root.Forest, Root.Node, Problem.Measure.Tails);
        var ranks = new List<int>();
        double probability = 1 / tails[Type];
        for (int word = index; word > 0 || !node.IsWord; )
        {
            ParseEdge edge = forest.EdgeToward(node, word);
            ranks.Add(edge.Rank);
            probability *= Problem.Source.Probabilities[edge.Rank];
            (node, word) = (forest[edge.Node], word - edge.WordsBefore);
        }

        return new ParsingWord(Problem.Source, index, [.. ranks], node.NextTree, probability * tails[node.End]);
    }
}
