namespace MarkovPolytope.Chains;

/// <summary>A question to an oracle: which state of each type is lowest over x?</summary>
public sealed class OracleQuery<T>
    where T : struct, IComparable<T>
{
    /// <summary>A query that allows every type and has no limits, as a test of an oracle might ask.</summary>
    /// <param name="x">One entry for each type, with x[0] = 0.</param>
    public OracleQuery(T[] x)
    {
        ArgumentNullException.ThrowIfNull(x);
        X = x;
    }

    /// <summary>The point: one entry for each type, with x[0] = 0.</summary>
    public T[] X { get; }

    /// <summary>How far above its lower bound an answer's height may be, so that a search can stop sooner.</summary>
    public double Slack { get; internal init; }

    /// <summary>Stops the solve. A long search should watch it.</summary>
    public CancellationToken Cancellation => Limits?.Cancellation ?? default;

    /// <summary>Whether the time limit has passed, so that a search should return what it has, with a bound.</summary>
    public bool IsOutOfTime => Limits?.IsOutOfTime() == true;

    /// <summary>The paper's P: the types that a state may move to. Null allows all.</summary>
    internal bool[]? Allowed { get; init; }

    /// <summary>For each type, an allowed state from this oracle's problem, to return unless another is lower.</summary>
    internal IReadOnlyList<MarkovState>? Incumbents { get; init; }

    /// <summary>Whether a better question will follow, so that a search need not work hard to meet the slack.</summary>
    internal bool IsRough { get; init; }

    /// <summary>
    /// The long-run cost from each type, when a chain has split into parts that differ. A state that leads to cheaper
    /// parts then counts as lower, whatever its height, and the answers bound nothing.
    /// </summary>
    internal T[]? Gains { get; init; }

    /// <summary>Set for an oracle that was made without the solve's limits.</summary>
    internal SearchLimits? Limits { get; init; }

    /// <summary>For messages about the states that are made here.</summary>
    internal IReadOnlyList<string> TypeNames
    {
        get => field ??= MarkovProblem.NumberedTypes(X.Length);
        init;
    }

    /// <summary>
    /// Whether a state may move to this type. An oracle may ignore this: it then cannot give restricted envelopes, and
    /// the ellipsoid method may fail to settle a tie.
    /// </summary>
    public bool Allows(int type) => Allowed?[type] != false;

    /// <summary>The answer that this state is the lowest of its type.</summary>
    /// <param name="type">The state's type.</param>
    /// <param name="cost">The cost of a step in it.</param>
    /// <param name="transitions">The probability of moving to each type.</param>
    /// <param name="name">What the solution will call the state.</param>
    public OracleAnswer<T> Answer(int type, T cost, T[] transitions, string? name)
    {
        ArgumentNullException.ThrowIfNull(transitions);
        return AnswerWith(
            OracleStates.Make(TypeNames, type, cost, () => StateRow.FromDense<T>(transitions, X.Length), name)
        );
    }

    /// <summary>The answer that this state, which moves to few types, is the lowest of its type.</summary>
    /// <param name="type">The state's type.</param>
    /// <param name="cost">The cost of a step in it.</param>
    /// <param name="targets">The types that it moves to.</param>
    /// <param name="probabilities">The probability of each target.</param>
    /// <param name="name">What the solution will call the state.</param>
    public OracleAnswer<T> Answer(int type, T cost, int[] targets, T[] probabilities, string? name)
    {
        ArgumentNullException.ThrowIfNull(targets);
        ArgumentNullException.ThrowIfNull(probabilities);
        return AnswerWith(
            OracleStates.Make(TypeNames, type, cost, () => OracleStates.Pair(targets, probabilities, X.Length), name)
        );
    }

    /// <summary>Whether a state is lower than another by more than rounding could explain.</summary>
    internal bool Prefers(MarkovState state, MarkovState other)
    {
        int order = Gains is null
            ? 0
            : Compare(
                state.MeanChange(Gains),
                other.MeanChange(Gains),
                Tolerances.Optimality * (state.SizeOfChange(Gains) + other.SizeOfChange(Gains))
            );
        double size = Math.Abs(state.Cost) + Math.Abs(other.Cost) + state.SizeOfChange(X) + other.SizeOfChange(X);
        return (order != 0 ? order : Compare(state.HeightAt(X), other.HeightAt(X), Tolerances.Tie * size)) < 0;
    }

    /// <summary>The answer when a type's lowest state is known: it, or the incumbent if that is as good.</summary>
    internal OracleAnswer<T> AnswerWith(MarkovState? lowest)
    {
        if (lowest is null)
        {
            return default;
        }

        MarkovState state =
            Incumbents?[lowest.Type] is { } incumbent && !Prefers(lowest, incumbent) ? incumbent : lowest;
        T height = state.HeightAt(X);
        return new OracleAnswer<T>(state, height, Scalar.Min(height, lowest.HeightAt(X)));
    }

    private static int Compare(T left, T right, double rounding) =>
        Scalar.AreClose(left, right, rounding) ? 0 : left.CompareTo(right);
}
