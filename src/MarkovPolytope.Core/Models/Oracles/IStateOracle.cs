namespace MarkovPolytope.Chains;

/// <summary>
/// Finds the lowest state of each type over a point x. It is all that a solver knows of a problem's states.
/// The height of a state of type k is cost + Σ q[j]·x[j] − x[k], where q[j] is its probability of moving to type j.
/// </summary>
/// <typeparam name="T">
/// <see cref="double"/>. A class that also implements the interface for <see cref="Fraction"/> can give exact proofs.
/// </typeparam>
/// <remarks>A solve asks one query at a time, on the thread that called it.</remarks>
public interface IStateOracle<T>
    where T : struct, IComparable<T>
{
    /// <summary>The paper's S(x) and g(x).</summary>
    /// <returns>One answer for each type, in the order of the types. The query makes them.</returns>
    OracleAnswer<T>[] FindLowest(OracleQuery<T> query);

    /// <summary>Every state of a type, or null if they cannot be listed. Only the exhaustive method asks.</summary>
    IEnumerable<OracleAnswer<T>>? ListStates(OracleQuery<T> query, int type) => null;
}
