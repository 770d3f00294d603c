using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>Finds the lowest listed states by looking at them all.</summary>
internal sealed class ListedOracle(StateRows rows, SearchLimits limits) : IStateOracle<double>
{
    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query)
    {
        var answers = new OracleAnswer<double>[rows.TypeCount];
        for (int type = 0; type < answers.Length; type++)
        {
            if (type % 256 == 0)
            {
                limits.ThrowIfStopped();
            }

            answers[type] = query.AnswerWith(
                query is { Gains: null, Allowed: null } ? Lowest(query, type) : Preferred(query, type)
            );
        }

        return answers;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MarkovState Lowest(OracleQuery<double> query, int type)
    {
        var (best, least, own) = (rows.FirstRows[type], double.PositiveInfinity, query.X[type]);
        var heights = new Heights(rows, query.X);
        for (int row = best, end = rows.FirstRows[type + 1]; row < end; row++)
        {
            if (heights.Of(row, own) is var height && height < least)
            {
                (best, least) = (row, height);
            }
        }

        return StateAt(query, type, best);
    }

    /// <summary>The same for a query that forbids some types or ranks by gains, which is far rarer.</summary>
    private MarkovState? Preferred(OracleQuery<double> query, int type)
    {
        MarkovState? best = null;
        for (int row = rows.FirstRows[type]; row < rows.FirstRows[type + 1]; row++)
        {
            limits.Cancellation.ThrowIfCancellationRequested();
            MarkovState state = StateAt(query, type, row);
            best = state.StaysWithin(query.Allowed) && (best is null || query.Prefers(state, best)) ? state : best;
        }

        return best;
    }

    private MarkovState StateAt(OracleQuery<double> query, int type, int row) =>
        query.Incumbents?[type] is { } incumbent && incumbent.Row == row ? incumbent : rows.StateOf(type, row);
}
