namespace MarkovPolytope.Formats.Pictures;

/// <summary>A language in which pictures are written, and how it draws each subject.</summary>
/// <param name="Trees">Draws a code.</param>
/// <param name="Diagram">Draws a state diagram.</param>
/// <param name="Plot">Draws a polytope; null if the language has only nodes and edges.</param>
internal sealed record PictureFormat(
    Func<CodePicture, string> Trees,
    Func<StateDiagram, CancellationToken, string> Diagram,
    Func<ProblemPicture, string>? Plot
)
{
    public static readonly PictureFormat Svg = new(TreeSvg.Draw, DiagramSvg.Draw, PlotSvg.Draw);
    public static readonly PictureFormat Tikz = new(TreeTikz.Draw, DiagramTikz.Draw, PlotTikz.Draw);
    public static readonly PictureFormat Dot = new(TreeDot.Draw, (diagram, _) => DiagramDot.Draw(diagram), null);

    // A viewer trusts these names, and would fail on SVG stored under one.
    private static readonly string[] NotWritten = (
        ".apng .avif .bmp .dib .emf .emz .eps .epsf .gif .heic .heif .ico .j2k .jfif .jp2 .jpe .jpeg .jpg .jxl "
        + ".pbm .pcx .pdf .pgf .pgm .pict .png .pnm .ppm .ps .psd .svgz .tga .tif .tiff .webp .wmf .wmz .xbm .xpm .xps"
    ).Split(' ');

    /// <param name="extension">In lower case, with its dot.</param>
    public static PictureFormat Of(string extension) =>
        extension switch
        {
            ".tex" or ".tikz" => Tikz,
            ".dot" or ".gv" => Dot,
            _ when NotWritten.Contains(extension) => throw FormatErrors.NotDrawable.With(
                $"Pictures are written as .svg, .tex (TikZ) or .dot (Graphviz), but not as {extension}."
            ),
            _ => Svg,
        };

    public Func<ProblemPicture, string> RequirePlot() =>
        Plot
        ?? throw FormatErrors.NotDrawable.With(
            $"Graphviz draws codes and state diagrams, but cannot plot a polytope. Name the file .svg or .tex."
        );
}
