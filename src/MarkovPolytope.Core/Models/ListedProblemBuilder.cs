namespace MarkovPolytope.Chains;

/// <summary>Collects states, in any order, into a <see cref="ListedProblem"/>.</summary>
/// <remarks>A row of transitions within 0.001 of 1 is rescaled.</remarks>
public sealed class ListedProblemBuilder
{
    private readonly IReadOnlyList<string> typeNames;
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

    /// <summary>Ends the building. Every type must have a state.</summary>
    public ListedProblem Build()
    {
        StateRows built = Rows.Build();
        for (int type = 0; type < typeNames.Count; type++)
        {
            if (built.FirstRows[type] == built.FirstRows[type + 1])
            {
                throw ChainErrors.TypeWithoutStates.With(
                    $"There are no states of {MarkovProblem.Describe(typeNames, type)}."
                );
            }
        }

        rows = null;
        return new ListedProblem(typeNames, built with { UsesRewards = UsesRewards });
    }

    /// <summary>Adds a state with sparse transitions, and returns a warning if they had to be rescaled.</summary>
    internal string? AddState<T>(int type, T cost, Span<(int Target, T Probability)> transitions, string? name)
        where T : struct, IComparable<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(type);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(type, typeNames.Count);
        T sum = StateRow.Tidy(typeNames, cost, ref transitions, out string? warning);
        Rows.Add<T>(type, name, cost, transitions, sum);
        return warning;
    }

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
            row[i] =
                (uint)targets[i] < (uint)typeNames.Count
                    ? (targets[i], probabilities[i])
                    : throw ChainErrors.UnknownType.With(
                        $"There is no type {targets[i]}: the types are 0 to {typeNames.Count - 1}."
                    );
        }

        return row;
    }
}
