using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Documents;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>The problem file: types, each with its states.</summary>
internal static class ProblemSchema
{
    private static readonly string[] TypeKeys = ["name", "states"];

    public static ListedProblem Read(Node document, ReadContext context)
    {
        var fields = new Fields(document, ["format", "types"], context);
        Node types = fields.Required("types");
        return ReadTypes(fields.ItemsOf(types, "types"), types.Line, context);
    }

    public static ListedProblem ReadTypes(IReadOnlyList<Node> nodes, int line, ReadContext context)
    {
        IReadOnlyList<string> numbers = context.At(line, null, () => MarkovProblem.NumberedTypes(nodes.Count));
        Fields[] types =
        [
            .. nodes.Select(
                (node, type) => new Fields(node, TypeKeys, context, FormattableString.Invariant($"type {type}"))
            ),
        ];
        string[] names = [.. types.Select((fields, type) => fields.OptionalText("name") ?? numbers[type])];
        var seen = new HashSet<string>();
        int repeated = Array.FindIndex(names, name => !seen.Add(name));
        ListedProblemBuilder builder = context.At(repeated < 0 ? line : types[repeated].Line, null, () =>
            new ListedProblemBuilder(names)
        );
        var states = new StateSchema(names, context);
        for (int type = 0; type < types.Length; type++)
        {
            Fields fields = types[type];
            context.Report();
            fields.Part = MarkovProblem.Describe(names, type);
            IReadOnlyList<Node> items = fields["states"] switch
            {
                null or ListNode { Items.Count: 0 } => throw fields.Error(
                    ChainErrors.TypeWithoutStates,
                    fields.Line,
                    $"The type has no states."
                ),
                MapNode only => [only],
                Node list => fields.ItemsOf(list, "states"),
            };
            for (int index = 0; index < items.Count; index++)
            {
                states.AddTo(builder, items[index], type, index);
            }
        }

        builder.UsesRewards = !states.HasCosts;
        return builder.Build();
    }

    public static MapNode Write(ListedProblem problem, CancellationToken cancellation)
    {
        // A type is at least three values and a state five, which spares building a document that would be refused.
        if ((3L * problem.TypeCount) + (5L * problem.StateCount) + problem.Rows.Targets.Length > Limits.Values)
        {
            throw DocumentWriter.TooLarge();
        }

        IReadOnlyList<string> numbers = MarkovProblem.NumberedTypes(problem.TypeCount);
        return new([FileKind.Problem.FormatPair, new("types", new ListNode([.. problem.Tables.Select(TypeNode)]))]);

        MapNode TypeNode(StateTable table, int type)
        {
            var states = new ListNode([.. table.Select((state, index) => StateNode(state, table.NameOf(index)))]);
            return new([
                .. NameOf(problem.TypeNames[type] == numbers[type] ? null : problem.TypeNames[type]),
                new("states", states),
            ]);
        }

        MapNode StateNode(MarkovState state, string? name)
        {
            cancellation.ThrowIfCancellationRequested();
            return new([
                .. NameOf(name),
                problem.UsesRewards
                    ? new("reward", SourceSchema.NumberNode(-state.Exact.Cost))
                    : new("cost", SourceSchema.NumberNode(state.Exact.Cost)),
                new("transitions", TransitionsOf(state, problem)),
            ])
            {
                IsInline = true,
            };
        }
    }

    private static Pair[] NameOf(string? name) => name is null ? [] : [new("name", new TextNode(name))];

    private static Node TransitionsOf(MarkovState state, MarkovProblem problem) =>
        state.Targets.Length == problem.TypeCount
            ? new ListNode([.. state.Exact.Probabilities.Select(SourceSchema.NumberNode)])
            : new MapNode([
                .. state.Targets.Zip(state.Exact.Probabilities, (target, q) =>
                    new Pair(problem.TypeNames[target], SourceSchema.NumberNode(q))
                ),
            ]);
}
