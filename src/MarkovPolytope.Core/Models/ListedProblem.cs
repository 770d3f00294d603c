namespace MarkovPolytope.Chains;

/// <summary>A problem whose states are all listed. <see cref="ListedProblemBuilder"/> makes one.</summary>
public sealed class ListedProblem : MarkovProblem, IEquatable<ListedProblem>
{
    internal ListedProblem(IReadOnlyList<string> typeNames, StateRows rows)
        : base(typeNames) => Rows = rows;

    /// <summary>The number of states, of all types together.</summary>
    public int StateCount => Rows.Count;

    /// <summary>Whether the problem was given in rewards, and is best shown so. Its costs are their negatives.</summary>
    public bool UsesRewards => Rows.UsesRewards;

    internal StateRows Rows { get; }

    internal Annotations Annotations { get; init; } = Annotations.None;

    internal IReadOnlyList<StateTable> Tables => LazyList<StateTable>.Of(TypeCount, type => new(Rows, type));

    /// <summary>
    /// With q₀ > 0, |x_k| ≤ (max ℓ − min ℓ) / min q₀ holds a highest point. A small box is quicker and more precise, and other
    /// problems have no such bound, so boxes grow until the certificate holds or x is too large to be precise.
    /// </summary>
    internal override IEnumerable<Box> SearchBoxes
    {
        get
        {
            const int Growth = 32,
                MostBoxes = 10;
            double spread = Rows.Costs.Max() - Rows.Costs.Min();
            return Enumerable
                .Range(0, MostBoxes)
                .Select(i => 4 * spread * Math.Pow(Growth, i))
                .Select(radius => Box.Cube(TypeCount, -radius, radius));
        }
    }

    /// <summary>The states of a type, in the order in which they were listed.</summary>
    public IReadOnlyList<MarkovState> GetStates(int type) =>
        type >= 0 && type < TypeCount
            ? Tables[type]
            : throw ChainErrors.UnknownType.With($"There is no type {type}: the types are 0 to {TypeCount - 1}.");

    /// <summary>A chain to measure, given by the index of a state in each type. It makes no object for a state.</summary>
    public IReadOnlyList<MarkovState> ChooseStates(IReadOnlyList<int> indices)
    {
        ArgumentNullException.ThrowIfNull(indices);
        MarkovChain.RequireOnePerType(this, indices.Count);
        int[] choice = new int[TypeCount];
        for (int type = 0; type < TypeCount; type++)
        {
            int count = Rows.CountOf(type);
            choice[type] =
                (uint)indices[type] < (uint)count
                    ? Rows.FirstRows[type] + indices[type]
                    : throw ChainErrors.UnknownState.With(
                        $"The states of {Describe(type)} are 0 to {count - 1}, not {indices[type]}."
                    );
        }

        return new ListedChain(Rows, choice);
    }

    /// <summary>Whether both have the same names and exactly the same numbers, in the same order.</summary>
    public bool Equals(ListedProblem? other) =>
        other is not null
        && TypeNames.SequenceEqual(other.TypeNames)
        && Tables
            .Zip(other.Tables)
            .All(pair =>
                pair.First.Count == pair.Second.Count && pair.First.Zip(pair.Second, AreEqual).All(equal => equal)
            );

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ListedProblem);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(TypeCount, StateCount);

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{TypeCount:N0} types, {StateCount:N0} listed states");

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) => new ListedOracle(Rows, limits);

    internal override IEnumerable<MarkovState> EnumerateStates(int type) => Tables[type];

    private static bool AreEqual(MarkovState a, MarkovState b) =>
        a.Name == b.Name
        && a.Exact.Cost == b.Exact.Cost
        && a.Targets.SequenceEqual(b.Targets)
        && a.Exact.Probabilities.SequenceEqual(b.Exact.Probabilities);
}
