using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>One state, as a problem file lists it or an oracle returns it.</summary>
internal sealed class StateSchema(IReadOnlyList<string> typeNames, ReadContext context)
{
    private static readonly string[] Keys = ["name", "cost", "reward", "transitions"];
    private static readonly string[] ListedKeys = [.. Keys, "rates", "count", "measures", "labels"];

    private readonly Dictionary<string, int> typeOfName = typeNames.Select((name, type) => (name, type)).ToDictionary();

    /// <summary>Whether any state so far has given a cost, and not a reward.</summary>
    public bool HasCosts { get; private set; }

    /// <summary>Whether every state must give a cost or a reward. Otherwise none does.</summary>
    public bool NeedsCosts { get; init; } = true;

    /// <summary>Adds the states of a type to a problem that is being built. False if an infinite cost forbids them all.</summary>
    public bool AddTo(ListedProblemBuilder builder, IReadOnlyList<Node> nodes, int type)
    {
        int added = 0;
        for (int index = 0; index < nodes.Count; index++)
        {
            string number = FormattableString.Invariant($"{index}");
            var (fields, name) = Open(nodes[index], ListedKeys, type, $"state {number}");
            if (IsInfinite(fields["cost"], isNegative: false) || IsInfinite(fields["reward"], isNegative: true))
            {
                continue;
            }

            // A state without a name goes by its place in the file, also after one that is forbidden.
            name ??= added < index ? number : null;
            added++;
            Fraction cost = NeedsCosts ? CostOf(fields) : 0;
            var row = builder.UsesRates ? RatesOf(fields, type) : RowOf(fields, "transitions");
            if (
                context.At(fields.Line, fields.Part, () => builder.AddState<Fraction>(type, cost, row, name)) is
                { } warning
            )
            {
                context.Warn(warning, fields.Line, fields.Part);
            }

            Annotate(builder, fields);
        }

        return added > 0;

        static bool IsInfinite(Node? node, bool isNegative) =>
            node is TextNode { Text: var text } && NumberText.IsInfinite(text.AsSpan().Trim(), isNegative);
    }

    public int TypeOf(string name, int line, Fields fields) =>
        typeOfName.TryGetValue(name, out int type)
            ? type
            : throw fields.Error(
                ChainErrors.UnknownType,
                line,
                $"There is no type {VisibleText.Quote(name)}. The nearest name is {Spelling.Nearest(name, typeNames, context.Cancellation)}. Even a goal must be listed among the types, though it needs no states."
            );

    /// <summary>Reads a state that stands alone.</summary>
    public MarkovState ToState(Node node, int type)
    {
        var (fields, name) = Open(node, Keys, type, "the state");
        var (cost, row) = (CostOf(fields), RowOf(fields, "transitions"));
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

    private (Fields Fields, string? Name) Open(Node node, string[] keys, int type, string unnamed)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        string owner = MarkovProblem.Describe(typeNames, type);
        var fields = new Fields(node, keys, context, $"{owner}, {unnamed}");
        string? name = fields.OptionalText("name");
        fields.Part = name is null ? fields.Part : $"{owner}, state {VisibleText.Quote(name)}";
        return (fields, name);
    }

    private Fraction CostOf(Fields fields)
    {
        HasCosts |= fields["reward"] is null;
        return (fields["cost"], fields["reward"]) switch
        {
            ({ }, { } reward) => throw fields.Error(
                ChainErrors.InvalidCost,
                reward.Line,
                $"A state has a cost or a reward, not both."
            ),
            (_, { } reward) => -fields.NumberOf(reward, "reward"),
            _ => fields.NumberOf(fields.Required("cost"), "cost"),
        };
    }

    private (int Target, Fraction Weight)[] RowOf(Fields fields, string key)
    {
        Node weights = fields.Required(key);
        if (weights is MapNode map)
        {
            return
            [
                .. map.Pairs.Select(pair => (TypeOf(pair.Key, pair.Line, fields), fields.NumberOf(pair.Value, key))),
            ];
        }

        string noun = key == "rates" ? key : "probabilities";
        Fraction[] dense =
        [
            .. fields
                .ItemsOf(weights, $"{noun}, or a map of types to {noun}")
                .Select(item => fields.NumberOf(item, key)),
        ];
        return context.At(weights.Line, fields.Part, () => StateRow.FromDense<Fraction>(dense, typeNames.Count));
    }

    /// <summary>The rates, without a diagonal that is minus the sum of the others.</summary>
    private (int Target, Fraction Weight)[] RatesOf(Fields fields, int type)
    {
        if (fields["transitions"] is { } transitions)
        {
            throw fields.Error(ChainErrors.InvalidTransitions, transitions.Line, $"If one state has rates, all must.");
        }

        var row = RowOf(fields, "rates");
        double[] rates = Array.ConvertAll(row, entry => entry.Weight.ToDouble());
        return Math.Abs(rates.Sum()) <= Tolerances.RowSum * rates.Sum(Math.Abs)
            ? Array.FindAll(row, entry => entry.Target != type || entry.Weight.Sign >= 0)
            : row;
    }

    private void Annotate(ListedProblemBuilder builder, Fields fields)
    {
        foreach (Pair pair in fields.PairsOf("measures", "names to numbers"))
        {
            Fraction value = fields.NumberOf(pair.Value, VisibleText.Quote(pair.Key));
            context.At(pair.Line, fields.Part, () =>
            {
                builder.SetMeasure(pair.Key, value);
                return value;
            });
        }

        foreach (Pair pair in fields.PairsOf("labels", "labels to the types that their transitions lead to"))
        {
            builder.LabelTransitions(
                pair.Key,
                [
                    .. fields
                        .NamesOf(pair.Value, "types", mayBeEmpty: true)
                        .Select(name => TypeOf(name, pair.Line, fields)),
                ]
            );
        }

        if (fields["count"] is { } count)
        {
            builder.SetCount(
                fields.NumberOf(count, "count") is { Sign: >= 0 } number
                && double.IsFinite(number.ToDouble())
                && !builder.UsesRates
                    ? number
                    : throw fields.Error(
                        FormatErrors.InvalidValue,
                        count.Line,
                        $"A count is 0 or more, and does not go with rates."
                    )
            );
        }
    }
}
