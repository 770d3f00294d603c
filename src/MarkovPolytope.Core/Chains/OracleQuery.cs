namespace MarkovPolytope.Chains;

/// <summary>A question to an oracle, and the order in which it ranks states.</summary>
/// <param name="X">The point: m entries, with x₀ = 0. It lies in the problem's domain, if there is one.</param>
internal sealed record OracleQuery<T>(T[] X)
    where T : struct, IComparable<T>
{
    /// <summary>The paper's P: the types that a state may move to. Null allows all.</summary>
    public bool[]? Allowed { get; init; }

    /// <summary>For each type, an allowed state from this oracle's problem, to return unless another is lower.</summary>
    public IReadOnlyList<MarkovState>? Incumbents { get; init; }

    /// <summary>How far above its lower bound an answer's height may be. An oracle that searches can stop sooner.</summary>
    public double Slack { get; init; }

    /// <summary>Whether a better question will follow, so that a search should give up on the slack sooner than work hard for it.</summary>
    public bool IsRough { get; init; }

    /// <summary>
    /// The long-run cost from each type, when a chain has split into parts that differ. A state that leads to cheaper parts
    /// then counts as lower, whatever its height, and the answers bound nothing.
    /// </summary>
    public T[]? Gains { get; init; }

    /// <summary>Whether a state is lower than another by more than rounding could explain.</summary>
    public bool Prefers(MarkovState state, MarkovState other)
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

    /// <summary>The answer for a type whose lowest state is known: that state, or the incumbent if it is as good.</summary>
    public OracleAnswer<T> AnswerWith(MarkovState? lowest)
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
