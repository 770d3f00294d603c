using MarkovPolytope.Channels;
using MarkovPolytope.Formats.Pictures;

namespace MarkovPolytope.Formats.Families;

/// <summary>Describes the trees of a channel code for pictures. Edges carry their costs, unless all cost 1.</summary>
internal sealed class ChannelPicture
{
    private const int MostModeStrings = 4;

    private static readonly NodeKind Full = new(NodeShape.Dot, "every letter is used");
    private static readonly NodeKind Partial = new(NodeShape.Ring, "some letter is unused");
    private static readonly NodeKind Leaf = new(NodeShape.Square, "codeword");
    private static readonly NodeKind Inner = new(NodeShape.Diamond, "codeword that starts others");

    private readonly Channel channel;
    private readonly bool showsCosts;

    private ChannelPicture(Channel channel)
    {
        this.channel = channel;
        showsCosts = channel.Edges.Any(edges => edges.Any(edge => edge.ExactCost != 1));
    }

    public static CodePicture Of(ChannelCode code) =>
        new(
            FormattableString.Invariant(
                $"Channel code of delay {code.Delay}, {code.SymbolCount} symbols: cost {Labels.Number(code.Cost)} a symbol (efficiency {Labels.Number(100 * code.Efficiency)}%)"
            ),
            [Full, Partial, Leaf, Inner],
            code.Trees.Select(Of)
        );

    public static TreePicture Of(ChannelTree tree) =>
        new(
            tree.Type,
            $"{StateOf(tree)}{ModeOf(tree)}cost {Labels.Number(tree.AverageCost)} a symbol",
            new ChannelPicture(tree.Channel).NodeOf([.. tree.Codewords], 0, tree.StateIndex)
        );

    private static string StateOf(ChannelTree tree) =>
        tree.Channel.States.Count == 1 ? "" : $"state {Labels.Name(tree.State)}, ";

    private static string ModeOf(ChannelTree tree)
    {
        IReadOnlyList<string> mode = tree.Mode;
        bool isFull = !tree.Channel.PathsFrom(tree.StateIndex, mode[0].Length).Skip(mode.Count).Any();
        return isFull ? ""
            : mode.Count <= MostModeStrings ? $"mode {string.Join(' ', mode.Select(Labels.Letters))}, "
            : FormattableString.Invariant($"mode of {mode.Count} strings, ");
    }

    private static NodeLabel LabelOf(ChannelCodeword word) =>
        new(Labels.Symbol(word.Symbol), Labels.Letters(word.Letters), word.NextTree);

    /// <summary>The node of the codewords that share their first <paramref name="depth"/> letters.</summary>
    private PictureNode NodeOf(ChannelCodeword[] words, int depth, int state)
    {
        ChannelCodeword[] here = Array.FindAll(words, word => word.Letters.Length == depth);
        var below = words.Where(word => word.Letters.Length > depth).ToLookup(word => word.Letters[depth]);
        IEnumerable<PictureEdge> edges = channel
            .Edges[state]
            .Where(edge => below.Contains(edge.Letter))
            .Select(edge => new PictureEdge(
                Labels.Symbol(edge.Letter.ToString()),
                NodeOf([.. below[edge.Letter]], depth + 1, edge.Target),
                showsCosts ? edge.Cost : null
            ));
        if (here is [var only])
        {
            return new(below.Count == 0 ? Leaf : Inner, edges, LabelOf(only));
        }

        // Symbols can share a codeword when the modes after it differ. Each then hangs from an edge without a letter.
        return new(
            below.Count == channel.Edges[state].Length ? Full : Partial,
            here.Select(word => new PictureEdge("", new(Leaf, [], LabelOf(word)))).Concat(edges)
        );
    }
}
