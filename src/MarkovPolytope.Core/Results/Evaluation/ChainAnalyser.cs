using MathNet.Numerics.LinearAlgebra.Double;

namespace MarkovPolytope.Chains;

/// <summary>Finds a chain's stationary distribution, its cost, and the point where its hyperplanes meet.</summary>
internal static class ChainAnalyser
{
    // With q₀ this large in every state, the paper's matrix is well conditioned.
    private const double LeastReturnProbability = 1e-2;
    private const int MostTypesForFactoring = 32;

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
        var chain = StateRows.Of(states);
        var longRun = new LongRun<T>(new StandardForm(chain, IsMean: true), limits, system);
        if (!longRun.IsInRange(fromEveryState: true))
        {
            return (ChainAnalysis<T>)(object)Analyse<Extended>(states, start, limits).Rounded();
        }

        var (shares, scale) = (longRun.SharesFrom(start ?? 0), longRun.ScaleFrom(start ?? 0));
        T[] x = Scalar.IsDouble<T>() && ReturnsOften(chain) ? (T[])(object)PointByFactoring(chain) : longRun.Bias();
        return new(states, shares, longRun.Gains, Array.ConvertAll(x, value => value - x[0]), scale, start);
    }

    private static bool ReturnsOften(StateRows chain) =>
        chain.Count <= MostTypesForFactoring
        && Enumerable
            .Range(0, chain.Count)
            .All(type => chain.TargetsOf(type)[0] == 0 && chain.ProbabilitiesOf(type)[0] >= LeastReturnProbability);

    /// <summary>The paper's matrix M is Q − I with ones in its first column, and M·(−y, x) = −ℓ.</summary>
    /// <remarks>
    /// The last bits of x decide between codes of equal cost. They must stay, since a script may design a code again to decode with it.
    /// </remarks>
    private static double[] PointByFactoring(StateRows chain)
    {
        var matrix = new DenseMatrix(chain.Count);
        for (int type = 0; type < chain.Count; type++)
        {
            for (int entry = chain.Starts[type]; entry < chain.Starts[type + 1]; entry++)
            {
                matrix.At(type, chain.Targets[entry], chain.Probabilities[entry]);
            }

            matrix[type, type] -= 1;
            matrix[type, 0] = 1;
        }

        double[] x = matrix.LU().Solve(new DenseVector(Array.ConvertAll(chain.Costs, cost => 0 - cost))).ToArray();
        x[0] = 0;
        return x;
    }
}
