using MarkovPolytope.Aifv;
using MarkovPolytope.Formats.Pictures;

namespace MarkovPolytope.Formats.Families;

/// <summary>Describes AIFV trees for pictures, with the paper's names for the kinds of node.</summary>
internal static class AifvPicture
{
    private static readonly NodeKind Complete = new(NodeShape.Dot, "complete");
    private static readonly NodeKind Intermediate0 = new(NodeShape.Ring, "intermediate-0");
    private static readonly NodeKind Intermediate1 = new(NodeShape.Triangle, "intermediate-1");
    private static readonly NodeKind Leaf = new(NodeShape.Square, "leaf → T0");
    private static readonly NodeKind Master = new(NodeShape.Diamond, "master of degree d → Td");

    public static CodePicture Of(AifvCode code) =>
        new(
            $"AIFV-{code.TreeCount} code, {code.SymbolCount} symbols: {Labels.Number(code.Cost)} bits a symbol "
                + $"(Huffman {Labels.Number(code.HuffmanCost)}, entropy {Labels.Number(code.Entropy)})",
            [Complete, Intermediate0, Intermediate1, Leaf, Master],
            code.Trees.Select(Of)
        );

    public static TreePicture Of(AifvTree tree) =>
        new(tree.Type, $"{Labels.Number(tree.AverageLength)} bits a symbol", Of(tree.Root));

    private static PictureNode Of(AifvNode node) =>
        new(
            node.Kind switch
            {
                AifvNodeKind.Complete => Complete,
                AifvNodeKind.Intermediate0 => Intermediate0,
                AifvNodeKind.Intermediate1 => Intermediate1,
                _ => node.Degree > 0 ? Master : Leaf,
            },
            EdgesOf(node),
            node.Codeword is { } word ? new(Labels.Symbol(word.Symbol), Labels.Bits(word.Bits), word.Degree) : null
        );

    private static IEnumerable<PictureEdge> EdgesOf(AifvNode node)
    {
        if (node.Zero is { } zero)
        {
            yield return new("0", Of(zero));
        }

        if (node.One is { } one)
        {
            yield return new("1", Of(one));
        }
    }
}
