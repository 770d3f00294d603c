namespace MarkovPolytope.Chains;

/// <summary>Finds the lowest hyperplane of each type over a point. It is all that a solver knows of a problem's states.</summary>
/// <remarks>An oracle serves one solve, on one thread, and may keep what it learns between calls.</remarks>
internal interface IStateOracle
{
    /// <summary>Whether the oracle's budget of work or time is spent, so that more calls will not tighten its bounds.</summary>
    bool IsExhausted { get; }

    /// <summary>S(x) and g(x): one answer for each type. With fractions, an answer's bound holds exactly.</summary>
    OracleAnswer<T>[] FindLowest<T>(OracleQuery<T> query)
        where T : struct, IComparable<T>;
}

/// <param name="State">The lowest state found; null if the type has no allowed state, and then the numbers mean nothing.</param>
/// <param name="Height">f(x, State).</param>
/// <param name="LowerBound">At most g(x), however the search ended.</param>
/// <param name="IsCutShort">Whether a search ran out before it came within the slack.</param>
internal readonly record struct OracleAnswer<T>(MarkovState? State, T Height, T LowerBound, bool IsCutShort = false)
    where T : struct;
