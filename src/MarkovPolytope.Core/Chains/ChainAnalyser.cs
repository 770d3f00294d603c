using MathNet.Numerics.LinearAlgebra.Double;

namespace MarkovPolytope.Chains;

/// <summary>Finds a chain's stationary distribution, its cost, and the point where its hyperplanes meet.</summary>
internal static class ChainAnalyser
{
    // With q₀ this large in every state the paper's matrix is well conditioned. Above this size, skipping zeros pays.
    private const double LeastReturnProbability = 1e-2;
    private const int MostTypesForFactoring = 32;

    // Rounding errors grow with the time between visits to an anchor.
    private const double MostVisitsPerAnchorVisit = 1e4;

    public static ChainAnalysis<T> Analyse<T>(MarkovState[] states, CancellationToken cancellation = default)
        where T : struct, IComparable<T>
    {
        List<int[]> classes = RecurrentClasses.Of(states);
        if (Scalar.IsExact<T>())
        {
            return ByReduction<T>(states, classes, cancellation);
        }

        bool mixesFast =
            states.Length <= MostTypesForFactoring
            && Array.TrueForAll(states, state =>
                state.Targets[0] == 0 && state.Probabilities[0] >= LeastReturnProbability
            );
        ChainAnalysis<double> chain = mixesFast
            ? ByFactoring(states, classes[0])
            : ByReduction<double>(states, classes, cancellation);
        return Array.TrueForAll(chain.X, double.IsFinite) && double.IsFinite(chain.Cost)
            ? (ChainAnalysis<T>)(object)chain
            : throw ChainErrors.ChainOutOfRange.With(
                $"A chain of this problem mixes so slowly that its x is beyond the range of floating point."
            );
    }

    /// <summary>The paper's matrix M is Q − I with ones in its first column. Then M·(−y, x) = −ℓ, and π·M = (1, 0, …, 0).</summary>
    private static ChainAnalysis<double> ByFactoring(MarkovState[] states, int[] recurrent)
    {
        var matrix = new DenseMatrix(states.Length);
        var negatedCosts = new DenseVector(states.Length);
        foreach (MarkovState state in states)
        {
            for (int i = 0; i < state.Targets.Length; i++)
            {
                matrix.At(state.Type, state.Targets[i], state.Probabilities[i]);
            }

            matrix[state.Type, state.Type] -= 1;
            matrix[state.Type, 0] = 1;
            negatedCosts[state.Type] = -state.Cost;
        }

        var factors = matrix.LU();
        double[] x = factors.Solve(negatedCosts).ToArray();
        x[0] = 0;
        var inverse = factors.Inverse();
        var distribution = new double[states.Length];
        foreach (int type in recurrent)
        {
            distribution[type] = Math.Max(0, inverse.At(0, type));
        }

        double cost = recurrent.Sum(type => distribution[type] * states[type].Cost);
        return new ChainAnalysis<double>(states, distribution, Array.ConvertAll(x, _ => cost), x);
    }

    private static ChainAnalysis<T> ByReduction<T>(
        MarkovState[] states,
        List<int[]> classes,
        CancellationToken cancellation
    )
        where T : struct, IComparable<T>
    {
        var (reduction, anchors, shares) = ReduceToFrequentAnchors<T>(states, classes, cancellation);
        var classGains = new T[classes.Count];
        var distribution = new T[states.Length];
        T[] absorption = classes.Count == 1 ? [Scalar.One<T>()] : reduction.Absorption();
        for (int c = 0; c < classes.Count; c++)
        {
            T visits = classes[c].Aggregate(default(T), (sum, type) => sum + shares[type]);
            foreach (int type in classes[c])
            {
                shares[type] /= visits;
                distribution[type] = absorption[c] * shares[type];
                classGains[c] += shares[type] * states[type].CostAs<T>();
            }
        }

        double rounding =
            Tolerances.Optimality
            * classes.Max(members => members.Sum(type => Scalar.ToDouble(shares[type]) * Math.Abs(states[type].Cost)));
        T[] gains = Merged(reduction.Values(new T[states.Length], classGains), classGains, rounding);
        T[] excess = Array.ConvertAll(states, state => state.CostAs<T>() - gains[state.Type]);
        T[] x = reduction.Values(excess, new T[classes.Count]);
        if (!Scalar.IsExact<T>())
        {
            // The rounding of a gain piles up at the anchor. Spread it over the class, and solve again.
            for (int c = 0; c < classes.Count; c++)
            {
                T error = shares[anchors[c]] * (excess[anchors[c]] + states[anchors[c]].MeanChange(x));
                Array.ForEach(classes[c], type => excess[type] -= error);
            }

            x = reduction.Values(excess, new T[classes.Count]);
        }

        return new ChainAnalysis<T>(states, distribution, gains, Array.ConvertAll(x, value => value - x[0]));
    }

    private static (StateReduction<T> Reduction, int[] Anchors, T[] Visits) ReduceToFrequentAnchors<T>(
        MarkovState[] states,
        List<int[]> classes,
        CancellationToken cancellation
    )
        where T : struct, IComparable<T>
    {
        int[] anchors = [.. classes.Select(members => members[0])];
        for (int attempt = 0; ; attempt++)
        {
            var reduction = new StateReduction<T>(states, anchors, cancellation);
            T[] visits = reduction.Visits();
            int[] frequent = [.. classes.Select(members => members.MaxBy(type => visits[type]))];
            if (
                Scalar.IsExact<T>()
                || attempt == states.Length
                || Array.TrueForAll(frequent, type => Scalar.ToDouble(visits[type]) <= MostVisitsPerAnchorVisit)
            )
            {
                return (reduction, anchors, visits);
            }

            anchors = frequent;
        }
    }

    /// <summary>Makes gains that differ only by rounding equal, so that they can be compared.</summary>
    private static T[] Merged<T>(T[] gains, T[] classGains, double rounding)
        where T : struct, IComparable<T>
    {
        var distinct = new List<T>();
        foreach (T gain in classGains.OrderDescending())
        {
            if (distinct.Count == 0 || !Scalar.AreClose(distinct[^1], gain, rounding))
            {
                distinct.Add(gain);
            }
        }

        return Array.ConvertAll(gains, gain =>
            distinct.Count == 1
                ? distinct[0]
                : distinct.FirstOrDefault(other => Scalar.AreClose(other, gain, rounding), gain)
        );
    }
}
