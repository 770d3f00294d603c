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

    /// <summary>Whether time is continuous. A state's transitions are then the chances of its next jump.</summary>
    public bool UsesRates => Annotations.ExitRates is not null;

    /// <summary>The type from which a question starts unless it names another; null if the problem gives none.</summary>
    public int? Start => Annotations.InitialState;

    /// <summary>The names of the numeric columns, beginning with that of the costs or rewards if there is one.</summary>
    public IReadOnlyList<string> MeasureNames =>
        ResultList.Of(
            Annotations.Measures.Select(column => column.Name).Prepend(Annotations.CostName).OfType<string>().ToArray()
        );

    /// <summary>The names of the labels on types and transitions.</summary>
    public IReadOnlyList<string> LabelNames => ResultList.Of(Annotations.Labels.Select(label => label.Name).ToArray());

    /// <summary>How often each transition was seen, if the problem was made from counts or events; otherwise empty.</summary>
    public IReadOnlyList<TransitionCount> Counts => ResultList.Of(TransitionCount.Of(this));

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
    public IReadOnlyList<MarkovState> GetStates(int type) => Tables[Known(type)];

    /// <summary>A numeric column's value for each state of a type, with the sign that it was given.</summary>
    public IReadOnlyList<double> GetMeasure(string name, int type)
    {
        Range rows = RowsOf(type);
        return ResultList.Of(
            Annotations.Measures.FirstOrDefault(column => column.Name == name) is { } column ? column.Values[rows]
            : name is not null && name == Annotations.CostName
                ? Array.ConvertAll(Rows.Costs[rows], cost => UsesRewards ? 0 - cost : cost)
            : throw new ArgumentException($"There is no measure named '{name}'.", nameof(name))
        );
    }

    /// <summary>The sum of the rates of each state of a type.</summary>
    public IReadOnlyList<double> GetExitRates(int type) =>
        ResultList.Of(
            Annotations.ExitRates?.Values[RowsOf(type)]
                ?? throw new InvalidOperationException("The problem has probabilities, not rates.")
        );

    /// <summary>The types that have a label.</summary>
    public IReadOnlyList<int> GetLabelledTypes(string label) => ResultList.Of(LabelNamed(label).States);

    /// <summary>The transitions that have a label, each with the index of its state within the type that it leaves.</summary>
    public IReadOnlyList<(int Type, int State, int Target)> GetLabelledTransitions(string label) =>
        ResultList.Of(Array.ConvertAll(LabelNamed(label).Entries, entry =>
            {
                var (type, row) = PlaceOf(entry);
                return (type, row - Rows.FirstRows[type], Rows.Targets[entry]);
            }));

    /// <summary>A chain to measure, given by the index of a state in each type. It makes no object for a state.</summary>
    public IReadOnlyList<MarkovState> ChooseStates(IReadOnlyList<int> indices)
    {
        ArgumentNullException.ThrowIfNull(indices);
        RequireOnePerType(indices.Count);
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

    /// <summary>Whether both have the same names and exactly the same costs and transitions, in the same order.</summary>
    public bool Equals(ListedProblem? other) =>
        other is not null
        && TypeNames.SequenceEqual(other.TypeNames)
        && UsesRates == other.UsesRates
        && (
            Annotations.ExitRates is not { } rates
            || (
                StateCount == other.StateCount
                && Enumerable
                    .Range(0, StateCount)
                    .All(row => rates.ExactOf(row) == other.Annotations.ExitRates!.ExactOf(row))
            )
        )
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

    /// <summary>The type and the row to which a transition belongs. No row is empty, and no type is without one.</summary>
    internal (int Type, int Row) PlaceOf(int entry)
    {
        int row = LastAtMost(Rows.Starts, entry);
        return (LastAtMost(Rows.FirstRows, row), row);

        static int LastAtMost(int[] ascending, int value) =>
            Array.BinarySearch(ascending, value) is var at && at >= 0 ? at : ~at - 1;
    }

    private Range RowsOf(int type) => Rows.FirstRows[Known(type)]..Rows.FirstRows[type + 1];

    private int Known(int type) =>
        type >= 0 && type < TypeCount
            ? type
            : throw ChainErrors.UnknownType.With($"There is no type {type}: the types are 0 to {TypeCount - 1}.");

    private Label LabelNamed(string label) =>
        Annotations.Labels.FirstOrDefault(known => known.Name == label) is { } found
            ? (found.Fault is null ? found : throw found.Fault())
            : throw new ArgumentException($"There is no label named '{label}'.", nameof(label));

    private static bool AreEqual(MarkovState a, MarkovState b) =>
        a.Name == b.Name
        && a.Exact.Cost == b.Exact.Cost
        && a.Targets.SequenceEqual(b.Targets)
        && a.Exact.Probabilities.SequenceEqual(b.Exact.Probabilities);
}
