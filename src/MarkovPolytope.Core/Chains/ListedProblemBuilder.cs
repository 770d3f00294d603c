namespace MarkovPolytope.Chains;

/// <summary>Collects states into a <see cref="ListedProblem"/>. A row of transitions within 0.001 of 1 is rescaled.</summary>
public sealed class ListedProblemBuilder
{
    private readonly IReadOnlyList<string> typeNames;
    private StateTable[]? tables;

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
        tables = [.. typeNames.Select((_, type) => new StateTable(type, typeNames.Count))];
    }

    private StateTable[] Tables => tables ?? throw new InvalidOperationException("The problem has already been built.");

    /// <summary>Adds a state, with a probability for every type. Exact arithmetic reads 0.1 as 1/10.</summary>
    public void AddState(int type, double cost, ReadOnlySpan<double> transitions, string? name) =>
        AddState<double>(type, cost, StateRow.FromDense(transitions, typeNames.Count), name);

    /// <summary>Adds a state whose numbers are fractions, with a probability for every type.</summary>
    public void AddState(int type, Fraction cost, ReadOnlySpan<Fraction> transitions, string? name) =>
        AddState<Fraction>(type, cost, StateRow.FromDense(transitions, typeNames.Count), name);

    /// <summary>Ends the building. Every type must have a state.</summary>
    public ListedProblem Build()
    {
        if (Array.FindIndex(Tables, table => table.Count == 0) is >= 0 and int empty)
        {
            throw ChainErrors.TypeWithoutStates.With(
                $"There are no states of {MarkovProblem.Describe(typeNames, empty)}."
            );
        }

        var problem = new ListedProblem(typeNames, Tables);
        tables = null;
        return problem;
    }

    /// <summary>Adds a state with sparse transitions, and returns a warning if they had to be rescaled.</summary>
    internal string? AddState<T>(int type, T cost, Span<(int Target, T Probability)> transitions, string? name)
        where T : struct, IComparable<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(type);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(type, typeNames.Count);
        var (targets, probabilities) = StateRow.Check(typeNames, cost, transitions, out string? warning);
        ExactRow? exact = probabilities is Fraction[] fractions
            ? new ExactRow((Fraction)(object)cost, fractions)
            : null;
        Tables[type]
            .Add(
                name,
                Scalar.ToDouble(cost),
                targets,
                probabilities as double[] ?? Array.ConvertAll(probabilities, Scalar.ToDouble),
                exact
            );
        return warning;
    }
}
