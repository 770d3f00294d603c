namespace MarkovPolytope.Formats.Pictures;

/// <summary>
/// Draws a chain in SVG, as a column of boxes. Each transition has a row in its box, and joins a rail that leads to
/// its target, so labels cannot overlap.
/// </summary>
internal static class ChainSvg
{
    private const double RowHeight = 20;
    private const double Padding = 10;
    private const double RailGap = 16;

    public static string Draw(ChainPicture chain)
    {
        var canvas = new Canvas(chain.Title);
        canvas.Text(Canvas.Margin, 22, chain.Title, size: 14, bold: true);
        string[][] rows = Array.ConvertAll(chain.Boxes, box => RowsOf(chain, box));
        double width = Math.Max(260, rows.SelectMany(row => row).Max(text => Canvas.WidthOf(text)) + (2 * Padding)),
            right = Canvas.Margin + width,
            top = 44;
        var entries = new double[rows.Length];
        var exits = Array.ConvertAll(rows, _ => new List<(double Y, double Probability)>());
        for (int type = 0; type < rows.Length; type++)
        {
            ChainBox box = chain.Boxes[type];
            string[] texts = rows[type];
            canvas.Rectangle(Canvas.Margin, top, width, (texts.Length * RowHeight) + 6, "#f5f7fa", Canvas.Ink);
            canvas.Rectangle(
                Canvas.Margin + 1,
                top + ((1 + box.Amounts.Length) * RowHeight) + 4,
                double.IsNaN(box.Share) ? 0 : (width - 2) * box.Share,
                RowHeight - 2,
                "#bcd9f0",
                "none"
            );
            for (int row = 0; row < texts.Length; row++)
            {
                double y = top + 3 + ((row + 0.5) * RowHeight);
                int transition = row - (texts.Length - box.Arrows.Length);
                canvas.Text(
                    transition < 0 ? Canvas.Margin + Padding : right - Padding - Canvas.WidthOf(texts[row]),
                    y,
                    texts[row],
                    transition < 0 ? Canvas.Ink : Canvas.Blue,
                    bold: row == 0
                );
                entries[type] = row == 0 ? y : entries[type];
                if (transition >= 0)
                {
                    exits[box.Arrows[transition].Target].Add((y, box.Arrows[transition].Probability));
                }
            }

            top += (texts.Length * RowHeight) + 22;
        }

        foreach (int target in Enumerable.Range(0, rows.Length).Where(target => exits[target].Count > 0))
        {
            DrawRail(canvas, right, right + 28 + (target * RailGap), entries[target], exits[target]);
        }

        return canvas.ToString();
    }

    private static string[] RowsOf(ChainPicture chain, ChainBox box) =>
        [
            box.Description,
            .. box.AmountsOf($"state {box.State}").Select(ChainBox.TextOf),
            $"stationary weight {Labels.Number(box.Share)}",
            .. box.Arrows.Select(arrow =>
                $"{Labels.Number(arrow.Probability)} to {chain.Boxes[arrow.Target].Description}"
            ),
        ];

    private static void DrawRail(
        Canvas canvas,
        double edge,
        double rail,
        double entry,
        List<(double Y, double Probability)> exits
    )
    {
        foreach (var (y, probability) in exits)
        {
            canvas.Line(Canvas.Blue, 0.8 + (3 * probability), (edge, y), (rail, y));
            canvas.Circle(rail, y, 3.5, Canvas.Blue, Canvas.Blue);
        }

        canvas.Line(Canvas.Ink, 1.2, (rail, exits[0].Y), (rail, exits[^1].Y), (rail, entry), (edge, entry));
        canvas.Polygon(Canvas.Ink, Canvas.Ink, (edge + 1, entry), (edge + 11, entry - 4), (edge + 11, entry + 4));
    }
}
