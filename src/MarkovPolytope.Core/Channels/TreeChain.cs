using System.Numerics;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels.Grammar;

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
        Fraction[] costs = [.. trees.Select(tree => MeanOf(source, ExactCostsOf(tree)))];
        var costNumbers = costs.Distinct().Select(KeyValuePair.Create<Fraction, int>).ToDictionary();
        int[] classes = Graphs.Lump(trees.Count, (tree, known) =>
            trees[tree].Codewords.Select(word => known[word.NextTree]).Append(costNumbers[costs[tree]])
        );
        return classes.Max() < mostClasses
            ? ChainAnalyser.Analyse<Fraction>(StatesOf(source, trees, classes), cancellation).Gains[0]
            : (Fraction?)null;
    }

    /// <summary>The types that a tree leads to, ascending, and the probability of each.</summary>
    /// <param name="source">The symbols.</param>
    /// <param name="nextTypes">The type that follows each symbol.</param>
    public static (int[] Targets, double[] Probabilities) Transitions(AifvSource source, int[] nextTypes)
    {
        int[] targets = [.. new HashSet<int>(nextTypes)];
        Array.Sort(targets);
        var probabilities = new double[targets.Length];
        for (int rank = source.Count - 1; rank >= 0; rank--)
        {
            probabilities[Array.BinarySearch(targets, nextTypes[rank])] += source.Probabilities[rank];
        }

        return (targets, probabilities);
    }

    public static ExactRow ExactRowOf(AifvSource source, Fraction[] costs, int[] nextTypes, int[] targets)
    {
        var weights = new BigInteger[targets.Length];
        for (int rank = 0; rank < source.Count; rank++)
        {
            weights[Array.BinarySearch(targets, nextTypes[rank])] += source.WholeWeights[rank];
        }

        return new(
            MeanOf(source, costs),
            Array.ConvertAll(weights, sum => new Fraction(sum, source.WeightsBefore[^1]))
        );
    }

    private static Fraction MeanOf(AifvSource source, Fraction[] costs) =>
        costs.Select((cost, rank) => cost * source.WholeWeights[rank]).Aggregate((sum, term) => sum + term)
        / source.WeightsBefore[^1];

    private static Fraction[] ExactCostsOf(ChannelTree tree) =>
        [.. tree.Codewords.Select(word => tree.Channel.ExactCostOf(tree.StateIndex, word.Letters))];

    /// <summary>One state for each class of trees.</summary>
    private static MarkovState[] StatesOf(AifvSource source, IReadOnlyList<ChannelTree> trees, int[] classes)
    {
        var states = new MarkovState[classes.Max() + 1];
        foreach (ChannelTree tree in trees.DistinctBy(tree => classes[tree.Type]))
        {
            int[] next = [.. tree.Codewords.Select(word => classes[word.NextTree])];
            var (targets, probabilities) = Transitions(source, next);
            states[classes[tree.Type]] = new MarkovState(
                classes[tree.Type],
                tree.ToString(),
                states.Length,
                tree.AverageCost,
                targets,
                probabilities,
                () => ExactRowOf(source, ExactCostsOf(tree), next, targets)
            );
        }

        return states;
    }
}
