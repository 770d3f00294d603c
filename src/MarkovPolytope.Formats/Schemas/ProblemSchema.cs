using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>Reads the problem file: types, each with its states.</summary>
internal sealed class ProblemSchema
{
    private static readonly string[] FileKeys = ["format", "types", "costName", "labels", "start", "words"];
    private static readonly string[] TypeKeys = ["name", "states", "labels"];

    private readonly Fields file;
    private readonly bool isNewer;
    private readonly ReadContext context;
    private readonly Fields[] types;
    private readonly string[] names;
    private readonly ListedProblemBuilder builder;
    private readonly StateSchema states;
    private readonly List<RowlessState> rowless = [];

    private ProblemSchema(Node document, ReadContext context)
    {
        // Version 1 lets any key but its own two hold anchors.
        file = new Fields(document, FileKeys, context);
        isNewer = file.OptionalText("format")?.Trim().EndsWith("/2", StringComparison.Ordinal) == true;
        if (!isNewer)
        {
            var pairs = ((MapNode)document).Pairs.Where(pair =>
                !pair.DefinesAnchor || pair.Key.ToUpperInvariant() is "FORMAT" or "TYPES"
            );
            file = new Fields(new MapNode([.. pairs]) { Line = document.Line }, FileKeys, context);
        }

        this.context = context;
        Node list = file.Required("types");
        IReadOnlyList<Node> nodes = file.ItemsOf(list, "types");
        IReadOnlyList<string> numbers = context.At(list.Line, null, () => MarkovProblem.NumberedTypes(nodes.Count));
        types =
        [
            .. nodes.Select(
                (node, type) => new Fields(node, TypeKeys, context, FormattableString.Invariant($"type {type}"))
            ),
        ];
        names = [.. types.Select((fields, type) => fields.OptionalText("name") ?? numbers[type])];
        var seen = new HashSet<string>();
        int repeated = Array.FindIndex(names, name => !seen.Add(name));
        MapNode[] all =
        [
            .. types
                .SelectMany(type => type["states"] is ListNode many ? many.Items : [type["states"]!])
                .OfType<MapNode>(),
        ];
        builder = context.At(repeated < 0 ? list.Line : types[repeated].Line, null, () =>
            new ListedProblemBuilder(names) { UsesRates = Has("rates") }
        );

        // In version 1 a state without a cost is a slip.
        states = new StateSchema(names, context)
        {
            NeedsCosts = Has("cost", "reward") || !(isNewer || Has("rates", "measures")),
        };

        bool Has(params string[] keys) =>
            Array.Exists(all, state =>
                state.Pairs.Any(pair => keys.Contains(pair.Key, StringComparer.OrdinalIgnoreCase))
            );
    }

    public static ListedProblem Read(Node document, ReadContext context) =>
        new ProblemSchema(document, context).Build();

    public static ListedProblem ReadTypes(Node types, ReadContext context) =>
        Read(new MapNode([new("types", types)]), context);

    // It is static so that the problem does not keep the document alive.
    private static RowlessState Rowless(int type, string[] names, int line, bool inTableWords, ReadContext context) =>
        new(type, () =>
        {
            const string Remedy = "that leads to itself, or name it with -Until or -Reach.";
            string name = VisibleText.Quote(names[type]);
            string nearest = Spelling.Nearest(
                names[type],
                names.Where(other => other != names[type]).DefaultIfEmpty("")
            );
            return context.Locate(
                inTableWords
                    ? ChainErrors.UnknownType.With(
                        $"The next state {name} has no rows of its own. The nearest name is {nearest}. If the process ends there, give it a row {Remedy}"
                    )
                    : ChainErrors.TypeWithoutStates.With(
                        $"The type has no states. If the process ends there, give it one {Remedy}"
                    ),
                line,
                inTableWords ? null : MarkovProblem.Describe(names, type)
            );
        });

    private ListedProblem Build()
    {
        foreach (string label in file.NamesOf(file["labels"], "labels"))
        {
            builder.LabelTypes(label, []);
        }

        for (int type = 0; type < types.Length; type++)
        {
            context.Report();
            AddType(type, types[type]);
        }

        if (file["start"] is { } start)
        {
            builder.Start = states.TypeOf(file.TextOf(start, "'start'"), start.Line, file);
        }

        builder.UsesRewards = states.NeedsCosts && !states.HasCosts;
        var known = new Annotations
        {
            CostName = states.NeedsCosts
                ? file.OptionalText("costName") ?? (builder.UsesRewards ? "reward" : "cost")
                : null,
            RowlessStates = rowless,
            UsesTableWords = file.OptionalText("words") == "table",
        };
        ListedProblem problem = context.At(0, null, () => builder.Build(known));

        // A goal needs no states, but in version 1 such a type is a slip unless something leads there.
        var entered =
            rowless.Count == 0 || isNewer
                ? null
                : problem.Rows.Targets.Where((target, entry) => problem.PlaceOf(entry).Type != target).ToHashSet();
        return rowless.Find(state => entered?.Contains(state.State) == false) is { } lost
            ? throw lost.Fault()
            : problem;
    }

    private void AddType(int type, Fields fields)
    {
        fields.Part = MarkovProblem.Describe(names, type);
        foreach (string label in fields.NamesOf(fields["labels"], "labels"))
        {
            builder.LabelTypes(label, [type]);
        }

        IReadOnlyList<Node> items = fields["states"] switch
        {
            null => [],
            MapNode only => [only],
            Node list => fields.ItemsOf(list, "states"),
        };
        if (items.Count == 0)
        {
            builder.AddState(type, 0.0, [type], [1.0], null);
            rowless.Add(Rowless(type, names, fields.Line, file.OptionalText("words") == "table", context.Detached()));
        }
        else if (!states.AddTo(builder, items, type))
        {
            throw fields.Error(
                ChainErrors.InvalidCost,
                fields.Line,
                $"Every state is forbidden by an infinite cost. Allow one, or remove the type and the states that lead to it."
            );
        }
    }
}
