using MarkovPolytope.Aifv;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>A node in the order of an outline: each before its 0-subtree, and that before its 1-subtree.</summary>
/// <param name="Node">The node.</param>
/// <param name="Parent">The parent's index in the outline; −1 for the root.</param>
/// <param name="Depth">The number of edges above it.</param>
/// <param name="Bit">The bit on the edge above it.</param>
/// <param name="IsLast">Whether no sibling follows.</param>
internal sealed record OutlineNode(AifvNode Node, int Parent, int Depth, char Bit, bool IsLast);

/// <summary>Lists a tree's nodes, and draws them as lines of text.</summary>
internal static class TreeOutline
{
    // Deeper levels are shown without their first columns, so that a line fits a terminal.
    private const int MostLevelsShown = 14;

    public static IEnumerable<OutlineNode> Of(AifvTree tree)
    {
        var pending = new Stack<OutlineNode>([new(tree.Root, -1, 0, ' ', true)]);
        for (int index = 0; pending.TryPop(out OutlineNode? next); index++)
        {
            yield return next;
            if (next.Node.One is { } one)
            {
                pending.Push(new(one, index, next.Depth + 1, '1', true));
            }

            if (next.Node.Zero is { } zero)
            {
                pending.Push(new(zero, index, next.Depth + 1, '0', next.Node.One is null));
            }
        }
    }

    public static string Heading(AifvTree tree) => $"{tree}, {Labels.Number(tree.AverageLength)} bits a symbol";

    public static string NextTree(Codeword codeword) => FormattableString.Invariant($"→ T{codeword.Degree}");

    public static IEnumerable<string> Lines(AifvTree tree)
    {
        yield return Heading(tree);
        List<string> rails = [];
        foreach (var (node, _, depth, bit, isLast) in Of(tree))
        {
            string branch = "";
            if (depth > 0)
            {
                rails.RemoveRange(depth - 1, rails.Count - depth + 1);
                branch =
                    $"{(depth > MostLevelsShown + 1 ? "…" : "")}{string.Concat(rails.TakeLast(MostLevelsShown))}{(isLast ? '└' : '├')}{bit}─";
                rails.Add(isLast ? "   " : "│  ");
            }

            yield return branch
                + (
                    node.Codeword is { } word
                        ? $"{(word.Degree > 0 ? '◆' : '■')} {Labels.Symbol(word.Symbol)}  {Labels.Bits(word.Bits)} {NextTree(word)}"
                    : node.Kind == AifvNodeKind.Complete ? "●"
                    : "○"
                );
        }
    }
}
