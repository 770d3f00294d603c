using System.Globalization;
using System.Security;
using System.Text;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Writes a state diagram for Graphviz, which places it.</summary>
internal static class DiagramDot
{
    public static string Draw(StateDiagram diagram)
    {
        StringBuilder dot = DotText.Graph("states", diagram.Title);
        dot.Append("  rankdir=LR;\n  node [shape=box, style=\"rounded,filled\"];\n");
        for (int index = 0; index < diagram.Boxes.Length; index++)
        {
            DiagramBox box = diagram.Boxes[index];
            var (fill, stroke) = DiagramSvg.ColoursOf(box.Kind);
            string label = string.Join("<br/>", box.Lines.Select(Markup));
            dot.Append(
                CultureInfo.InvariantCulture,
                $"  s{index} [label=<{label}>, fillcolor=\"{fill}\", color=\"{stroke}\"];\n"
            );
        }

        foreach (DiagramArrow arrow in diagram.Arrows)
        {
            string style = arrow.Chance is null ? $", arrowhead=none, color=\"{Canvas.Orange}\"" : "";
            dot.Append(
                CultureInfo.InvariantCulture,
                $"  s{arrow.From} -> s{arrow.To} [label=\"{arrow.Label}\", penwidth={arrow.Width:0.##}{style}];\n"
            );
        }

        string captions = DotText.Quote(diagram.Captions);
        dot.Append(
            CultureInfo.InvariantCulture,
            $"  legend [shape=plain, style=solid, fontsize=9, label={captions}];\n"
        );
        return dot.Append("}\n").ToString();
    }

    /// <summary>Graphviz expands escapes such as \N in markup too, and refuses an element without text.</summary>
    private static string Markup((LineKind Kind, string Text) line)
    {
        string text =
            line.Text.Length == 0
                ? " "
                : SecurityElement
                    .Escape(line.Text.Replace(@"\", @"\\", StringComparison.Ordinal))
                    .Replace("&apos;", "'", StringComparison.Ordinal);
        text = line.Kind is LineKind.Name or LineKind.Chosen ? $"<b>{text}</b>" : text;
        return line.Kind is LineKind.Chosen or LineKind.Faint
            ? $"<font color=\"{DiagramSvg.ColourOf(line.Kind)}\">{text}</font>"
            : text;
    }
}
