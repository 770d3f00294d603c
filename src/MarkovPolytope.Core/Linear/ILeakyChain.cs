namespace MarkovPolytope.Chains;

/// <summary>The equations of a <see cref="LeakyChain"/>, ready to be solved to all the digits that T has.</summary>
internal interface ILeakyChain<T>
{
    /// <summary>Replaces costs c by their expected totals v, for which leak_k·v_k = c_k + Σ q_j·(v_j − v_k).</summary>
    void TotalCosts(T[] values);

    /// <summary>Replaces the mass that starts in each state by the expected number of visits to that state.</summary>
    void CountVisits(T[] values);
}
