namespace MarkovPolytope.Chains;

/// <summary>The lowest state that an oracle found of one type. The default value says that none is allowed.</summary>
public readonly struct OracleAnswer<T>
    where T : struct, IComparable<T>
{
    internal OracleAnswer(MarkovState? state, T height, T lowerBound, bool isCutShort = false) =>
        (State, Height, LowerBound, IsCutShort) = (state, height, lowerBound, isCutShort);

    /// <summary>The state; null if the type has no allowed state, and then the numbers mean nothing.</summary>
    public MarkovState? State { get; }

    /// <summary>The state's height over the query's x: cost + Σ q[j]·x[j] − x[type].</summary>
    public T Height { get; }

    /// <summary>No allowed state of the type has a height below this, however the search ended.</summary>
    public T LowerBound { get; }

    /// <summary>Whether a search ran out before it came within the slack.</summary>
    internal bool IsCutShort { get; }

    /// <summary>The answer of a search that was cut short: the same state, and a height that none is below.</summary>
    public OracleAnswer<T> WithLowerBound(T lowerBound) => new(State, Height, lowerBound);
}
