using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels;

/// <summary>Trees as the states of a Markov chain.</summary>
internal static class TreeChain
{
    /// <summary>The long-run cost from the first tree, and the share of each tree.</summary>
    public static (double Cost, double[] Shares) Measure(
        AifvSource source,
        IReadOnlyList<ChannelTree> trees,
        CancellationToken cancellation
    )
    {
        int[] classes = [.. Enumerable.Range(0, trees.Count)];
        ChainAnalysis<double> chain = ChainAnalyser.Analyse<double>(StatesOf(source, trees, classes), cancellation);
        return (chain.Gains[0], chain.Distribution);
    }

    /// <summary>The exact cost, or null if more than a given number of trees differ in more than their letters.</summary>
    public static Fraction? ExactCost(
        AifvSource source,
        IReadOnlyList<ChannelTree> trees,
        int mostClasses,
        CancellationToken cancellation = default
    )
    {
        Fraction[] costs = [.. trees.Select(tree => TreeRow.MeanOf(source, ExactCostsOf(tree)))];
        var costNumbers = costs.Distinct().Select(KeyValuePair.Create<Fraction, int>).ToDictionary();
        int[] classes = Graphs.Lump(trees.Count, (tree, known) =>
            trees[tree].Codewords.Select(word => known[word.NextTree]).Append(costNumbers[costs[tree]])
        );
        return classes.Max() < mostClasses
            ? ChainAnalyser.Analyse<Fraction>(StatesOf(source, trees, classes), cancellation).Gains[0]
            : (Fraction?)null;
    }

    private static Fraction[] ExactCostsOf(ChannelTree tree) =>
        [.. tree.Codewords.Select(word => tree.Channel.ExactCostOf(tree.StateIndex, word.Letters))];

    /// <summary>One state for each class of trees.</summary>
    private static MarkovState[] StatesOf(AifvSource source, IReadOnlyList<ChannelTree> trees, int[] classes)
    {
        var states = new MarkovState[classes.Max() + 1];
        foreach (ChannelTree tree in trees.DistinctBy(tree => classes[tree.Type]))
        {
            int[] next = [.. tree.Codewords.Select(word => classes[word.NextTree])];
            states[classes[tree.Type]] = TreeRow
                .Of(source, [.. tree.Codewords.Select(word => word.Cost)], next, () => ExactCostsOf(tree))
                .AsState(classes[tree.Type], tree.ToString(), states.Length);
        }

        return states;
    }
}
