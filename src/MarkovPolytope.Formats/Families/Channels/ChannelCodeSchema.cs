using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>The file of a channel code: its problem, and each tree's state, mode and codewords.</summary>
internal static class ChannelCodeSchema
{
    public static readonly FileKind Kind = new("channel-code", "a channel code");

    private static readonly string[] TreeKeys = ["state", "mode", "codewords"];
    private static readonly string[] CodewordKeys = ["letters", "nextTree"];

    public static ChannelCode Read(Node document, ReadContext context)
    {
        var fields = new Fields(document, [.. ChannelProblemSchema.Keys, "trees"], context);
        CodeSettings settings = ChannelProblemSchema.SettingsOf(fields, context);
        Node list = fields.Required("trees");
        IReadOnlyList<Node> nodes = fields.ItemsOf(list, "trees");
        if (nodes.Count == 0 || settings.Delay > CodeSettings.MaxDelay)
        {
            throw fields.Error(
                CodeErrors.InvalidCode,
                list.Line,
                $"A code needs at least one tree, and a delay of at most {CodeSettings.MaxDelay}."
            );
        }

        var trees = nodes.Select((node, index) => ReadTree(node, index, settings.Source, context)).ToArray();
        return ChannelCode.FromTrees(
            settings.Source,
            settings.Channel,
            settings.Delay,
            settings.TreeLimit,
            Array.ConvertAll(trees, tree => tree.Stored),
            context.File is null
                ? null
                : (tree, rank) => context.PlaceOf(rank is { } at ? trees[tree].Codewords[at].Line : nodes[tree].Line)
        );
    }

    public static MapNode Write(ChannelCode code) =>
        code.Trees.Sum(tree => tree.Codewords.Sum(word => 1L + word.Letters.Length)) > Limits.FileBytes
            ? throw DocumentWriter.TooLarge()
            : new([
                Kind.FormatPair,
                .. ChannelProblemSchema.PairsOf(code.Source, code.Channel, code.Delay, code.TreeLimit),
                new("trees", new ListNode([.. code.Trees.Select(Write)])),
            ]);

    public static ListNode ModeOf(ChannelTree tree) => new([.. tree.Mode.Select(path => new TextNode(path))]);

    private static (StoredTree Stored, Node[] Codewords) ReadTree(
        Node node,
        int index,
        AifvSource source,
        ReadContext context
    )
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var fields = new Fields(node, TreeKeys, context, FormattableString.Invariant($"tree {index}"));
        Node[] codewords = CodewordMap.ByRank(fields.Required("codewords"), index, source, context);
        return (
            new StoredTree(
                fields.TextOf(fields.Required("state"), "the state"),
                [
                    .. fields
                        .ItemsOf(fields.Required("mode"), "the strings of the mode")
                        .Select(path => fields.TextOf(path, "a string of the mode")),
                ],
                Array.ConvertAll(codewords, word => ReadCodeword(new Fields(word, CodewordKeys, context, fields.Part)))
            ),
            codewords
        );
    }

    private static (string Letters, int NextTree) ReadCodeword(Fields fields) =>
        (
            fields.TextOf(fields.Required("letters"), "the letters"),
            fields.WholeNumberOf(fields.Required("nextTree"), "nextTree")
        );

    private static MapNode Write(ChannelTree tree) =>
        new([
            new("state", new TextNode(tree.State)),
            new("mode", ModeOf(tree)),
            new(
                "codewords",
                new MapNode([.. tree.Codewords.Select(word => new Pair(SourceSchema.KeyOf(word.Symbol), Write(word)))])
            ),
        ]);

    private static MapNode Write(ChannelCodeword word) =>
        new([new("letters", new TextNode(word.Letters)), new("nextTree", SourceSchema.NumberNode(word.NextTree))])
        {
            IsInline = true,
        };
}
