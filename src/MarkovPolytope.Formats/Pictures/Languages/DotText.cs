using System.Text;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Text in Graphviz's DOT language.</summary>
internal static class DotText
{
    /// <summary>The start of a graph, up to its first statement.</summary>
    public static StringBuilder Graph(string name, string title) =>
        new(
            $$"""
            digraph {{name}} {
              graph [label={{Quote(title)}}, labelloc=t, fontname="Helvetica", fontsize=14];
              node [fontname="Helvetica", fontsize=11, color="{{Canvas.Ink}}"];
              edge [fontname="Helvetica", fontsize=10, color="{{Canvas.Faint}}"];

            """.ReplaceLineEndings("\n")
        );

    /// <summary>A label of one or more lines. Graphviz would expand escapes such as \N, and HTML entities.</summary>
    public static string Quote(params IEnumerable<string> lines) => $"\"{string.Join(@"\n", lines.Select(Escape))}\"";

    private static string Escape(string line) =>
        new StringBuilder(line).Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("&", "&amp;").ToString();
}
