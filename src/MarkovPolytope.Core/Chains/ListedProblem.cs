namespace MarkovPolytope.Chains;

/// <summary>A problem whose states are all listed. <see cref="ListedProblemBuilder"/> makes one.</summary>
public sealed class ListedProblem : MarkovProblem, IEquatable<ListedProblem>
{
    internal ListedProblem(IReadOnlyList<string> typeNames, StateTable[] tables)
        : base(typeNames) => Tables = tables;

    /// <summary>The number of states, of all types together.</summary>
    public int StateCount => Tables.Sum(table => table.Count);

    internal IReadOnlyList<StateTable> Tables { get; }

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
            double spread = Tables.Max(table => table.Costs.Max()) - Tables.Min(table => table.Costs.Min());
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
    public override string ToString() => FormattableString.Invariant($"{TypeCount} types, {StateCount} listed states");

    internal override IStateOracle CreateOracle(SearchLimits limits) => new ListedOracle(Tables, limits);

    internal override IEnumerable<MarkovState> EnumerateStates(int type) => Tables[type];

    private static bool AreEqual(MarkovState a, MarkovState b) =>
        a.Name == b.Name
        && a.Exact.Cost == b.Exact.Cost
        && a.Targets.SequenceEqual(b.Targets)
        && a.Exact.Probabilities.SequenceEqual(b.Exact.Probabilities);
}
