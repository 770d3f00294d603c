using MarkovPolytope.Codes;
using MarkovPolytope.Contexts;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>The file of a context code: its problem, and each tree's context, mode and codewords.</summary>
internal static class ContextCodeSchema
{
    public static readonly FileKind Kind = new("context-code", "a context code");

    private static readonly string[] TreeKeys = ["context", "mode", "codewords"];
    private static readonly string[] CodewordKeys = ["bits", "nextTree"];

    public static ContextCode Read(Node document, ReadContext context)
    {
        var fields = new Fields(document, [.. ContextProblemSchema.Keys, "trees"], context);
        ContextProblem problem = ContextProblemSchema.Read(fields, context);
        Node list = fields.Required("trees");
        IReadOnlyList<Node> nodes = fields.ItemsOf(list, "trees") is [_, ..] items
            ? items
            : throw fields.Error(CodeErrors.InvalidCode, list.Line, $"A code needs at least one tree.");
        var indices = problem
            .Source.Contexts.Select((one, index) => KeyValuePair.Create(one.Name, index))
            .ToDictionary();
        var trees = nodes.Select((node, index) => ReadTree(node, index, problem.Source, indices, context)).ToArray();
        return ContextCode.FromTrees(
            problem,
            Array.ConvertAll(trees, tree => tree.Draft),
            context.File is null
                ? null
                : (tree, rank) => context.PlaceOf(rank is { } at ? trees[tree].Codewords[at].Line : nodes[tree].Line)
        );
    }

    public static MapNode Write(ContextCode code) =>
        new([
            Kind.FormatPair,
            .. ContextProblemSchema.PairsOf(code.Problem),
            new("trees", new ListNode([.. code.Trees.Select(Write)])),
        ]);

    private static (TreeDraft Draft, Node[] Codewords) ReadTree(
        Node node,
        int index,
        ContextSource source,
        Dictionary<string, int> indices,
        ReadContext context
    )
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var fields = new Fields(node, TreeKeys, context, FormattableString.Invariant($"tree {index}"));
        string name = fields.TextOf(fields.Required("context"), "the context");
        if (!indices.TryGetValue(name, out int own))
        {
            throw fields.Error(CodeErrors.InvalidCode, node.Line, $"{VisibleText.Quote(name)} is not a context.");
        }

        Node[] codewords = CodewordMap.ByRank(
            fields.Required("codewords"),
            index,
            source.Contexts[own].Source,
            context
        );
        return (
            new TreeDraft(
                own,
                fields.WholeNumberOf(fields.Required("mode"), "mode"),
                Array.ConvertAll(codewords, word => ReadCodeword(new Fields(word, CodewordKeys, context, fields.Part)))
            ),
            codewords
        );
    }

    private static (string Bits, int NextTree) ReadCodeword(Fields fields) =>
        (
            fields.TextOf(fields.Required("bits"), "the bits"),
            fields.WholeNumberOf(fields.Required("nextTree"), "nextTree")
        );

    private static MapNode Write(ContextTree tree) =>
        new([
            new("context", new TextNode(tree.Context)),
            new("mode", SourceSchema.NumberNode(tree.Mode)),
            new(
                "codewords",
                new MapNode([.. tree.Codewords.Select(word => new Pair(SourceSchema.KeyOf(word.Symbol), Write(word)))])
            ),
        ]);

    private static MapNode Write(ContextCodeword word) =>
        new([new("bits", new TextNode(word.Bits)), new("nextTree", SourceSchema.NumberNode(word.NextTree))])
        {
            IsInline = true,
        };
}
