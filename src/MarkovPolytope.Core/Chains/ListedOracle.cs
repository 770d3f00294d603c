using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Finds the lowest listed states by looking at them all. Floating point narrows the field for exact arithmetic.</summary>
internal sealed class ListedOracle(StateRows rows, SearchLimits limits)
    : IStateOracle<double>,
        IStateOracle<WideFloat>,
        IStateOracle<Fraction>
{
    // Far above the rounding of a row's sum, relative to its terms, for all but very long rows.
    private const double Doubt = 1e-11;

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Find(query);

    public OracleAnswer<WideFloat>[] FindLowest(OracleQuery<WideFloat> query) => Find(query);

    public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query) => Find(query);

    private OracleAnswer<T>[] Find<T>(OracleQuery<T> query)
        where T : struct, IComparable<T>
    {
        double[] x = query.X as double[] ?? Array.ConvertAll(query.X, Scalar.ToDouble);
        double largest = Vectors.Largest(x);
        bool canNarrow = query.Gains is null && double.IsFinite(largest);
        var answers = new OracleAnswer<T>[rows.TypeCount];
        var candidates = new List<(int Row, double Floor)>();
        for (int type = 0; type < answers.Length; type++)
        {
            if (type % 256 == 0 || !Scalar.IsDouble<T>())
            {
                limits.ThrowIfStopped();
            }

            candidates.Clear();
            if (canNarrow)
            {
                Narrow(type, x, query.Allowed, Scalar.IsDouble<T>() ? null : largest, candidates);
            }
            else
            {
                for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
                {
                    candidates.Add((row, 0));
                }
            }

            answers[type] = Lowest(query, type, candidates);
        }

        return answers;
    }

    /// <summary>Lists the allowed rows that could be the lowest over a point that was rounded to x.</summary>
    /// <param name="type">The rows' type.</param>
    /// <param name="x">The point.</param>
    /// <param name="allowed">The types that a state may move to, or null for all.</param>
    /// <param name="largest">The largest entry of x; null if x is the point itself, and only the lowest row is wanted.</param>
    /// <param name="candidates">Receives the rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow(
        int type,
        double[] x,
        bool[]? allowed,
        double? largest,
        List<(int Row, double Floor)> candidates
    )
    {
        double doubt = largest is null ? 0 : Doubt + (rows.TypeCount * 4 * Tolerances.Rounding),
            pointError = doubt * (largest ?? 0),
            ceiling = double.PositiveInfinity,
            own = x[type];
        var heights = new Heights(rows, x);
        for (int row = rows.FirstRows[type], end = rows.FirstRows[type + 1]; row < end; row++)
        {
            double height = heights.Of(row, own),
                error = pointError + (doubt * Math.Abs(rows.Costs[row]));
            if ((height - error < ceiling || (doubt > 0 && height - error == ceiling)) && StaysWithin(row, allowed))
            {
                if (doubt == 0)
                {
                    candidates.Clear();
                }

                ceiling = Math.Min(ceiling, height + error);
                candidates.Add((row, height - error));
            }
        }

        if (candidates.Count > 1)
        {
            RemoveAbove(ceiling, candidates);
        }

        static void RemoveAbove(double ceiling, List<(int Row, double Floor)> candidates) =>
            candidates.RemoveAll(candidate => candidate.Floor > ceiling);
    }

    private OracleAnswer<T> Lowest<T>(OracleQuery<T> query, int type, List<(int Row, double Floor)> candidates)
        where T : struct, IComparable<T>
    {
        MarkovState? incumbent = query.Incumbents?[type],
            lowest = null;
        foreach (var (row, _) in candidates)
        {
            limits.Cancellation.ThrowIfCancellationRequested();
            if (StaysWithin(row, query.Allowed))
            {
                MarkovState state = incumbent?.Row == row ? incumbent : rows.StateOf(type, row);
                lowest = lowest is null || Prefers(query, state, lowest) ? state : lowest;
            }
        }

        if (typeof(T) != typeof(WideFloat) || lowest is null)
        {
            return query.AnswerWith(lowest);
        }

        MarkovState kept = incumbent is not null && !Prefers(query, lowest, incumbent) ? incumbent : lowest;
        T height = kept.HeightAt(query.X);
        return new(
            kept,
            height,
            Scalar.Min(height, lowest.HeightAt(query.X)) - (Noise(lowest, query.X) * Scalar.From<T>(candidates.Count))
        );
    }

    /// <summary>The query's own rule takes the rounding of doubles for granted, which would tie too much in wider numbers.</summary>
    private static bool Prefers<T>(OracleQuery<T> query, MarkovState state, MarkovState other)
        where T : struct, IComparable<T>
    {
        if (typeof(T) != typeof(WideFloat))
        {
            return query.Prefers(state, other);
        }

        T drift = query.Gains is { } gains ? state.MeanChange(gains) - other.MeanChange(gains) : default;
        return query.Gains is not null && Scalar.Abs(drift) > Noise(state, query.Gains) + Noise(other, query.Gains)
            ? drift < default(T)
            : state.HeightAt(query.X) + Noise(state, query.X) + Noise(other, query.X) < other.HeightAt(query.X);
    }

    /// <summary>Generously, the error that evaluating a chain and then summing a row leave in a state's height.</summary>
    private static T Noise<T>(MarkovState state, T[] values)
        where T : struct, IComparable<T>
    {
        T size = Scalar.From<T>(Math.Abs(state.Cost)) + Scalar.Abs(values[state.Type]);
        foreach (int target in state.Targets)
        {
            size += Scalar.Abs(values[target]);
        }

        return size * Scalar.From<T>(values.Length) * Scalar.Rounding<T>();
    }

    private bool StaysWithin(int row, bool[]? allowed)
    {
        foreach (int target in allowed is null ? [] : rows.TargetsOf(row))
        {
            if (!allowed![target])
            {
                return false;
            }
        }

        return true;
    }
}
