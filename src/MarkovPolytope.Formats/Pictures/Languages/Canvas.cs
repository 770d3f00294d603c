using System.Xml.Linq;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>An SVG diagram that grows to hold what is drawn. Its white ground lets it read on a dark page.</summary>
internal sealed class Canvas(string title)
{
    public const double Margin = 16;
    public const string Font = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
    public const string Ink = "#1a1a1a";
    public const string Faint = "#595959";
    public const string Blue = "#0060a8";
    public const string Orange = "#b84a00";

    // Fixed-width fonts are at most about this wide for their size.
    private const double ColumnWidth = 0.62;
    private const double FontSize = 12;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly List<XElement> lines = [];
    private readonly List<XElement> marks = [];
    private double right;
    private double bottom;

    public static double WidthOf(string text, double size = FontSize) => WidthOf(Labels.Columns(text), size);

    public static double WidthOf(int columns, double size = FontSize) => columns * ColumnWidth * size;

    /// <summary>Draws text whose middle height is y, and returns where it ends.</summary>
    public double Text(double x, double y, string text, string colour = Ink, double size = FontSize, bool bold = false)
    {
        marks.Add(
            Element(
                "text",
                ("x", x),
                ("y", y + (0.35 * size)),
                ("fill", colour),
                ("font-size", size == FontSize ? null : size),
                ("font-weight", bold ? "bold" : null)
            )
        );
        marks[^1].Value = text;
        Reach(x + WidthOf(text, size), y + size);
        return x + WidthOf(text, size);
    }

    public void Line(string colour, double width, params (double X, double Y)[] points)
    {
        lines.Add(
            Element("polyline", ("points", Join(points)), ("fill", "none"), ("stroke", colour), ("stroke-width", width))
        );
        Array.ForEach(points, point => Reach(point.X, point.Y));
    }

    /// <summary>Draws cubic Bézier pieces: a start, and then two controls and an end for each.</summary>
    public void Curve(string colour, double width, (double X, double Y)[] points)
    {
        string path = $"M{Join(points[..1])} C{Join(points[1..])}";
        lines.Add(Element("path", ("d", path), ("fill", "none"), ("stroke", colour), ("stroke-width", width)));
    }

    public void Polygon(string fill, string stroke, params (double X, double Y)[] points) =>
        marks.Add(Element("polygon", ("points", Join(points)), ("fill", fill), ("stroke", stroke)));

    public void Circle(double x, double y, double radius, string fill, string stroke) =>
        marks.Add(Element("circle", ("cx", x), ("cy", y), ("r", radius), ("fill", fill), ("stroke", stroke)));

    public void Rectangle(
        double x,
        double y,
        double width,
        double height,
        string fill,
        string stroke,
        double? corner = null
    )
    {
        marks.Add(
            Element(
                "rect",
                ("x", x),
                ("y", y),
                ("width", width),
                ("height", height),
                ("rx", corner),
                ("fill", fill),
                ("stroke", stroke)
            )
        );
        Reach(x + width, y + height);
    }

    /// <summary>Makes the picture at least large enough to hold a point.</summary>
    public void Reach(double x, double y) => (right, bottom) = (Math.Max(right, x), Math.Max(bottom, y));

    public override string ToString()
    {
        double width = Math.Ceiling(right + Margin),
            height = Math.Ceiling(bottom + Margin);
        XElement root = Element(
            "svg",
            ("width", width),
            ("height", height),
            ("viewBox", FormattableString.Invariant($"0 0 {width} {height}")),
            ("role", "img"),
            ("font-family", Font),
            ("font-size", FontSize)
        );
        root.Add(
            new XElement(Svg + "title", title),
            Element("rect", ("width", width), ("height", height), ("fill", "white")),
            lines,
            marks
        );
        return root.ToString();
    }

    private static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new(
            Svg + name,
            attributes
                .Where(attribute => attribute.Value is not null)
                .Select(attribute => new XAttribute(
                    attribute.Name,
                    attribute.Value is double number ? Math.Round(number, 1) : attribute.Value!
                ))
        );

    private static string Join((double X, double Y)[] points) =>
        string.Join(' ', points.Select(point => FormattableString.Invariant($"{point.X:0.#},{point.Y:0.#}")));
}
