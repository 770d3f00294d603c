namespace MarkovPolytope.Formats.Pictures;

/// <summary>A node and where it is drawn, from the top left corner of all the trees.</summary>
internal sealed record PlacedNode(PictureNode Node, PictureEdge? Edge, PlacedNode? Parent, double X, double Y);

/// <summary>A tree, where its heading starts, and where it ends on the right.</summary>
internal sealed record PlacedTree(TreePicture Tree, double X, double Y, double Right, PlacedNode[] Nodes);

/// <summary>
/// Places trees side by side, in as many rows as they need. A tree grows to the right, and each labelled node has a
/// row to itself, so labels cannot overlap. Lengths are in pixels, for text of 12 pixels.
/// </summary>
internal static class TreePlacement
{
    public const double LabelOffset = 11;
    public const double LabelGap = 8;
    public const double EdgeTextSize = 9;

    private const double RowHeight = 22;
    private const double ShortestEdge = 26;
    private const double LongestStretch = 4;
    private const double Indent = 6;
    private const double HeadingHeight = 26;
    private const double TreeGap = 30;

    /// <param name="trees">The trees and their nodes.</param>
    /// <param name="pageWidth">Where to start a new row of trees, unless that would leave a long, thin picture.</param>
    /// <param name="columnsOf">The columns of a fixed-width font that a text takes.</param>
    public static List<PlacedTree> Place(
        List<(TreePicture Tree, OutlineNode[] Nodes)> trees,
        double pageWidth,
        Func<string, int> columnsOf
    )
    {
        double cheapest = trees.SelectMany(tree => tree.Nodes).Min(node => node.Edge?.Cost) ?? 1;
        var blocks = trees.ConvertAll(each =>
        {
            double[] xs = DepthsOf(each.Nodes, cheapest, columnsOf),
                ys = RowsOf(each.Nodes);
            double width = each.Nodes.Select((node, i) => xs[i] + WidthOf(node.Node.Label, columnsOf)).Max();
            return (
                Xs: xs,
                Ys: ys,
                Width: Math.Max(width, Canvas.WidthOf(columnsOf(each.Tree.Heading))),
                Height: ys.Max()
            );
        });
        double area = blocks.Sum(block => (block.Width + TreeGap) * (block.Height + RowHeight + TreeGap));
        double right = Math.Max(pageWidth, Math.Sqrt(area * 0.7));

        List<PlacedTree> placed = [];
        double left = 0,
            top = 0,
            bottom = 0;
        foreach (var ((tree, nodes), block) in trees.Zip(blocks))
        {
            if (left > 0 && left + block.Width > right)
            {
                (left, top) = (0, bottom + TreeGap + (RowHeight / 2));
            }

            var moved = new PlacedNode[nodes.Length];
            for (int i = 0; i < nodes.Length; i++)
            {
                PlacedNode? parent = i == 0 ? null : moved[nodes[i].Parent];
                moved[i] = new(nodes[i].Node, nodes[i].Edge, parent, left + block.Xs[i], top + block.Ys[i]);
            }

            placed.Add(new(tree, left, top, left + block.Width, moved));
            (left, bottom) = (left + block.Width + TreeGap, Math.Max(bottom, top + block.Height));
        }

        return placed;
    }

    /// <summary>The kinds that occur in the trees, in the code's order.</summary>
    public static NodeKind[] Legend(CodePicture code, List<PlacedTree> trees) =>
        [.. code.Kinds.Intersect(trees.SelectMany(tree => tree.Nodes).Select(placed => placed.Node.Kind))];

    /// <summary>How many times as long as the cheapest an edge is drawn.</summary>
    public static double StretchOf(PictureEdge edge, double cheapest) =>
        Math.Min(LongestStretch, (edge.Cost ?? cheapest) / cheapest);

    private static double WidthOf(NodeLabel? label, Func<string, int> columnsOf) =>
        label is null
            ? Indent
            : LabelOffset + (2 * LabelGap) + Canvas.WidthOf(columnsOf(label.Input + label.Output + label.Arrow));

    /// <summary>The edges of one depth have room for the longest of their texts, and are stretched by cost.</summary>
    private static double[] DepthsOf(OutlineNode[] nodes, double cheapest, Func<string, int> columnsOf)
    {
        var lengths = new double[nodes.Max(node => node.Depth) + 1];
        foreach (OutlineNode node in nodes.Skip(1))
        {
            lengths[node.Depth] = Math.Max(
                lengths[node.Depth],
                Canvas.WidthOf(columnsOf(node.Edge!.Text), EdgeTextSize) + 14
            );
        }

        var xs = new double[nodes.Length];
        xs[0] = Indent;
        for (int i = 1; i < nodes.Length; i++)
        {
            double stretch = StretchOf(nodes[i].Edge!, cheapest);
            xs[i] = xs[nodes[i].Parent] + (Math.Max(ShortestEdge, lengths[nodes[i].Depth]) * stretch);
        }

        return xs;
    }

    /// <summary>A labelled or childless node takes the next row, and any other the middle of its children.</summary>
    private static double[] RowsOf(OutlineNode[] nodes)
    {
        var ys = new double[nodes.Length];
        for (int i = 0, row = 0; i < nodes.Length; i++)
        {
            bool isLeaf = i + 1 == nodes.Length || nodes[i + 1].Parent != i;
            ys[i] = isLeaf || nodes[i].Node.Label is not null ? HeadingHeight + (RowHeight * row++) : double.NaN;
        }

        var lastChild = new int[nodes.Length];
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            ys[i] = double.IsNaN(ys[i]) ? (ys[i + 1] + ys[lastChild[i]]) / 2 : ys[i];
            if (i > 0 && nodes[i].IsLast)
            {
                lastChild[nodes[i].Parent] = i;
            }
        }

        return ys;
    }
}
