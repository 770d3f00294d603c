namespace MarkovPolytope.Formats.Pictures;

/// <summary>A node in the order of an outline: each before its subtrees, and those in the order of its edges.</summary>
/// <param name="Node">The node.</param>
/// <param name="Edge">The edge above it; null for the root.</param>
/// <param name="Parent">The parent's index in the outline; −1 for the root.</param>
/// <param name="Depth">The number of edges above it.</param>
/// <param name="IsLast">Whether no sibling follows.</param>
internal sealed record OutlineNode(PictureNode Node, PictureEdge? Edge, int Parent, int Depth, bool IsLast);

/// <summary>Lists a tree's nodes, and draws them as lines of text.</summary>
internal static class TreeOutline
{
    // Deeper levels are shown without their first columns, so that a line fits a terminal.
    private const int MostRailColumns = 42;

    public static IEnumerable<OutlineNode> Of(TreePicture tree)
    {
        var pending = new Stack<OutlineNode>([new(tree.Root, null, -1, 0, true)]);
        for (int index = 0; pending.TryPop(out OutlineNode? next); index++)
        {
            yield return next;
            bool isLast = true;
            foreach (PictureEdge edge in next.Node.Edges.Reverse())
            {
                pending.Push(new(edge.Child, edge, index, next.Depth + 1, isLast));
                isLast = false;
            }
        }
    }

    /// <summary>The nodes of each tree. It reads no further than the limit, however large the code is.</summary>
    public static List<(TreePicture Tree, OutlineNode[] Nodes)> Of(CodePicture code, int mostNodes, string advice)
    {
        List<(TreePicture, OutlineNode[])> trees = [];
        int room = mostNodes;
        foreach (TreePicture tree in code.Trees)
        {
            OutlineNode[] nodes = [.. Of(tree).Take(room + 1)];
            room -= nodes.Length;
            if (room < 0)
            {
                throw FormatErrors.NotDrawable.With($"The trees have more than {mostNodes:N0} nodes, {advice}");
            }

            trees.Add((tree, nodes));
        }

        return trees;
    }

    public static IEnumerable<string> Lines(TreePicture tree)
    {
        yield return tree.Heading;
        List<string> rails = [];
        foreach (var (node, edge, _, depth, isLast) in Of(tree))
        {
            string branch = "";
            if (edge is not null)
            {
                rails.RemoveRange(depth - 1, rails.Count - depth + 1);
                branch = $"{LastOf(rails)}{(isLast ? '└' : '├')}{edge.Text}─";
                rails.Add((isLast ? " " : "│").PadRight(edge.Text.Length + 2));
            }

            string label = node.Label is { } word ? $" {word.Input}  {word.Output} {word.Arrow}" : "";
            yield return branch + MarkOf(node.Kind.Shape) + label;
        }
    }

    private static string LastOf(List<string> rails)
    {
        int first = rails.Count;
        for (int room = MostRailColumns; first > 0 && rails[first - 1].Length <= room; first--)
        {
            room -= rails[first - 1].Length;
        }

        return (first > 0 ? "…" : "") + string.Concat(rails[first..]);
    }

    private static char MarkOf(NodeShape shape) =>
        shape switch
        {
            NodeShape.Dot => '●',
            NodeShape.Square => '■',
            NodeShape.Diamond => '◆',
            _ => '○',
        };
}
