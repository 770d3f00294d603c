using MarkovPolytope.Aifv;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>A code's trees side by side. They grow to the right, and each symbol has a row to itself, so labels cannot overlap.</summary>
internal static class CodePicture
{
    private const int MostNodes = 50_000;
    private const double Step = 26;
    private const double RowHeight = 22;
    private const double Top = 108;

    public static string Draw(AifvCode code)
    {
        if (code.Trees.Sum(tree => tree.Trie.Count) > MostNodes)
        {
            throw FormatErrors.NotDrawable.With(
                $"The trees have more than {MostNodes:N0} nodes, too many for a picture. Use Show-AifvTree."
            );
        }

        string title = FormattableString.Invariant(
            $"AIFV-{code.TreeCount} code, {code.SymbolCount} symbols: {Labels.Number(code.Cost)} bits a symbol (Huffman {Labels.Number(code.HuffmanCost)}, entropy {Labels.Number(code.Entropy)})"
        );
        var canvas = new Canvas(title);
        canvas.Text(Canvas.Margin, 22, title, size: 14, bold: true);
        DrawLegend(canvas, 48);
        double left = Canvas.Margin + 6;
        foreach (AifvTree tree in code.Trees)
        {
            double headingEnd = canvas.Text(left - 6, Top - 26, TreeOutline.Heading(tree), bold: true);
            left = Math.Max(headingEnd, DrawTree(canvas, [.. TreeOutline.Of(tree)], left)) + 36;
        }

        return canvas.ToString();
    }

    private static void DrawLegend(Canvas canvas, double y)
    {
        (AifvNodeKind Kind, int Degree, string Name)[] entries =
        [
            (AifvNodeKind.Complete, 0, "complete"),
            (AifvNodeKind.Intermediate0, 0, "intermediate-0"),
            (AifvNodeKind.Intermediate1, 0, "intermediate-1"),
            (AifvNodeKind.Master, 0, "leaf → T0"),
            (AifvNodeKind.Master, 1, "master of degree d → Td"),
        ];
        double x = Canvas.Margin + 6;
        foreach (var (kind, degree, name) in entries)
        {
            DrawNode(canvas, x, y, kind, degree);
            x = canvas.Text(x + 11, y, name, Canvas.Faint) + 22;
        }
    }

    /// <returns>Where the tree ends on the right.</returns>
    private static double DrawTree(Canvas canvas, OutlineNode[] nodes, double left)
    {
        double[] ys = RowsOf(nodes);
        double right = left;
        for (int i = 0; i < nodes.Length; i++)
        {
            var (node, parent, depth, bit, _) = nodes[i];
            double x = left + (depth * Step),
                y = ys[i];
            if (parent >= 0)
            {
                canvas.Line(Canvas.Faint, 1, (x - Step, ys[parent]), (x - Step, y), (x, y));
                canvas.Text(x - (Step / 2) - 3, y - 6, bit.ToString(), Canvas.Faint, size: 9);
            }

            DrawNode(canvas, x, y, node.Kind, node.Degree ?? 0);
            if (node.Codeword is { } word)
            {
                double end = canvas.Text(x + 11, y, Labels.Symbol(word.Symbol), bold: true);
                end = canvas.Text(end + 8, y, Labels.Bits(word.Bits), Canvas.Faint);
                right = Math.Max(
                    right,
                    canvas.Text(end + 8, y, TreeOutline.NextTree(word), word.Degree > 0 ? Canvas.Orange : Canvas.Blue)
                );
            }
        }

        return right;
    }

    /// <summary>A master takes the next row, and any other node the middle of its children.</summary>
    private static double[] RowsOf(OutlineNode[] nodes)
    {
        var ys = new double[nodes.Length];
        for (int i = 0, row = 0; i < nodes.Length; i++)
        {
            ys[i] = nodes[i].Node.Kind == AifvNodeKind.Master ? Top + (RowHeight * row++) : 0;
        }

        for (int i = nodes.Length - 1; i > 0; i--)
        {
            ys[nodes[i].Parent] += nodes[nodes[i].Parent].Node.Kind switch
            {
                AifvNodeKind.Master => 0,
                AifvNodeKind.Complete => ys[i] / 2,
                _ => ys[i],
            };
        }

        return ys;
    }

    private static void DrawNode(Canvas canvas, double x, double y, AifvNodeKind kind, int degree)
    {
        switch (kind)
        {
            case AifvNodeKind.Master when degree > 0:
                canvas.Polygon(Canvas.Orange, Canvas.Orange, (x - 6, y), (x, y - 6), (x + 6, y), (x, y + 6));
                break;
            case AifvNodeKind.Master:
                canvas.Rectangle(x - 4.5, y - 4.5, 9, 9, Canvas.Blue, Canvas.Blue);
                break;
            case AifvNodeKind.Intermediate1:
                canvas.Polygon("white", Canvas.Ink, (x - 4, y - 5.5), (x + 6, y), (x - 4, y + 5.5));
                break;
            default:
                canvas.Circle(
                    x,
                    y,
                    kind == AifvNodeKind.Complete ? 3 : 4,
                    kind == AifvNodeKind.Complete ? Canvas.Ink : "white",
                    Canvas.Ink
                );
                break;
        }
    }
}
