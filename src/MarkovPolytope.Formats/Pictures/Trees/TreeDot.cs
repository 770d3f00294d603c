using System.Globalization;
using System.Text;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Writes a code's trees for Graphviz, one cluster for each, growing downwards.</summary>
internal static class TreeDot
{
    private const int MostNodes = 50_000;

    public static string Draw(CodePicture code)
    {
        var trees = TreeOutline.Of(code, MostNodes, "too many for a picture. Use Show-AifvTree.");
        OutlineNode[] all = [.. trees.SelectMany(tree => tree.Nodes)];
        double cheapest = all.Min(node => node.Edge?.Cost) ?? 1;
        StringBuilder dot = DotText.Graph("code", code.Title);
        dot.Append("  graph [ordering=out, ranksep=0.25, nodesep=0.2];\n  edge [arrowhead=none];\n");
        foreach (var (tree, nodes) in trees)
        {
            Add($"  subgraph cluster_T{tree.Index} {{");
            Add($"    graph [label={DotText.Quote(tree.Heading)}, fontsize=12, color=\"#cccccc\"];");
            foreach (var (node, i) in nodes.Select((node, i) => (node, i)))
            {
                Add($"    t{tree.Index}_{i} [{LookOf(node.Node.Kind.Shape, LinesOf(node.Node.Label))}];");
                if (node.Edge is { } edge)
                {
                    string label = DotText.Quote(" " + edge.Text);
                    double ranks = Math.Round(TreePlacement.StretchOf(edge, cheapest));
                    Add($"    t{tree.Index}_{node.Parent} -> t{tree.Index}_{i} [label={label}, minlen={ranks}];");
                }
            }

            Add($"  }}");
        }

        Add($"  subgraph cluster_legend {{");
        Add($"    graph [label=\"\", color=\"#cccccc\"];");
        foreach (
            var (kind, i) in code.Kinds.Intersect(all.Select(node => node.Node.Kind)).Select((kind, i) => (kind, i))
        )
        {
            Add($"    kind{i} [{LookOf(kind.Shape, [])}];");
            Add($"    name{i} [label={DotText.Quote(kind.Name)}, shape=plain];");
            Add($"    {{ rank=same; kind{i} -> name{i} [style=invis]; }}");
            if (i > 0)
            {
                Add($"    kind{i - 1} -> kind{i} [style=invis, weight=9];");
            }
        }

        return dot.Append("  }\n}\n").ToString();

        void Add(FormattableString line) => dot.Append(line.ToString(CultureInfo.InvariantCulture)).Append('\n');
    }

    private static string[] LinesOf(NodeLabel? label) =>
        label is null ? [] : [label.Input, $"{label.Output} {label.Arrow}"];

    private static string LookOf(NodeShape shape, string[] lines) =>
        $"label={DotText.Quote(lines)}, "
        + shape switch
        {
            NodeShape.Square => $"shape=box, width=0.3, height=0.2, color=\"{Canvas.Blue}\"",
            NodeShape.Diamond => $"shape=box, width=0.3, height=0.2, style=\"rounded,bold\", color=\"{Canvas.Orange}\"",
            NodeShape.Triangle => "shape=triangle, width=0.16, height=0.14",
            NodeShape.Ring => "shape=circle, width=0.12",
            _ => lines.Length == 0 ? "shape=point, width=0.09" : "shape=ellipse",
        };
}
