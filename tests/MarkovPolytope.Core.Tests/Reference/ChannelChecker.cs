using MarkovPolytope.Channels;
using MathNet.Numerics.LinearAlgebra.Double;

namespace MarkovPolytope.Reference;

/// <summary>The definition of a channel code, by brute force. It reads only a code's letters, modes and next trees.</summary>
internal static class ChannelChecker
{
    public static void Check(ChannelCode code)
    {
        Assert.Equal(code.Channel.States[0].Name, code.Trees[0].State);
        Assert.Equal(
            Paths(code.Channel, code.Trees[0].State, code.Delay).Order(StringComparer.Ordinal),
            code.Trees[0].Mode
        );
        foreach (ChannelTree tree in code.Trees)
        {
            Assert.NotEmpty(tree.Mode);
            Assert.All(tree.Mode, path => Assert.Equal(code.Delay, path.Length));
            Assert.Equal(code.Source.Symbols, tree.Codewords.Select(word => word.Symbol));
            var outputs = new List<string>();
            foreach (ChannelCodeword word in tree.Codewords)
            {
                ChannelTree next = code.Trees[word.NextTree];
                Assert.Equal(next.State, Walk(code.Channel, tree.State, word.Letters).State);
                outputs.AddRange(next.Mode.Select(path => word.Letters + path));
            }

            // One symbol's outputs are equally long, so a prefix is always another symbol's. Sorted, it comes just before.
            outputs.Sort(StringComparer.Ordinal);
            var mode = tree.Mode.ToHashSet();
            Assert.DoesNotContain(outputs, output => !mode.Contains(output[..code.Delay]));
            Assert.DoesNotContain(outputs.Zip(outputs.Skip(1)), pair =>
                pair.Second.StartsWith(pair.First, StringComparison.Ordinal)
            );
            Assert.All(tree.Mode, path => Walk(code.Channel, tree.State, path));
        }

        Assert.Equal(LongRunCost(code), code.Cost, 1e-8 * code.Cost);
    }

    /// <summary>Where a path ends and what it costs. It throws if the channel does not allow the path.</summary>
    public static (string State, double Cost) Walk(Channel channel, string state, string path)
    {
        double cost = 0;
        foreach (char sent in path)
        {
            ChannelLetter letter = LettersOf(channel, state).Single(letter => letter.Letter == sent);
            (state, cost) = (letter.Next, cost + letter.Cost);
        }

        return (state, cost);
    }

    /// <summary>Reads each symbol from its codeword and the next N letters alone. Null if the letters are no message.</summary>
    public static string[]? Decode(ChannelCode code, string letters, int symbolCount)
    {
        ChannelTree tree = code.Trees[0];
        var symbols = new string[symbolCount];
        for (int read = 0; read < symbolCount; read++)
        {
            ChannelCodeword? found = tree.Codewords.SingleOrDefault(word =>
                code.Trees[word.NextTree]
                    .Mode.Any(path => letters.StartsWith(word.Letters + path, StringComparison.Ordinal))
            );
            if (found is null)
            {
                return null;
            }

            (symbols[read], letters, tree) = (
                (string)found.Symbol,
                letters[found.Letters.Length..],
                code.Trees[found.NextTree]
            );
        }

        return tree.Mode.Contains(letters) ? symbols : null;
    }

    public static IEnumerable<string> Paths(Channel channel, string state, int length) =>
        length == 0
            ? [""]
            : LettersOf(channel, state)
                .SelectMany(letter => Paths(channel, letter.Next, length - 1).Select(path => letter.Letter + path));

    private static IReadOnlyList<ChannelLetter> LettersOf(Channel channel, string state) =>
        channel.States.First(candidate => candidate.Name == state).Letters;

    /// <summary>The limit of a lazy walk, which exists for periodic and split chains too.</summary>
    private static double LongRunCost(ChannelCode code)
    {
        double[] weights = [.. code.Source.Weights.Select(weight => weight.ToDouble())];
        double total = weights.Sum();
        var moves = code
            .Trees.SelectMany(
                (tree, from) =>
                    tree.Codewords.Select(
                        (word, rank) => (From: from, To: word.NextTree, Chance: weights[rank] / total)
                    )
            )
            .ToArray();
        var shares = new double[code.Trees.Count];
        shares[0] = 1;
        if (shares.Length <= 40)
        {
            var step = DenseMatrix.CreateDiagonal(shares.Length, shares.Length, 1).NormalizeRows(1);
            Array.ForEach(moves, move => step[move.From, move.To] += move.Chance);
            for (int squarings = 0; squarings < 50; squarings++)
            {
                step = (step * step).NormalizeRows(1);
            }

            shares = step.Row(0).ToArray();
        }

        for (double change = 1; change > 1e-13; )
        {
            double[] next = Array.ConvertAll(shares, share => share / 2);
            Array.ForEach(moves, move => next[move.To] += shares[move.From] * move.Chance / 2);
            (shares, change) = (next, next.Zip(shares, (a, b) => Math.Abs(a - b)).Max());
        }

        return code
            .Trees.Zip(shares, (tree, share) =>
                share
                * tree.Codewords.Zip(weights, (word, weight) =>
                        weight / total * Walk(code.Channel, tree.State, word.Letters).Cost
                    )
                    .Sum()
            )
            .Sum();
    }
}
