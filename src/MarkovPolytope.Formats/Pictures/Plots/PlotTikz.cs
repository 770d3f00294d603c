using OxyPlot;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Writes a polytope's plot in TikZ, by taking the plotting library's strokes one at a time.</summary>
internal sealed class PlotTikz : ClippingRenderContext
{
    // Points for a pixel, so that a plot is as wide as a page's text.
    private const double Scale = 0.55;

    // Text is a little larger than to scale, as a roman font is narrower than the one that the plot was planned for.
    private const double TextScale = 2.0 / 3;

    // Steps may lie far outside the frame, but TeX's lengths end at 16,383 points.
    private const double Farthest = 8_000;

    private readonly TikzFile file = new("words/.style={inner sep=0pt}, line join=round");

    public static string Draw(ProblemPicture picture)
    {
        var plot = new PlotTikz { RendersToScreen = false };
        IPlotModel model = picture.Model;
        model.Update(updateData: true);
        model.Render(plot, new OxyRect(new ScreenPoint(0, 0), picture.Size));
        return plot.file.ToString();
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => AddPath(PathOf(points), OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => AddPath(points.Count == 0 ? "" : $"{PathOf(points)} -- cycle", fill, stroke, thickness, dashArray);

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) => AddPath($"{At(rect.Center)} circle[radius={Length(rect.Width / 2)}]", fill, stroke, thickness, null);

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        string level = verticalAlignment switch
        {
            VerticalAlignment.Top => "north",
            VerticalAlignment.Bottom => "south",
            _ => "mid",
        };
        string side = horizontalAlignment switch
        {
            HorizontalAlignment.Left => " west",
            HorizontalAlignment.Right => " east",
            _ => "",
        };
        string size = TikzFile.Length(Math.Round(TextScale * fontSize)),
            weight = fontWeight > FontWeights.Normal ? @"\bfseries" : "",
            turn = rotation == 0 ? "" : $", rotate={TikzFile.Length(-rotation)}";
        file.Add(
            $@"\node[words, anchor={level}{side}{turn}, font=\fontsize{{{size}}}{{{size}}}{weight}\selectfont] "
                + $"at {At(p)} {{{TexText.Caption(Plain(text))}}};"
        );
    }

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        new(TexText.WidthOf(Plain(text ?? "")) * fontSize * TextScale / Scale, fontSize);

    protected override void SetClip(OxyRect clippingRectangle) =>
        file.Add(
            $@"\begin{{scope}} \clip {At(clippingRectangle.TopLeft)} rectangle {At(clippingRectangle.BottomRight)};"
        );

    protected override void ResetClip() => file.Add(@"\end{scope}");

    private static string Plain(string text) => text.Replace(ProblemPicture.MarkupGuard, "", StringComparison.Ordinal);

    private static string Length(double pixels) => TikzFile.Length(Scale * pixels) + "pt";

    private static string At(ScreenPoint point)
    {
        double scale = Math.Min(Scale, Farthest / Math.Max(Math.Abs(point.X), Math.Abs(point.Y)));
        return TikzFile.At(scale * point.X, scale * point.Y);
    }

    private static string PathOf(IList<ScreenPoint> points) =>
        string.Join("\n    -- ", points.Select(At).Chunk(6).Select(line => string.Join(" -- ", line)));

    private static string ColourOf(OxyColor colour) =>
        FormattableString.Invariant($"{{rgb,255:red,{colour.R};green,{colour.G};blue,{colour.B}}}");

    private void AddPath(string path, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        List<string> options = fill.IsVisible() ? [$"fill={ColourOf(fill)}"] : [];
        if (stroke.IsVisible() && thickness > 0)
        {
            options.Add($"draw={ColourOf(stroke)}, line width={Length(thickness)}");
        }

        if (dashes is [double on, double off])
        {
            options.Add($"dash pattern=on {Length(on * thickness)} off {Length(off * thickness)}");
        }

        if (options.Count > 0 && path.Length > 0)
        {
            file.Add($@"\path[{string.Join(", ", options)}] {path};");
        }
    }
}
