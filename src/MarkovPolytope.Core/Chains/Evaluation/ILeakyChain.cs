namespace MarkovPolytope.Chains;

/// <summary>
/// The equations of a chain that leaks: besides its transitions q, type k is left for good at the rate leak_k.
/// Every recurrent class must leak somewhere. Long-run shares, x and discounted totals are all found this way.
/// </summary>
internal interface ILeakyChain<T>
{
    /// <summary>Replaces costs c by their expected totals v, for which leak_k·v_k = c_k + Σ q_j·(v_j − v_k).</summary>
    void TotalCosts(T[] values);

    /// <summary>Replaces the mass that starts in each type by the expected number of visits to that type.</summary>
    void CountVisits(T[] values);
}
