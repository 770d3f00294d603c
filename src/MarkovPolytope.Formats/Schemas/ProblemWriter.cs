using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>Makes the document of a listed problem. It is of version 1 unless it needs a key of version 2.</summary>
internal sealed class ProblemWriter(ListedProblem problem, CancellationToken cancellation)
{
    private readonly Annotations known = problem.Annotations;
    private readonly Label[] labels = [.. problem.Annotations.Labels.Where(label => label.Fault is null)];
    private readonly HashSet<int> rowless = [.. problem.Annotations.RowlessStates.Select(state => state.State)];

    /// <param name="isCopy">Whether it is for another session, where even the wording of messages should be the same.</param>
    public MapNode Write(bool isCopy)
    {
        // A type is at least three values and a state five, which spares building a document that would be refused.
        if ((3L * problem.TypeCount) + (5L * problem.StateCount) + problem.Rows.Targets.Length > Limits.Values)
        {
            throw DocumentWriter.TooLarge();
        }

        Pair[] further =
        [
            .. Optional("costName", TableWriter.SpecialCostName(problem, isCopy)),
            .. Optional("words", isCopy && known.UsesTableWords ? "table" : null),
            .. Optional("labels", ListOf(labels.Select(label => label.Name))),
            .. Optional("start", known.InitialState is { } start ? problem.TypeNames[start] : null),
        ];
        bool isFirstVersion =
            further.Length + rowless.Count == 0
            && known is { CostName: not null, Measures: [], ExitRates: null, Counts: null };
        return new([
            (isFirstVersion ? FileKind.Problem with { Version = 1 } : FileKind.Problem).FormatPair,
            .. further,
            new("types", new ListNode([.. problem.Tables.Select(TypeNode)])),
        ]);
    }

    private static Pair[] Optional(string key, string? text) => text is null ? [] : [new(key, new TextNode(text))];

    private static Pair[] Optional(string key, Node? node) => node is null ? [] : [new(key, node)];

    private static ListNode? ListOf(IEnumerable<string> names) =>
        names.Select(name => new TextNode(name)).ToArray() is [_, ..] items ? new ListNode(items) : null;

    private static MapNode? MapOf(IEnumerable<Pair> pairs) => pairs.ToArray() is [_, ..] all ? new MapNode(all) : null;

    private MapNode TypeNode(StateTable table, int type)
    {
        string name = problem.TypeNames[type];
        return new([
            .. Optional("name", name == FormattableString.Invariant($"{type}") ? null : name),
            .. Optional(
                "labels",
                ListOf(labels.Where(label => Array.BinarySearch(label.States, type) >= 0).Select(label => label.Name))
            ),
            .. Optional(
                "states",
                rowless.Contains(type)
                    ? null
                    : new ListNode([.. table.Select((state, index) => StateNode(state, table.NameOf(index)))])
            ),
        ]);
    }

    private MapNode StateNode(MarkovState state, string? name)
    {
        cancellation.ThrowIfCancellationRequested();
        Fraction cost = problem.UsesRewards ? -state.Exact.Cost : state.Exact.Cost;
        return new([
            .. Optional("name", name),
            .. Optional(
                problem.UsesRewards ? "reward" : "cost",
                known.CostName is null ? null : SourceSchema.NumberNode(cost)
            ),
            new(
                problem.UsesRates ? "rates" : "transitions",
                WeightsOf(state, known.ExitRates?.ExactOf(state.Row) ?? 1)
            ),
            .. Optional(
                "count",
                known.Counts is { } counts ? SourceSchema.NumberNode(counts.ExactOf(state.Row)) : null
            ),
            .. Optional(
                "measures",
                MapOf(
                    known.Measures.Select(column => new Pair(
                        column.Name,
                        SourceSchema.NumberNode(column.ExactOf(state.Row))
                    ))
                )
            ),
            .. Optional("labels", MapOf(labels.SelectMany(label => Optional(label.Name, TargetsWith(label, state))))),
        ])
        {
            IsInline = true,
        };
    }

    private ListNode? TargetsWith(Label label, MarkovState state) =>
        ListOf(
            state
                .Targets.Where(
                    (_, index) => Array.BinarySearch(label.Entries, problem.Rows.Starts[state.Row] + index) >= 0
                )
                .Select(target => problem.TypeNames[target])
        );

    private Node WeightsOf(MarkovState state, Fraction sum)
    {
        TextNode[] weights = Array.ConvertAll(state.Exact.Probabilities, q => SourceSchema.NumberNode(q * sum));
        return weights.Length == problem.TypeCount && !problem.UsesRates
            ? new ListNode(weights)
            : new MapNode([
                .. state.Targets.Zip(weights, (target, weight) => new Pair(problem.TypeNames[target], weight)),
            ]);
    }
}
