using MarkovPolytope.Contexts;
using MarkovPolytope.Formats.Pictures;

namespace MarkovPolytope.Formats.Families;

/// <summary>Describes the trees of a context code for pictures.</summary>
internal static class ContextPicture
{
    private static readonly NodeKind Full = new(NodeShape.Dot, "both bits are used");
    private static readonly NodeKind Partial = new(NodeShape.Ring, "one bit is unused");
    private static readonly NodeKind Leaf = new(NodeShape.Square, "codeword, then mode 0");
    private static readonly NodeKind Master = new(NodeShape.Diamond, "codeword, then a higher mode");

    public static CodePicture Of(ContextCode code) =>
        new(
            FormattableString.Invariant(
                $"Context code, {code.SymbolCount} symbols in {code.Contexts.Count} contexts: {Labels.Number(code.Cost)} bits a symbol (entropy {Labels.Number(code.Entropy)})"
            ),
            [Full, Partial, Leaf, Master],
            code.Trees.Select(Of)
        );

    public static TreePicture Of(ContextTree tree) =>
        new(
            tree.Type,
            FormattableString.Invariant(
                $"context {Labels.Name(tree.Context)}, mode {tree.Mode}, {Labels.Number(tree.AverageLength)} bits a symbol"
            ),
            NodeOf([.. tree.Codewords], 0)
        );

    /// <summary>The node of the codewords that share their first <paramref name="depth"/> bits.</summary>
    private static PictureNode NodeOf(ContextCodeword[] words, int depth)
    {
        var below = words.Where(word => word.Bits.Length > depth).ToLookup(word => word.Bits[depth]);
        IEnumerable<PictureEdge> edges = below
            .OrderBy(branch => branch.Key)
            .Select(branch => new PictureEdge(branch.Key.ToString(), NodeOf([.. branch], depth + 1)));
        return Array.Find(words, word => word.Bits.Length == depth) is { } own
            ? new(
                own.NextMode == 0 ? Leaf : Master,
                edges,
                new(Labels.Symbol(own.Symbol), Labels.Bits(own.Bits), own.NextTree)
            )
            : new(below.Count == 2 ? Full : Partial, edges);
    }
}
