namespace MarkovPolytope.Formats.Pictures;

/// <summary>Draws a state diagram in SVG.</summary>
internal static class DiagramSvg
{
    private const double CaptionSize = 11;

    public static string Draw(StateDiagram diagram, CancellationToken cancellation = default)
    {
        var layout = DiagramLayout.Of(diagram, text => Canvas.WidthOf(text), cancellation);
        var canvas = new Canvas(diagram.Title);
        double top = 22;
        canvas.Text(Canvas.Margin, top, diagram.Title, size: 14, bold: true);
        top += 4;
        foreach (string caption in diagram.Captions)
        {
            canvas.Text(Canvas.Margin, top += DiagramLayout.LineHeight, caption, Canvas.Faint, CaptionSize);
        }

        top += 22;
        canvas.Reach(Canvas.Margin + layout.Width, top + layout.Height);
        foreach (var (arrow, placed) in diagram.Arrows.Zip(layout.Arrows))
        {
            string colour = arrow.Chance is null ? Canvas.Orange : Canvas.Faint;
            canvas.Curve(colour, arrow.Width, Array.ConvertAll(placed.Curve, At));
            if (placed.Tip.Length > 0)
            {
                canvas.Polygon(colour, "none", Array.ConvertAll(placed.Tip, At));
            }
        }

        foreach (var (arrow, placed) in diagram.Arrows.Zip(layout.Arrows).Where(pair => pair.First.Label.Length > 0))
        {
            Fill(placed.Label, "white", "none", 3);
            Centre(placed.Label.X, placed.Label.Y, arrow.Label, Canvas.Ink, DiagramLayout.LabelSize, bold: false);
        }

        foreach (var (box, place) in diagram.Boxes.Zip(layout.Boxes))
        {
            var (fill, stroke) = ColoursOf(box.Kind);
            Fill(place, fill, stroke, 6);
            for (int line = 0; line < box.Lines.Length; line++)
            {
                var (kind, text) = box.Lines[line];
                Centre(
                    place.X,
                    DiagramLayout.LineY(place, line, box.Lines.Length),
                    text,
                    ColourOf(kind),
                    12,
                    kind is LineKind.Name or LineKind.Chosen
                );
            }
        }

        return canvas.ToString();

        (double X, double Y) At((double X, double Y) point) => (Canvas.Margin + point.X, top + point.Y);

        void Fill(Place place, string fill, string stroke, double corner) =>
            canvas.Rectangle(
                Canvas.Margin + place.X - (place.Width / 2),
                top + place.Y - (place.Height / 2),
                place.Width,
                place.Height,
                fill,
                stroke,
                corner
            );

        void Centre(double x, double y, string text, string colour, double size, bool bold) =>
            canvas.Text(Canvas.Margin + x - (Canvas.WidthOf(text, size) / 2), top + y, text, colour, size, bold);
    }

    public static (string Fill, string Stroke) ColoursOf(BoxKind kind) =>
        kind switch
        {
            BoxKind.Start => ("#d5e8f8", Canvas.Blue),
            BoxKind.End => ("#d9f0d5", "#2b6b22"),
            BoxKind.Action => ("#fff1e4", Canvas.Orange),
            BoxKind.Rest => ("white", "#a0a0a0"),
            _ => ("#f5f7fa", Canvas.Ink),
        };

    public static string ColourOf(LineKind kind) =>
        kind switch
        {
            LineKind.Chosen => Canvas.Orange,
            LineKind.Faint => "#6e6e6e",
            _ => Canvas.Ink,
        };
}
