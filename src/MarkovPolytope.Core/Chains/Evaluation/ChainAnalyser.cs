using MathNet.Numerics.LinearAlgebra.Double;

namespace MarkovPolytope.Chains;

/// <summary>Finds a chain's stationary distribution, its cost, and the point where its hyperplanes meet.</summary>
internal static class ChainAnalyser
{
    // With q₀ this large in every state the paper's matrix is well conditioned. Above this size, skipping zeros pays.
    private const double LeastReturnProbability = 1e-2;
    private const int MostTypesForFactoring = 32;

    // A smaller class is quick to eliminate, however it fills in.
    private const int LeastTypesForPowerMethod = 500;

    public static ChainAnalysis<T> Analyse<T>(
        IReadOnlyList<MarkovState> states,
        CancellationToken cancellation = default
    )
        where T : struct, IComparable<T> =>
        Analyse<T>(states, new ChainEquations(new SearchLimits(null, cancellation)) { Chain = StateRows.Of(states) });

    /// <param name="states">The states to name in the result.</param>
    /// <param name="equations">Their rows, and the limits.</param>
    /// <param name="start">Where the chain starts, if that is known.</param>
    /// <param name="progress">Told of the gap, if sweeps or the Krylov solver are used.</param>
    public static ChainAnalysis<T> Analyse<T>(
        IReadOnlyList<MarkovState> states,
        ChainEquations equations,
        int? start = null,
        IProgress<double>? progress = null
    )
        where T : struct, IComparable<T> =>
        !Scalar.IsDouble<T>() ? ByElimination<T>(states, equations, start, withPoint: true)
        : ReturnsOften(equations.Chain) ? (ChainAnalysis<T>)(object)ByFactoring(states, equations.Chain, start)
        : (ChainAnalysis<T>)
            (object)(
                BySweeps(states, equations, start, progress)
                ?? InDoubles(states, equations, start, withPoint: true, progress)
            );

    /// <summary>The analysis without x, which costs and shares do not need. Null if time or memory is too short.</summary>
    public static ChainAnalysis<double>? TryFindShares(
        IReadOnlyList<MarkovState> states,
        ChainEquations equations,
        int? start
    )
    {
        try
        {
            return ByPowerMethod(states, equations, start)
                ?? InDoubles(states, equations, start, withPoint: false, null);
        }
        catch (Exception error) when (IsBeyondLimits(error))
        {
            return null;
        }
    }

    /// <summary>Whether an analysis threw this for lack of time or memory.</summary>
    public static bool IsBeyondLimits(Exception error) =>
        error is TimeoutException || (error as MarkovPolytopeException)?.Kind == ChainErrors.ChainOutOfRange;

    /// <summary>The analysis without x, if the chain has one large recurrent class that mixes quickly.</summary>
    private static ChainAnalysis<double>? ByPowerMethod(
        IReadOnlyList<MarkovState> states,
        ChainEquations equations,
        int? start
    ) =>
        equations.Parts.Members(0).Length >= LeastTypesForPowerMethod
        && equations.Parts.ClosedParts(equations.Chain) is [int recurrent]
        && PowerMethod.Shares(equations.Chain, recurrent, equations.Limits) is { } shares
            ? OfOneClass(states, equations.Chain, shares, [], start)
            : null;

    /// <summary>The same with x, if sweeps soon bring the heights within a few roundings of the cost.</summary>
    private static ChainAnalysis<double>? BySweeps(
        IReadOnlyList<MarkovState> states,
        ChainEquations equations,
        int? start,
        IProgress<double>? progress
    )
    {
        const double Evenness = 2e-14;
        var x = new double[states.Count];
        return
            ByPowerMethod(states, equations, start) is { } chain
            && new Sweeps(x, equations.Limits).EvenOut(equations.Chain, Evenness * chain.Scale, progress)
            ? chain with
            {
                X = x,
            }
            : null;
    }

    private static ChainAnalysis<double> InDoubles(
        IReadOnlyList<MarkovState> states,
        ChainEquations equations,
        int? start,
        bool withPoint,
        IProgress<double>? progress
    )
    {
        ChainAnalysis<double>? Attempt() => new LongRun<double>(equations).Analyse(states, start, withPoint, progress);
        return Attempt()
            ?? (equations.Plan is null && equations.InsistOnElimination() ? Attempt() : null)
            ?? ByElimination<Extended>(states, equations, start, withPoint).Rounded();
    }

    private static ChainAnalysis<T> ByElimination<T>(
        IReadOnlyList<MarkovState> states,
        ChainEquations equations,
        int? start,
        bool withPoint
    )
        where T : struct, IComparable<T> =>
        equations.InsistOnElimination()
            ? new LongRun<T>(equations).Analyse(states, start, withPoint, null)!
            : throw ChainErrors.ChainOutOfRange.With(
                $"A chain of this problem {(Scalar.IsExact<T>() ? "is to be solved exactly" : "mixes too slowly for sweeps")}, and its {states.Count:N0} types are too tightly linked to eliminate."
            );

    private static bool ReturnsOften(StateRows chain)
    {
        int type = chain.Count <= MostTypesForFactoring ? 0 : -1;
        while (
            (uint)type < chain.Count
            && chain.TargetsOf(type)[0] == 0
            && chain.ProbabilitiesOf(type)[0] >= LeastReturnProbability
        )
        {
            type++;
        }

        return type == chain.Count;
    }

    /// <summary>The paper's matrix M is Q − I with ones in its first column. Then M·(−y, x) = −ℓ, and π·M = (1, 0, …, 0).</summary>
    private static ChainAnalysis<double> ByFactoring(IReadOnlyList<MarkovState> states, StateRows chain, int? start)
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

        var factors = matrix.LU();
        double[] x = factors.Solve(new DenseVector(Array.ConvertAll(chain.Costs, cost => 0 - cost))).ToArray();
        x[0] = 0;
        var inverse = factors.Inverse();
        var shares = new double[chain.Count];
        foreach (int type in new StrongParts(chain).Members(0))
        {
            shares[type] = Math.Max(0, inverse.At(0, type));
        }

        return OfOneClass(states, chain, shares, x, start);
    }

    private static ChainAnalysis<double> OfOneClass(
        IReadOnlyList<MarkovState> states,
        StateRows chain,
        double[] shares,
        double[] x,
        int? start
    )
    {
        Total<double> mass = default,
            cost = default;
        double scale = 0;
        for (int type = 0; type < shares.Length; type++)
        {
            mass.Add(shares[type]);
            cost.Add(shares[type] * chain.Costs[type]);
            scale += shares[type] * Math.Abs(chain.Costs[type]);
        }

        var gains = new double[shares.Length];
        Array.Fill(gains, cost.Value / mass.Value);
        return new ChainAnalysis<double>(states, shares, gains, x, scale, start);
    }
}
