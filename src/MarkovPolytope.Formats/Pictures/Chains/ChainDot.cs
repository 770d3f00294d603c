using System.Globalization;
using System.Text;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Writes a chain for Graphviz.</summary>
internal static class ChainDot
{
    public static string Draw(ChainPicture chain)
    {
        StringBuilder dot = DotText.Graph("chain", chain.Title);
        dot.Append("  rankdir=LR;\n  node [shape=box, style=\"rounded,filled\", fillcolor=\"#f5f7fa\"];\n");
        for (int type = 0; type < chain.Boxes.Length; type++)
        {
            ChainBox box = chain.Boxes[type];
            string label = DotText.Quote([
                box.Name,
                .. box.Amounts.Select(ChainBox.TextOf),
                $"π = {Labels.Number(box.Share)}",
            ]);
            dot.Append(CultureInfo.InvariantCulture, $"  s{type} [label={label}];\n");
            foreach (var (target, probability) in box.Arrows)
            {
                dot.Append(
                    CultureInfo.InvariantCulture,
                    $"  s{type} -> s{target} [label=\"{Labels.Number(probability)}\", penwidth={0.7 + probability:0.##}];\n"
                );
            }
        }

        return dot.Append("}\n").ToString();
    }
}
