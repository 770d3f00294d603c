using MarkovPolytope.Chains;

namespace MarkovPolytope.Parsing.Trees;

/// <summary>A parsing tree as a state of a Markov chain. Solvers minimise, so it costs its mean parse, negated.</summary>
internal sealed class ParsingState : MarkovState
{
    internal ParsingState(
        ParseRoot tree,
        int typeCount,
        double length,
        int[] targets,
        double[] probabilities,
        Func<ExactRow> exact
    )
        : base(tree.Node.First, "", typeCount, -length, targets, probabilities, exact) => Tree = tree;

    public ParseRoot Tree { get; }

    /// <summary>The words under each child of the root: "4 1x2" is a child with four words, then two leaves.</summary>
    public override string Name =>
        string.Join(
            ' ',
            Tree.Node.Runs.Select(run =>
                FormattableString.Invariant(
                    $"{Tree.Forest[run.Node].WordCount}{(run.Count > 1 ? $"x{run.Count}" : "")}"
                )
            )
        );
}
