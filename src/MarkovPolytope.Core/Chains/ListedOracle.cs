namespace MarkovPolytope.Chains;

/// <summary>Finds the lowest listed states by looking at them all. Floating point narrows the field for exact arithmetic.</summary>
internal sealed class ListedOracle(IReadOnlyList<StateTable> tables, SearchLimits limits)
    : IStateOracle<double>,
        IStateOracle<Fraction>
{
    // Far above the rounding of a sum of MarkovProblem.MaxTypeCount terms.
    private const double Doubt = 1e-11;

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Find(query);

    public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query) => Find(query);

    private OracleAnswer<T>[] Find<T>(OracleQuery<T> query)
        where T : struct, IComparable<T>
    {
        double[] x = Array.ConvertAll(query.X, Scalar.ToDouble);
        bool canNarrow = query.Gains is null && Array.TrueForAll(x, double.IsFinite);
        return
        [
            .. tables.Select(table =>
            {
                MarkovState? lowest = null;
                foreach (
                    int index in canNarrow
                        ? table.Lowest(x, query.Allowed, Scalar.IsExact<T>() ? Doubt : 0)
                        : Enumerable.Range(0, table.Count)
                )
                {
                    limits.Cancellation.ThrowIfCancellationRequested();
                    MarkovState state = table[index];
                    lowest =
                        state.StaysWithin(query.Allowed) && (lowest is null || query.Prefers(state, lowest))
                            ? state
                            : lowest;
                }

                return query.AnswerWith(lowest);
            }),
        ];
    }
}
