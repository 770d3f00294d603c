using System.Globalization;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Draws a state diagram in TikZ, laid out as in SVG.</summary>
internal static class DiagramTikz
{
    // Points for a pixel: the layout's font of 12 pixels is the picture's of 8 points.
    private const double Scale = 8.0 / 12;

    // TikZ's library of automata has a "state" of its own, which a paper may have loaded.
    private const string Styles = """
        state box/.style={draw, rounded corners=4pt, fill=black!4, align=center, inner sep=0pt},
        start box/.style={state box, draw=blue!60!black, fill=blue!12},
        end box/.style={state box, draw=green!40!black, fill=green!15},
        action box/.style={state box, draw=orange!75!black, fill=orange!12},
        rest box/.style={state box, draw=black!40, fill=white},
        move/.style={black!65},
        choice/.style={orange!75!black},
        chance/.style={inner sep=1pt, fill=white, font=\fontsize{7}{7}\selectfont}
        """;

    public static string Draw(StateDiagram diagram, CancellationToken cancellation = default)
    {
        // Bold letters are wider.
        var layout = DiagramLayout.Of(diagram, text => 12 * 1.08 * TexText.WidthOf(text), cancellation);
        TikzFile.RequireRoom(Scale * layout.Width, Scale * layout.Height);
        var file = new TikzFile(Styles);
        foreach (var (arrow, placed) in diagram.Arrows.Zip(layout.Arrows))
        {
            string pieces = string.Concat(
                placed
                    .Curve[1..]
                    .Chunk(3)
                    .Select(piece => $" .. controls {At(piece[0])} and {At(piece[1])} .. {At(piece[2])}")
            );
            string style = arrow.Chance is null ? "choice" : "move";
            file.Add(
                $@"\draw[{style}, line width={TikzFile.Length(0.6 * Scale * arrow.Width)}pt] {At(placed.Curve[0])}{pieces};"
            );
            if (placed.Tip.Length > 0)
            {
                file.Add($@"\fill[{style}] {string.Join(" -- ", placed.Tip.Select(At))} -- cycle;");
            }
        }

        foreach (var (arrow, placed) in diagram.Arrows.Zip(layout.Arrows).Where(pair => pair.First.Label.Length > 0))
        {
            file.Add($@"\node[chance] at {At((placed.Label.X, placed.Label.Y))} {{{Figure(arrow.Label)}}};");
        }

        foreach (var (box, place) in diagram.Boxes.Zip(layout.Boxes))
        {
            string size =
                $"minimum width={TikzFile.Length(Scale * place.Width)}pt, minimum height={TikzFile.Length(Scale * place.Height)}pt";
            file.Add(
                $@"\node[{box.Kind.ToString().ToLowerInvariant()} box, {size}] at {At((place.X, place.Y))} {{{string.Join(@"\\", box.Lines.Select(Markup))}}};"
            );
        }

        file.AddTitle($"{diagram.Title}. {string.Join(' ', diagram.Captions)}", Scale * layout.Width);
        return file.ToString();
    }

    private static string At((double X, double Y) point) =>
        TikzFile.At(Math.Round(Scale * point.X, 1), Math.Round(Scale * point.Y, 1));

    /// <summary>Text that may end in one of our numbers.</summary>
    private static string Figure(string text)
    {
        int start = text.LastIndexOf(' ') + 1;
        return
            double.TryParse(text[start..], CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            && Labels.Number(number) == text[start..]
            ? TexText.Escape(text[..start]) + TexText.Number(number)
            : TexText.Escape(text);
    }

    // The braces keep a line that starts with [ or * from being read as an option of \\.
    private static string Markup((LineKind Kind, string Text) line) =>
        line.Kind switch
        {
            LineKind.Name => $@"\textbf{{{TexText.Escape(line.Text)}}}",
            LineKind.Chosen => $@"\textcolor{{orange!75!black}}{{\textbf{{{Figure(line.Text)}}}}}",
            LineKind.Faint => $@"\textcolor{{black!55}}{{{Figure(line.Text)}}}",
            _ => $"{{{Figure(line.Text)}}}",
        };
}
