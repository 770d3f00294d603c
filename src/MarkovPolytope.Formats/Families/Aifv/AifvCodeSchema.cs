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
        AifvTree[] checkedTrees =
        [
            .. trees.Select(
                (tree, type) =>
                {
                    string[] codewords = CodewordsOf(tree, type, source, fields, context);
                    return context.At(tree.Line, null, () =>
                        TreeDefinition.FromCodewords(source, type, trees.Count, codewords)
                    );
                }
            ),
        ];
        return context.At(0, null, () => AifvCode.FromTrees(source, checkedTrees));
    }

    public static MapNode Write(AifvCode code) =>
        code.Trees.SelectMany(tree => tree.Codewords).Sum(codeword => (long)codeword.Length) > Limits.FileBytes
            ? throw DocumentWriter.TooLarge()
            : new([
                Kind.FormatPair,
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

    private static string[] CodewordsOf(Node tree, int type, AifvSource source, Fields fields, ReadContext context)
    {
        var codewords = new string[source.Count];
        foreach (
            Pair pair in (tree as MapNode)?.Pairs
                ?? throw fields.Error(
                    FormatErrors.InvalidValue,
                    tree.Line,
                    $"Tree {type} must be a map of symbols to codewords."
                )
        )
        {
            object symbol = context.At(pair.Line, null, () => SourceBuilder.SymbolOf(pair.Key, source.SymbolKind));
            int rank = source.RankOf(symbol);
            if (rank < 0)
            {
                throw fields.Error(
                    CodeErrors.InvalidCode,
                    pair.Line,
                    $"Tree {type} has a codeword for {VisibleText.QuoteSymbol(symbol)}, which has no weight above 0 under 'symbols'."
                );
            }

            codewords[rank] = codewords[rank] is null
                ? fields.TextOf(pair.Value, "a codeword")
                : throw fields.Error(
                    CodeErrors.DuplicateSymbol,
                    pair.Line,
                    $"Tree {type} gives {VisibleText.QuoteSymbol(symbol)} twice."
                );
        }

        return Array.IndexOf(codewords, null) is >= 0 and int missing
            ? throw fields.Error(
                CodeErrors.InvalidCode,
                tree.Line,
                $"Tree {type} has no codeword for {VisibleText.QuoteSymbol(source.Symbols[missing])}."
            )
            : codewords;
    }
}
