namespace MarkovPolytope.Formats.Pictures;

/// <summary>Draws a code's trees as SVG.</summary>
internal static class TreeSvg
{
    private const int MostNodes = 50_000;
    private const double PageWidth = 1_400;
    private const double Top = 82;

    public static string Draw(CodePicture code)
    {
        List<PlacedTree> trees = TreePlacement.Place(
            TreeOutline.Of(code, MostNodes, "too many for a picture. Use Show-AifvTree."),
            PageWidth,
            Labels.Columns
        );
        var canvas = new Canvas(code.Title);
        canvas.Text(Canvas.Margin, 22, code.Title, size: 14, bold: true);
        double x = Canvas.Margin + 6;
        foreach (NodeKind kind in TreePlacement.Legend(code, trees))
        {
            DrawMark(canvas, x, 48, kind.Shape);
            x = canvas.Text(x + TreePlacement.LabelOffset, 48, kind.Name, Canvas.Faint) + 22;
        }

        foreach (PlacedTree tree in trees)
        {
            canvas.Text(Canvas.Margin + tree.X, Top + tree.Y, tree.Tree.Heading, bold: true);
            Array.ForEach(tree.Nodes, node => DrawNode(canvas, node));
        }

        return canvas.ToString();
    }

    private static void DrawNode(Canvas canvas, PlacedNode placed)
    {
        var (x, y) = (Canvas.Margin + placed.X, Top + placed.Y);
        if (placed is { Parent: { } parent, Edge.Text: string text })
        {
            double left = Canvas.Margin + parent.X,
                width = Canvas.WidthOf(text, TreePlacement.EdgeTextSize);
            canvas.Line(Canvas.Faint, 1, (left, Top + parent.Y), (left, y), (x, y));
            canvas.Text((left + x - width) / 2, y - 7, text, Canvas.Faint, TreePlacement.EdgeTextSize);
        }

        NodeShape shape = placed.Node.Kind.Shape;
        DrawMark(canvas, x, y, shape);
        if (placed.Node.Label is { } label)
        {
            string colour = shape == NodeShape.Diamond ? Canvas.Orange : Canvas.Blue;
            double end = canvas.Text(x + TreePlacement.LabelOffset, y, label.Input, bold: true);
            end = canvas.Text(end + TreePlacement.LabelGap, y, label.Output, Canvas.Faint);
            canvas.Text(end + TreePlacement.LabelGap, y, label.Arrow, colour);
        }
    }

    private static void DrawMark(Canvas canvas, double x, double y, NodeShape shape)
    {
        switch (shape)
        {
            case NodeShape.Diamond:
                canvas.Polygon(Canvas.Orange, Canvas.Orange, (x - 6, y), (x, y - 6), (x + 6, y), (x, y + 6));
                break;
            case NodeShape.Square:
                canvas.Rectangle(x - 4.5, y - 4.5, 9, 9, Canvas.Blue, Canvas.Blue);
                break;
            case NodeShape.Triangle:
                canvas.Polygon("white", Canvas.Ink, (x - 4, y - 5.5), (x + 6, y), (x - 4, y + 5.5));
                break;
            case NodeShape.Ring:
                canvas.Circle(x, y, 4, "white", Canvas.Ink);
                break;
            default:
                canvas.Circle(x, y, 3, Canvas.Ink, Canvas.Ink);
                break;
        }
    }
}
