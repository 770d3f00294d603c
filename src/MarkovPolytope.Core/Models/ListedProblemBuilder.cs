namespace MarkovPolytope.Chains;

/// <summary>Collects states, in any order, into a <see cref="ListedProblem"/>.</summary>
/// <remarks>A row of transitions within 0.001 of 1 is rescaled.</remarks>
public sealed class ListedProblemBuilder
{
    private readonly IReadOnlyList<string> typeNames;
    private readonly AnnotationsBuilder annotations = new();
    private StateRowsBuilder? rows;

    /// <summary>Starts a problem whose types are known by their indices.</summary>
    public ListedProblemBuilder(int typeCount)
        : this(MarkovProblem.NumberedTypes(typeCount)) { }

    /// <summary>Starts a problem with named types.</summary>
    public ListedProblemBuilder(IReadOnlyList<string> typeNames)
    {
        ArgumentNullException.ThrowIfNull(typeNames);
        MarkovProblem.CheckTypeCount(typeNames.Count);
        var seen = new HashSet<string>();
        if (typeNames.FirstOrDefault(name => !seen.Add(name)) is { } repeated)
        {
            throw ChainErrors.DuplicateName.With($"Two types are named {VisibleText.Quote(repeated)}.");
        }

        this.typeNames = [.. typeNames];
        rows = new StateRowsBuilder(typeNames.Count);
    }

    /// <summary>Whether the costs are negated rewards, so that results should show rewards.</summary>
    public bool UsesRewards { get; set; }

    /// <summary>Whether time is continuous, so that states are given rates in place of probabilities, and costs for each unit of time.</summary>
    public bool UsesRates { get; init; }

    /// <summary>The type from which a question starts unless it names another; null for the first.</summary>
    public int? Start
    {
        get;
        set => field = value is { } type ? Known(type) : null;
    }

    private int Latest =>
        Rows.Count > 0 ? Rows.Count - 1 : throw new InvalidOperationException("No state has been added yet.");

    private StateRowsBuilder Rows => rows ?? throw new InvalidOperationException("The problem has already been built.");

    /// <summary>Adds a state, with a probability for every type. Exact arithmetic reads 0.1 as 1/10.</summary>
    public void AddState(int type, double cost, ReadOnlySpan<double> transitions, string? name) =>
        AddState<double>(type, cost, StateRow.FromDense(transitions, typeNames.Count), name);

    /// <summary>Adds a state whose numbers are fractions, with a probability for every type.</summary>
    public void AddState(int type, Fraction cost, ReadOnlySpan<Fraction> transitions, string? name) =>
        AddState<Fraction>(type, cost, StateRow.FromDense(transitions, typeNames.Count), name);

    /// <summary>Adds a state that moves only to the given types. Exact arithmetic reads 0.1 as 1/10.</summary>
    public void AddState(
        int type,
        double cost,
        ReadOnlySpan<int> targets,
        ReadOnlySpan<double> probabilities,
        string? name
    )
    {
        const int MostOnStack = 64;
        Span<(int, double)> row =
            targets.Length <= MostOnStack
                ? stackalloc (int, double)[targets.Length]
                : new (int, double)[targets.Length];
        AddState(type, cost, Paired(targets, probabilities, row), name);
    }

    /// <summary>Adds a state whose numbers are fractions, and that moves only to the given types.</summary>
    public void AddState(
        int type,
        Fraction cost,
        ReadOnlySpan<int> targets,
        ReadOnlySpan<Fraction> probabilities,
        string? name
    ) => AddState(type, cost, Paired(targets, probabilities, new (int, Fraction)[targets.Length]), name);

    /// <summary>Gives the state that was added last a further number, such as a duration. Other states have 0 for it.</summary>
    public void SetMeasure(string name, double value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        StateRow.CheckCost(value, $"measure {VisibleText.Quote(name)}");
        annotations.Measure(name).Set(Latest, value, null);
    }

    /// <summary>Gives the state that was added last a further number that is a fraction.</summary>
    public void SetMeasure(string name, Fraction value)
    {
        SetMeasure(name, value.ToDouble());
        annotations.Measure(name).Set(Latest, value.ToDouble(), value);
    }

    /// <summary>Gives types a label, which a question can take as its goal.</summary>
    public void LabelTypes(string label, ReadOnlySpan<int> types)
    {
        ArgumentException.ThrowIfNullOrEmpty(label);
        List<int> labelled = annotations.Label(label).Types;
        foreach (int type in types)
        {
            labelled.Add(Known(type));
        }
    }

    /// <summary>Gives a label to the transitions from the state that was added last to those types.</summary>
    public void LabelTransitions(string label, ReadOnlySpan<int> targets)
    {
        ArgumentException.ThrowIfNullOrEmpty(label);
        var labelled = annotations.Label(label).Transitions;
        foreach (int target in targets)
        {
            labelled.Add((Latest, Known(target)));
        }
    }

    /// <summary>Ends the building. Every type must have a state.</summary>
    public ListedProblem Build() => Build(Annotations.None with { CostName = UsesRewards ? "reward" : "cost" });

    /// <param name="known">What the reader of a file knows beyond what was added here.</param>
    internal ListedProblem Build(Annotations known)
    {
        StateRows built = Rows.Build(out int[] arrivalOf);
        for (int type = 0; type < typeNames.Count; type++)
        {
            if (built.FirstRows[type] == built.FirstRows[type + 1])
            {
                throw ChainErrors.TypeWithoutStates.With(
                    $"There are no states of {MarkovProblem.Describe(typeNames, type)}."
                );
            }
        }

        Annotations all = annotations.Build(known with { InitialState = Start }, built, arrivalOf);
        rows = null;
        return new ListedProblem(typeNames, built with { UsesRewards = UsesRewards }) { Annotations = all };
    }

    /// <summary>Notes the number of events from which the last state's probabilities were estimated.</summary>
    internal void SetCount(Fraction count) => annotations.Counts.Set(Latest, count.ToDouble(), count);

    /// <summary>Adds a state with sparse transitions, and returns a warning if they had to be rescaled.</summary>
    internal string? AddState<T>(int type, T cost, Span<(int Target, T Probability)> transitions, string? name)
        where T : struct, IComparable<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(type);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(type, typeNames.Count);
        if (!UsesRates)
        {
            T sum = StateRow.Tidy(typeNames, cost, ref transitions, out string? warning);
            Rows.Add<T>(type, name, cost, transitions, sum);
            return warning;
        }

        T rate = StateRow.TidyWeights(typeNames, cost, ref transitions);
        if (transitions.IsEmpty)
        {
            // Jumping to the same type, at any rate, is the same as staying.
            rate = Scalar.One<T>();
            transitions = new[] { (type, rate) };
        }

        Rows.Add<T>(type, name, cost, transitions, rate);
        annotations.ExitRates.SetSum<T>(Latest, rate, transitions);
        return null;
    }

    private int Known(int type) =>
        (uint)type < (uint)typeNames.Count
            ? type
            : throw ChainErrors.UnknownType.With($"There is no type {type}: the types are 0 to {typeNames.Count - 1}.");

    private Span<(int, T)> Paired<T>(ReadOnlySpan<int> targets, ReadOnlySpan<T> probabilities, Span<(int, T)> row)
    {
        if (targets.Length != probabilities.Length)
        {
            throw ChainErrors.InvalidTransitions.With(
                $"There are {targets.Length} targets, but {probabilities.Length} probabilities."
            );
        }

        for (int i = 0; i < row.Length; i++)
        {
            row[i] = (Known(targets[i]), probabilities[i]);
        }

        return row;
    }
}
