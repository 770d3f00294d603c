using System.Text.RegularExpressions;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Draws a code's trees in TikZ, laid out as in SVG.</summary>
internal static partial class TreeTikz
{
    // More nodes than this never fit in a TikzFile, so they need not be placed.
    private const int MostNodes = 4_000;

    // Points for a pixel. It makes a column of the layout a little wider than one of the typewriter font at 8 points.
    private const double Scale = 0.6;

    private const string Styles = """
        marked/.style={inner sep=0pt, draw, line width=0.4pt},
        dot/.style={marked, circle, fill, minimum size=3pt},
        ring/.style={marked, circle, fill=white, minimum size=4.4pt},
        triangle/.style={inner sep=2pt, append after command={pic at (\tikzlastnode) {triangle}}},
        triangle/.pic={\filldraw[fill=white, line width=0.4pt] (-2.2,3) -- (3.2,0) -- (-2.2,-3) -- cycle;},
        square/.style={marked, fill, blue!60!black, minimum size=4.6pt},
        diamond mark/.style={marked, fill, orange!75!black, rotate=45, minimum size=4.6pt},
        branch/.style={black!60, line width=0.4pt},
        letter/.style={pos=0.75, above, inner sep=1pt, black!75, font=\ttfamily\fontsize{6}{6}\selectfont},
        words/.style={anchor=base west, inner sep=0pt, yshift=-2.2pt}
        """;

    public static string Draw(CodePicture code)
    {
        List<PlacedTree> trees = TreePlacement.Place(
            TreeOutline.Of(code, MostNodes, "too many for TeX. Use .svg or Show-AifvTree."),
            TikzFile.TextWidth / Scale,
            TexText.Columns
        );
        double width = Scale * trees.Max(tree => tree.Right),
            height = Scale * trees.SelectMany(tree => tree.Nodes).Max(node => node.Y);
        TikzFile.RequireRoom(width, height);

        var file = new TikzFile(Styles);
        trees.ForEach(tree => DrawTree(file, tree));
        DrawLegend(file, TreePlacement.Legend(code, trees), height + 20, Math.Max(width, 300));
        file.AddTitle(code.Title, width);
        return file.ToString();
    }

    private static void DrawTree(TikzFile file, PlacedTree tree)
    {
        string heading = $"{NameOf(tree.Tree.Index)}, {TexText.Escape(tree.Tree.Summary)}";
        file.Add($@"\node[words] at {At(tree.X, tree.Y)} {{{heading}}};");
        foreach (PlacedNode node in tree.Nodes.Skip(1))
        {
            string letter = $"node[letter] {{{TexText.Escape(node.Edge!.Text)}}}";
            file.Add($@"\draw[branch] {At(node.Parent!.X, node.Parent.Y)} |- {letter} {At(node.X, node.Y)};");
        }

        foreach (PlacedNode node in tree.Nodes)
        {
            file.Add($@"\path {At(node.X, node.Y)} node[{StyleOf(node.Node.Kind.Shape)}] {{}};");
            if (node.Node.Label is { } label)
            {
                file.Add(
                    $@"\node[words] at {At(node.X + TreePlacement.LabelOffset, node.Y)} "
                        + $@"{{\texttt{{{TexText.Escape(label.Input)}}}:\ "
                        + $@"\textcolor{{black!65}}{{\texttt{{{TexText.Escape(label.Output)}}}}}\enskip"
                        + $@"$\to$\,{NameOf(label.NextTree)}}};"
                );
            }
        }
    }

    private static void DrawLegend(TikzFile file, NodeKind[] kinds, double y, double width)
    {
        file.Add("% The legend.");
        double used = 0;
        foreach (NodeKind kind in kinds)
        {
            double room = (7 * TexText.WidthOf(kind.Name)) + 18;
            (used, y) = used > 0 && used + room > width ? (0, y + 12) : (used, y);
            string start = used == 0 ? TikzFile.At(3.6, y) : $"(legend.east |- 0,{TikzFile.Length(y)}) ++(12,0)";
            string name = TreeName().Replace(TexText.Escape(kind.Name), "$$T_{$1}$$");
            file.Add($@"\path {start} node[{StyleOf(kind.Shape)}] {{}} ++(6,0) node[words] (legend) {{{name}}};");
            used += room;
        }
    }

    private static string At(double x, double y) => TikzFile.At(Scale * x, Scale * y);

    private static string NameOf(int tree) => FormattableString.Invariant($"$T_{{{tree}}}$");

    // TikZ's library of shapes has a "diamond" of its own, which a paper may have loaded.
    private static string StyleOf(NodeShape shape) =>
        shape == NodeShape.Diamond ? "diamond mark" : shape.ToString().ToLowerInvariant();

    [GeneratedRegex(@"\bT(\d+|[dijk])\b")]
    private static partial Regex TreeName();
}
