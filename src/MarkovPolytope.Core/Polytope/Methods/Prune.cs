using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// The paper's Prune, which turns a highest point into an optimal chain. Types whose envelope is above the point are transient in
/// every optimal chain, so it forbids moving to them, and repeats until all the types left touch the point.
/// </summary>
internal static class Prune
{
    /// <summary>
    /// Offers the chains that Prune gives at the bracket's point, which is within <paramref name="precision"/> of the top.
    /// A type of stationary weight π may then lie precision / π above the point, so several tolerances are tried.
    /// </summary>
    public static void OfferChains(Bracket<double> bracket, double precision)
    {
        const double Widening = 1e3;
        var query = new OracleQuery<double>(bracket.X) { Slack = precision / 4 };
        OracleAnswer<double>[] lowest = bracket.Ask(query);
        bracket.Offer(lowest);
        double height = lowest.Min(answer => answer.Height),
            spread = lowest.Max(answer => answer.Height) - height;
        for (
            double tolerance = Math.Max(2 * precision, spread * Tolerances.Tie);
            tolerance < spread && !bracket.IsClosed;
            tolerance *= Widening
        )
        {
            if (ChainAt(bracket.Run, query, lowest, height + tolerance) is { } states)
            {
                bracket.Offer(states);
            }
        }
    }

    /// <param name="run">The solve.</param>
    /// <param name="query">The point.</param>
    /// <param name="lowest">The unrestricted answers there.</param>
    /// <param name="ceiling">An envelope touches the point if it is no higher than this.</param>
    /// <returns>Null if no type is left.</returns>
    public static MarkovState[]? ChainAt(
        PolytopeRun run,
        OracleQuery<double> query,
        OracleAnswer<double>[] lowest,
        double ceiling
    )
    {
        bool[] kept = Array.ConvertAll(lowest, _ => true);
        OracleAnswer<double>[] answers = lowest;
        while (true)
        {
            bool[] touching =
            [
                .. answers.Select(
                    (answer, type) => kept[type] && answer.State?.StaysWithin(kept) == true && answer.Height <= ceiling
                ),
            ];
            if (!touching.Contains(true))
            {
                return null;
            }

            if (touching.SequenceEqual(kept))
            {
                return WithRoutesInto(
                    run,
                    query.X,
                    kept,
                    [.. answers.Select((answer, type) => (kept[type] ? answer : lowest[type]).State!)]
                );
            }

            kept = touching;
            answers = run.Problem.SupportsRestriction
                ? run.Ask(new OracleQuery<double>(query.X) { Slack = query.Slack, Allowed = kept })
                : answers;
        }
    }

    /// <summary>With q₀ > 0 a pruned type may take any state. Without it, it needs one that leads to the kept types.</summary>
    private static MarkovState[] WithRoutesInto(PolytopeRun run, double[] x, bool[] kept, MarkovState[] states)
    {
        bool[] reaches = [.. kept];
        while (reaches.Contains(false) && (Adopt(states) || Adopt(StatesTowardReached()))) { }

        return states;

        MarkovState[] StatesTowardReached() =>
            Array.ConvertAll(
                run.Ask(
                    new OracleQuery<double>(x) { Gains = Array.ConvertAll(reaches, reached => reached ? 0.0 : 1.0) }
                ),
                answer => answer.State!
            );

        bool Adopt(MarkovState[] candidates)
        {
            MarkovState[] leading = Array.FindAll(candidates, state =>
                !reaches[state.Type] && Array.Exists(state.Targets, target => reaches[target])
            );
            Array.ForEach(leading, state => (states[state.Type], reaches[state.Type]) = (state, true));
            return leading.Length > 0;
        }
    }
}
