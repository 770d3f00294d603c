using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>The code file: a source, and each tree's codewords. Degrees and optimality are derived, never stored.</summary>
internal static class AifvCodeSchema
{
    public static readonly FileKind Kind = new("aifv-code", "an AIFV code", "trees");

    public static AifvCode Read(Node document, ReadContext context)
    {
        var fields = new Fields(document, [.. AifvProblemSchema.Keys, "trees"], context);
        int? treeCount = AifvProblemSchema.TreeCountOf(fields);
        AifvSource source = SourceSchema.Read(fields, context);
        Node list = fields.Required("trees");
        IReadOnlyList<Node> trees = fields.ItemsOf(list, "trees");
        if (trees.Count != (treeCount ?? trees.Count))
        {
            throw fields.Error(
                CodeErrors.InvalidCode,
                list.Line,
                $"The treeCount is {treeCount}, but {trees.Count} trees are listed."
            );
        }

        context.At(list.Line, null, () => TreeDefinition.CheckTreeCount(trees.Count));
        AifvProblem problem = AifvProblemSchema.WithRules(new(source, trees.Count), fields, context);
        AifvTree[] checkedTrees =
        [
            .. trees.Select(
                (tree, type) =>
                {
                    string[] codewords = Array.ConvertAll(
                        CodewordMap.ByRank(tree, type, problem.Alphabet, context),
                        word => fields.TextOf(word, "a codeword")
                    );
                    return context.At(tree.Line, null, () =>
                        TreeDefinition.FromCodewords(problem.Alphabet, type, trees.Count, codewords)
                    );
                }
            ),
        ];
        return context.At(0, null, () => AifvCode.FromTrees(problem, checkedTrees));
    }

    public static MapNode Write(AifvCode code) =>
        code.Trees.SelectMany(tree => tree.Codewords).Sum(codeword => (long)codeword.Length) > Limits.FileBytes
            ? throw DocumentWriter.TooLarge()
            : new([
                Kind.FormatPair,
                .. AifvProblemSchema.RulesOf(code.Problem),
                .. SourceSchema.PairsOf(code.Source),
                new(
                    "trees",
                    new ListNode([
                        .. code.Trees.Select(tree => new MapNode([
                            .. tree.Codewords.Select(word => new Pair(
                                SourceSchema.KeyOf(word.Symbol),
                                new TextNode(word.Bits)
                            )),
                        ])),
                    ])
                ),
            ]);
}
