namespace MarkovPolytope.Chains;

/// <summary>A point on the polytope's surface, with the lowest state of each type over it.</summary>
public sealed class EnvelopePoint : PolytopePoint
{
    internal EnvelopePoint(double[] x, double[] envelopes, MarkovState?[] states)
        : base(x, envelopes.Min())
    {
        Envelopes = ResultList.Of(envelopes);
        States = ResultList.Of(states);
    }

    /// <summary>g_k(x) for each type: +∞ where no state is allowed.</summary>
    public IReadOnlyList<double> Envelopes { get; }

    /// <summary>S(x): the lowest state of each type, or null where none is allowed.</summary>
    public IReadOnlyList<MarkovState?> States { get; }
}
