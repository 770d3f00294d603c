using System.Collections.Immutable;
using System.Globalization;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Parsing;
using MarkovPolytope.Parsing.Trees;

namespace MarkovPolytope.Formats.Families;

/// <summary>Describes parsing trees for pictures. An edge is a symbol, and a word is shown with its codeword.</summary>
internal static class ParsingPicture
{
    // More than a label shows.
    private const int MostSymbolsKept = 32;

    private static readonly NodeKind Complete = new(NodeShape.Dot, "complete, so no word");
    private static readonly NodeKind Leaf = new(NodeShape.Square, "leaf → T0");
    private static readonly NodeKind Incomplete = new(NodeShape.Diamond, "word that lacks symbols from rank j on → Tj");

    public static CodePicture Of(ParsingCode code)
    {
        string tunstall = code is { Form: not ParsingForm.Tunstall, TunstallParseLength: { } length }
            ? $" (Tunstall {Labels.Number(length)})"
            : "";
        return new(
            FormattableString.Invariant(
                $"{code.Problem.FormName} code, {code.SymbolCount} symbols, {code.WordCount} words: {Labels.Number(code.ParseLength)} symbols a codeword{tunstall}"
            ),
            [Complete, Leaf, Incomplete],
            code.Trees.Select(Of)
        );
    }

    public static TreePicture Of(ParsingTree tree) =>
        new(tree.Type, $"{Labels.Number(tree.ParseLength)} symbols a codeword", Of(tree, tree.Root.Node, 0, []));

    private static PictureNode Of(ParsingTree tree, ParseNode node, int codeword, ImmutableArray<object> symbols) =>
        new(
            !node.IsWord ? Complete
                : node.Runs is [] ? Leaf
                : Incomplete,
            tree.Root.Forest.EdgesOf(node)
                .Select(edge =>
                {
                    object symbol = tree.Problem.Source.Symbols[edge.Rank];
                    return new PictureEdge(
                        Labels.Symbol(symbol),
                        Of(
                            tree,
                            tree.Root.Forest[edge.Node],
                            codeword + edge.WordsBefore,
                            symbols.Length < MostSymbolsKept ? symbols.Add(symbol) : symbols
                        )
                    );
                }),
            node.IsWord
                ? new(Labels.Word(symbols), codeword.ToString(CultureInfo.InvariantCulture), node.NextTree)
                : null
        );
}
