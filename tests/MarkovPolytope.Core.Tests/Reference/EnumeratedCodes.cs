using System.Globalization;
using System.Text.Json.Nodes;
using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Reference.EnumeratedQuestion;

namespace MarkovPolytope.Reference;

/// <summary>
/// The truth about a proof of a code for a source without memory, from its JSON and without the checker. The code must
/// pass the product's own test of its family's definition, or this throws.
/// </summary>
internal static class EnumeratedCodes
{
    private static readonly SolveOptions Exact = new() { Exact = true };

    public static (Fraction Optimum, Fraction? Answer) Values(JsonNode proof)
    {
        var (problem, answer) = (proof["problem"]!, proof["answer"]!);
        Fraction[] weights = [.. Items(problem["source"]![0]!["weights"]).Select(Number)];
        AifvSource source = KnownOptima.SourceOf(weights);
        int[] byRank = [.. source.Symbols.Select(symbol => int.Parse((string)symbol, CultureInfo.InvariantCulture))];
        (string Word, int Next)[][] trees =
            (string)proof["kind"]! == "parsing"
                ? []
                :
                [
                    .. Items(answer["trees"])
                        .Select(tree =>
                            byRank
                                .Select(symbol => ((string)tree["codewords"]![symbol]!, (int)tree["next"]![symbol]!))
                                .ToArray()
                        ),
                ];
        return (string)proof["kind"]! switch
        {
            "aifv" => OfAifv(problem, source, byRank, trees),
            "channel" => OfChannel(problem, source, Items(answer["trees"]), trees),
            _ => OfParsing(problem, source, answer),
        };
    }

    private static (Fraction, Fraction?) OfAifv(
        JsonNode problem,
        AifvSource source,
        int[] byRank,
        (string Word, int Next)[][] trees
    )
    {
        var (count, longest) = ((int)problem["treeCount"]!, (int?)problem["maxLength"] ?? int.MaxValue);
        int escape = problem["escape"] is { } given ? Array.IndexOf(byRank, (int)given["symbol"]!) : -1;
        Fraction raw =
            escape < 0
                ? 0
                : (int)problem["escape"]!["bits"]! * source.Weights[escape] / source.Weights.Aggregate((a, b) => a + b);
        AifvCode code = GivenCode.Of(source, [.. trees.Select(tree => tree.Select(word => word.Word).ToArray())]);
        Assert.Equal(
            trees.Select(tree => tree.Select(word => word.Next)),
            code.Trees.Select(tree => tree.Codewords.Select(word => word.Degree))
        );
        Assert.True(
            trees.Length <= count
                && trees.All(tree =>
                    tree.All(word => word.Word.Length <= longest) && (escape < 0 || tree[escape].Next == 0)
                )
        );
        Fraction optimum =
            source.Count > 5
                ? AifvCode.Design(source, count, Exact).ExactCost
                : ExactReference.BestByImprovement([
                    .. Enumerable
                        .Range(0, count)
                        .Select(type =>
                            PaperTrees.Enumerate(
                                [.. source.WholeWeights.Select(weight => (long)weight)],
                                count,
                                type,
                                longest,
                                escape
                            )
                        ),
                ]);
        return (optimum + raw, ExactReference.CostFromEachStart(PaperTrees.Validate(code))[0] + raw);
    }

    private static (Fraction, Fraction?) OfChannel(
        JsonNode problem,
        AifvSource source,
        JsonNode[] listed,
        (string Word, int Next)[][] trees
    )
    {
        var channel = new Channel(
            Items(problem["channel"]!["states"])
                .Select(
                    (state, at) =>
                        new ChannelState(
                            $"{at}",
                            ((string)state["letters"]!).Select(
                                (letter, i) =>
                                    new ChannelLetter(
                                        letter,
                                        Number(state["costs"]![i]) / Number(problem["channel"]!["unit"]),
                                        $"{(int)state["next"]![i]!}"
                                    )
                            )
                        )
                )
        );
        ChannelProblem asked = problem["treeCount"] is { } count
            ? ChannelProblem.WithTreeCount(source, channel, (int)count)
            : new ChannelProblem(source, channel, (int)problem["delay"]!);

        // The product refuses trees that are never reached, and strings that a mode repeats. Neither changes the code.
        List<int> reached = [0];
        for (int at = 0; at < reached.Count; at++)
        {
            reached.AddRange([.. trees[reached[at]].Select(word => word.Next).Except(reached)]);
        }

        ChannelCode code = ChannelCode.FromTrees(
            source,
            channel,
            asked.Delay,
            asked.TreeLimit,
            [
                .. reached.Select(at => new StoredTree(
                    $"{(int)listed[at]["state"]!}",
                    [.. Items(listed[at]["mode"]).Select(path => (string)path!).Distinct()],
                    [.. trees[at].Select(word => (word.Word, reached.IndexOf(word.Next)))]
                )),
            ]
        );
        return (ChannelCode.Design(asked, Exact).ExactCost!.Value, code.ExactCost);
    }

    private static (Fraction, Fraction?) OfParsing(JsonNode problem, AifvSource source, JsonNode answer)
    {
        var (defined, words, form) = (new DefinedParsing(source), (int)problem["wordCount"]!, (string)problem["form"]!);
        IEnumerable<string> WordsUnder(JsonNode node, int first)
        {
            int[] children = [.. Items(node).SelectMany(run => Enumerable.Repeat((int)run[0]!, (int)run[1]!))];
            return children
                .SelectMany(
                    (child, at) =>
                        (child == 0 ? [""] : WordsUnder(answer["subtrees"]![child - 1]!, 0)).Select(word =>
                            (char)(first + at) + word
                        )
                )
                .Concat(first + children.Length < source.Count ? [""] : [])
                .Order(StringComparer.Ordinal);
        }

        string[][] trees = [.. Items(answer["trees"]).Select((root, type) => WordsUnder(root, type).ToArray())];
        Assert.All(trees, tree =>
            Assert.True(
                form == "tunstall"
                    ? tree.Length <= words
                    : tree.Length == words && (form == "aivf" || !tree.Contains(""))
            )
        );
        Fraction longest =
            form == "tunstall"
                ? defined.TunstallLength(words)
                : -ExactReference.BestByImprovement([
                    .. trees.Select(
                        (_, type) =>
                            defined
                                .AllTrees(type, words, form == "aivf")
                                .Select(tree => defined.StateOf(type, tree, trees.Length))
                                .ToArray()
                    ),
                ]);
        return (
            longest,
            -ExactReference.CostFromEachStart([
                .. trees.Select((tree, type) => defined.StateOf(type, tree, trees.Length)),
            ])[0]
        );
    }
}
