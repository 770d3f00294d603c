using MarkovPolytope.Channels;
using MarkovPolytope.Formats.Pictures;

namespace MarkovPolytope.Formats.Families;

/// <summary>Describes the trees of a channel code for pictures. Edges carry their costs, unless all cost 1.</summary>
internal sealed class ChannelPicture
{
    private const int MostModeStarts = 6;

    private static readonly NodeKind Full = new(NodeShape.Dot, "every letter is used");
    private static readonly NodeKind Partial = new(NodeShape.Ring, "some letter is unused");
    private static readonly NodeKind Leaf = new(NodeShape.Square, "codeword");
    private static readonly NodeKind Inner = new(NodeShape.Diamond, "codeword that starts others");
    private static readonly NodeKind Shared = new(NodeShape.Triangle, "codeword of several symbols");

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
            [Full, Partial, Leaf, Inner, Shared],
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

    private static string ModeOf(ChannelTree tree) =>
        StartsOf([.. tree.Mode], 0, tree.Channel, tree.StateIndex) switch
        {
            [""] => "",
            { Length: <= MostModeStarts } starts =>
                $"starts with {string.Join(" or ", starts.Select(Labels.Letters))}, ",
            _ => FormattableString.Invariant($"mode of {tree.Mode.Count} strings, "),
        };

    /// <summary>The shortest starts that stand for paths which share their first <paramref name="depth"/> letters.</summary>
    private static string[] StartsOf(string[] paths, int depth, Channel channel, int state) =>
        !channel.PathsFrom(state, paths[0].Length - depth).Skip(paths.Length).Any()
            ? [paths[0][..depth]]
            :
            [
                .. paths
                    .GroupBy(path => path[depth])
                    .SelectMany(group =>
                        StartsOf([.. group], depth + 1, channel, channel.Follow(state, group.Key)!.Target)
                    ),
            ];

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
            here.Length > 0 ? Shared
                : below.Count == channel.Edges[state].Length ? Full
                : Partial,
            here.Select(word => new PictureEdge("", new(Leaf, [], LabelOf(word)))).Concat(edges)
        );
    }
}
