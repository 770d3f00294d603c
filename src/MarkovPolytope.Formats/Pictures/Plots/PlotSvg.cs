using System.Xml.Linq;
using OxyPlot;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Writes a polytope's plot as SVG.</summary>
internal static class PlotSvg
{
    public static string Draw(ProblemPicture picture)
    {
        // Some viewers ignore SVG's vertical alignment of text, so the library is told to work it out.
        var exporter = new SvgExporter
        {
            Width = picture.Size.Width,
            Height = picture.Size.Height,
            TextMeasurer = new FixedWidthMeasurer(),
            UseVerticalTextAlignmentWorkaround = true,
        };
        var root = XElement.Parse(exporter.ExportToString(picture.Model));
        root.Descendants().Attributes("dominant-baseline").Remove();
        root.SetAttributeValue("viewBox", $"0 0 {root.Attribute("width")!.Value} {root.Attribute("height")!.Value}");
        root.SetAttributeValue("role", "img");
        root.AddFirst(new XElement(root.Name.Namespace + "title", picture.Model.Title));
        return root.ToString();
    }

    private sealed class FixedWidthMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(Canvas.WidthOf(text ?? "", fontSize), 0.8 * fontSize);
    }
}
