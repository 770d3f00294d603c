namespace MarkovPolytope.Chains;

/// <summary>Finds a chain's stationary distribution, its cost, and the point where its hyperplanes meet.</summary>
internal static class ChainAnalyser
{
    public static ChainAnalysis<T> Analyse<T>(
        IReadOnlyList<MarkovState> states,
        CancellationToken cancellation = default
    )
        where T : struct, IComparable<T> => Analyse<T>(states, null, new SearchLimits(null, cancellation));

    /// <param name="states">One state of each type.</param>
    /// <param name="start">Where the chain starts, if that is known.</param>
    /// <param name="limits">What may interrupt the work.</param>
    /// <param name="system">Solvers that have seen chains like this.</param>
    public static ChainAnalysis<T> Analyse<T>(
        IReadOnlyList<MarkovState> states,
        int? start,
        SearchLimits limits,
        LinearSystem? system = null
    )
        where T : struct, IComparable<T>
    {
        var longRun = new LongRun<T>(new StandardForm(StateRows.Of(states), IsMean: true), limits, system);
        if (!longRun.IsInRange(fromEveryState: true))
        {
            return (ChainAnalysis<T>)(object)Analyse<Extended>(states, start, limits).Rounded();
        }

        var (shares, scale, bias) = (longRun.SharesFrom(start ?? 0), longRun.ScaleFrom(start ?? 0), longRun.Bias());
        return new(states, shares, longRun.Gains, Array.ConvertAll(bias, value => value - bias[0]), scale, start);
    }
}
