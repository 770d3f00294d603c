using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels.Grammar;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Channels.Search;

/// <summary>The oracle of a channel problem. It picks the search that suits the numbers of symbols and rules.</summary>
internal sealed class ChannelOracle(TreeGrammar grammar, AifvSource source, SearchLimits limits)
    : IStateOracle<double>,
        IStateOracle<Fraction>
{
    // About a second for each round of the iteration.
    private const double MostSubsetSteps = 1e9;

    private readonly RankedProbabilities symbols = new(source.Probabilities);
    private readonly SubsetSearch subsets = new(grammar, source);

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Find(query);

    public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query) => Find(query);

    private OracleAnswer<T>[] Find<T>(OracleQuery<T> query)
        where T : struct, IComparable<T>
    {
        bool[] allowed = AllowedModes(query);
        if (!allowed.Contains(true))
        {
            return new OracleAnswer<T>[grammar.TypeCount];
        }

        if (
            SubsetSearch.Steps(grammar, source.Count) <= MostSubsetSteps
            && subsets.Find(query.X, allowed, new WorkMeter(long.MaxValue, limits)) is { } plans
        )
        {
            return Array.ConvertAll(plans, plan => query.AnswerWith(PlanState.Of(grammar, source, plan, query.X)));
        }

        double[] x = Array.ConvertAll(query.X, Scalar.ToDouble);
        var split = new WeightSplit(grammar, symbols, x, allowed);
        double[] bounds = EntropyBounds(x, allowed);
        return
        [
            .. bounds.Select(
                (bound, type) =>
                {
                    OracleAnswer<T> found = query.AnswerWith(
                        PlanState.Of(grammar, source, split.PlanFor(type), query.X)
                    );
                    return new OracleAnswer<T>(
                        found.State,
                        found.Height,
                        Scalar.Min(found.Height, Scalar.From<T>(bound)),
                        true
                    );
                }
            ),
        ];
    }

    /// <summary>Every type can lead straight to any mode, so a chain that has split need only keep to its cheapest part.</summary>
    private bool[] AllowedModes<T>(OracleQuery<T> query)
        where T : struct, IComparable<T>
    {
        bool[] allowed = [.. grammar.IsMode.Select((isMode, type) => isMode && query.Allows(type))];
        if (query.Gains is { } gains && allowed.Contains(true))
        {
            T least = gains.Where((_, type) => allowed[type]).Min();
            allowed = [.. allowed.Select((isAllowed, type) => isAllowed && !(least < gains[type]))];
        }

        return allowed;
    }

    /// <summary>Kraft's inequality: over the ideal point no tree is lower than entropy ÷ capacity.</summary>
    private double[] EntropyBounds(double[] x, bool[] allowed)
    {
        double[] excess = [.. x.Select((value, type) => value - grammar.IdealPoint[type])];
        double least = excess.Where((_, type) => allowed[type]).Min();
        return Array.ConvertAll(excess, own => (source.Entropy / grammar.Part.Capacity) + least - own);
    }
}
