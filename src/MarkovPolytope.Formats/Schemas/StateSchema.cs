using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>One state, as a problem file lists it or an oracle returns it.</summary>
internal sealed class StateSchema(IReadOnlyList<string> typeNames, ReadContext context)
{
    private static readonly string[] Keys = ["name", "cost", "reward", "transitions"];

    private readonly Dictionary<string, int> typeOfName = typeNames.Select((name, type) => (name, type)).ToDictionary();

    /// <summary>Whether any state so far has given a cost, and not a reward.</summary>
    public bool HasCosts { get; private set; }

    /// <summary>Adds the state to a problem that is being built.</summary>
    public void AddTo(ListedProblemBuilder builder, Node node, int type, int index)
    {
        var (fields, name, cost, row) = Read(
            node,
            MarkovProblem.Describe(typeNames, type),
            FormattableString.Invariant($"state {index}")
        );
        if (context.At(node.Line, fields.Part, () => builder.AddState<Fraction>(type, cost, row, name)) is { } warning)
        {
            context.Warn(warning, node.Line, fields.Part);
        }
    }

    /// <summary>Reads a state that stands alone.</summary>
    public MarkovState ToState(Node node, int type)
    {
        var (fields, name, cost, row) = Read(node, MarkovProblem.Describe(typeNames, type), "the state");
        string? warning = null;
        var (targets, probabilities) = context.At(node.Line, fields.Part, () =>
            StateRow.Check<Fraction>(typeNames, cost, row, out warning)
        );
        if (warning is not null)
        {
            context.Warn(warning, node.Line, fields.Part);
        }

        return new MarkovState(
            type,
            name ?? "",
            typeNames.Count,
            cost.ToDouble(),
            targets,
            Array.ConvertAll(probabilities, q => q.ToDouble()),
            () => new ExactRow(cost, probabilities)
        );
    }

    private (Fields Fields, string? Name, Fraction Cost, (int, Fraction)[] Row) Read(
        Node node,
        string type,
        string unnamed
    )
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var fields = new Fields(node, Keys, context, $"{type}, {unnamed}");
        string? name = fields.OptionalText("name");
        fields.Part = name is null ? fields.Part : $"{type}, state {VisibleText.Quote(name)}";
        Fraction cost = (fields["cost"], fields["reward"]) switch
        {
            ({ }, { } reward) => throw fields.Error(
                ChainErrors.InvalidCost,
                reward.Line,
                $"A state has a cost or a reward, not both."
            ),
            (_, { } reward) => -fields.NumberOf(reward, "reward"),
            _ => fields.NumberOf(fields.Required("cost"), "cost"),
        };
        HasCosts |= fields["reward"] is null;
        return (fields, name, cost, RowOf(fields.Required("transitions"), fields));
    }

    private (int, Fraction)[] RowOf(Node transitions, Fields fields)
    {
        if (transitions is MapNode map)
        {
            return [.. map.Pairs.Select(pair => (TypeOf(pair, fields), fields.NumberOf(pair.Value, "transitions")))];
        }

        Fraction[] dense =
        [
            .. fields
                .ItemsOf(transitions, "probabilities, or a map of types to probabilities")
                .Select(item => fields.NumberOf(item, "transitions")),
        ];
        return context.At(transitions.Line, fields.Part, () => StateRow.FromDense<Fraction>(dense, typeNames.Count));
    }

    private int TypeOf(Pair pair, Fields fields) =>
        typeOfName.TryGetValue(pair.Key, out int type)
            ? type
            : throw fields.Error(
                ChainErrors.UnknownType,
                pair.Line,
                $"There is no type {VisibleText.Quote(pair.Key)}. The nearest name is {Spelling.Nearest(pair.Key, typeNames, context.Cancellation)}."
            );
}
