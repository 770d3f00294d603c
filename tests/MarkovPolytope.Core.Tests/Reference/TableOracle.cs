using MarkovPolytope.Chains;

namespace MarkovPolytope.Reference;

/// <summary>An oracle as a user would write it, on the public surface alone. It looks through a table of states.</summary>
internal class TableOracle(params PlainState[][] states) : IStateOracle<double>
{
    public OracleProblem Problem => new(states.Length, this);

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Lowest(query, number => number.ToDouble());

    public IEnumerable<OracleAnswer<double>> ListStates(OracleQuery<double> query, int type) =>
        Allowed(query, type, number => number.ToDouble());

    protected OracleAnswer<T>[] Lowest<T>(OracleQuery<T> query, Func<Fraction, T> convert)
        where T : struct, IComparable<T> =>
        [.. states.Select((_, type) => Allowed(query, type, convert).OrderBy(one => one.Height).FirstOrDefault())];

    private IEnumerable<OracleAnswer<T>> Allowed<T>(OracleQuery<T> query, int type, Func<Fraction, T> convert)
        where T : struct, IComparable<T> =>
        from entry in states[type].Index()
        where entry.Item.Transitions.Index().All(move => move.Item == 0 || query.Allows(move.Index))
        select query.Answer(
            type,
            convert(entry.Item.Cost),
            [.. entry.Item.Transitions.Select(convert)],
            $"s{entry.Index}"
        );
}

/// <summary>The same oracle, which can also answer in fractions.</summary>
internal sealed class ExactTableOracle(params PlainState[][] states) : TableOracle(states), IStateOracle<Fraction>
{
    public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query) => Lowest(query, number => number);
}

/// <summary>An oracle that is one function, and cannot list its states.</summary>
internal sealed class FunctionOracle(Func<OracleQuery<double>, OracleAnswer<double>[]> find) : IStateOracle<double>
{
    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => find(query);
}
