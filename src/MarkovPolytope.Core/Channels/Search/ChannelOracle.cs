using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels.Search.Counts;
using MarkovPolytope.Channels.Search.Intervals;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search;

/// <summary>The oracle of a channel problem. It picks the search that suits the numbers of symbols and rules.</summary>
internal sealed class ChannelOracle(TreeGrammar grammar, AifvSource source, SearchLimits limits, Regime regime)
    : IStateOracle<double>,
        IStateOracle<Fraction>
{
    // Steps of the subset search for one query: under a millisecond, and about a second.
    private const double FewSubsetSteps = 3e5;
    private const double MostSubsetSteps = 1e9;

    // For one type in a rough round: some milliseconds.
    private const long RoughAllowance = 500_000;

    // The interval search spreads the budget over this many queries, so that x keeps up with the trees.
    private const int IntervalRounds = 16;

    private readonly RankedProbabilities symbols = new(source.Probabilities);
    private readonly long budget = limits.WorkBudget ?? (limits.HasTimeLimit ? long.MaxValue : Work.DefaultBudget);
    private readonly double subsetSteps = regime is Regime.Counts or Regime.Intervals
        ? double.PositiveInfinity
        : SubsetSearch.Steps(grammar, source.Count);
    private SubsetSearch? subsets;
    private IntervalSearch? intervals;
    private bool? suitsCounts = regime is Regime.Subsets or Regime.Intervals ? false : null;
    private long spent;

    /// <summary>A table is of no use until it is full, so the budget must allow for some rounds of them.</summary>
    private bool CanAffordSubsets => subsetSteps <= MostSubsetSteps * Math.Min(8, budget / (double)Work.DefaultBudget);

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

        bool prefersSubsets = subsetSteps <= FewSubsetSteps || (suitsCounts == false && CanAffordSubsets);
        if (prefersSubsets && BySubsets(query, allowed) is { } exact)
        {
            return exact;
        }

        double[] x = Array.ConvertAll(query.X, Scalar.ToDouble);
        var split = new WeightSplit(grammar, symbols, x, allowed);
        TreeBounds[] found = FirstTrees(query, x, allowed, split);
        if (suitsCounts != false)
        {
            var search = new CountSearch<T>(grammar, source, symbols, query.X, allowed, split);
            if (suitsCounts ??= search.IsSuitable())
            {
                ByCounts(query, search, found);
            }
        }

        bool isOpen = !Array.TrueForAll(found, bounds => bounds.IsComplete) && !(query.IsRough && suitsCounts == true);
        if (isOpen && CanAffordSubsets && BySubsets(query, allowed) is { } settled)
        {
            suitsCounts = false;
            return settled;
        }

        if (isOpen && regime != Regime.Counts && IntervalSearch.IsSuitable(grammar, source.Count))
        {
            ByIntervals(query, x, allowed, found);
        }

        limits.IsBudgetSpent = budget - spent <= budget / 16;
        return Array.ConvertAll(found, bounds => Answer(query, bounds, isOpen));
    }

    private OracleAnswer<T>[]? BySubsets<T>(OracleQuery<T> query, bool[] allowed)
        where T : struct, IComparable<T>
    {
        subsets ??= new SubsetSearch(grammar, source);
        return
            subsets.Find<T>(
                [.. Enumerable.Repeat(query.X, source.Count)],
                [.. Enumerable.Repeat(allowed, source.Count)],
                new WorkMeter(long.MaxValue, limits)
            )
                is { } plans
            ? Array.ConvertAll(plans, plan => query.AnswerWith(PlanState.Of(grammar, source, plan, query.X)))
            : null;
    }

    /// <summary>Gives the types equal allowances, and larger ones only while that may still be the last query.</summary>
    private void ByCounts<T>(OracleQuery<T> query, CountSearch<T> search, TreeBounds[] found)
        where T : struct, IComparable<T>
    {
        // Half of what is left stays for later queries, and no more is spent than the subset search would take.
        double share = Math.Min(
            (budget - spent) / 2,
            CanAffordSubsets ? subsetSteps / Work.StepsPerUnit : double.MaxValue
        );
        long end = spent + (long)share;
        long allowance = Math.Min(query.IsRough ? RoughAllowance : 8 * RoughAllowance, (end - spent) / found.Length);
        while (true)
        {
            int starved = 0;
            for (int type = 0; type < found.Length && !limits.IsOutOfTime(); type++)
            {
                if (!found[type].IsComplete)
                {
                    var meter = new WorkMeter(allowance, limits);
                    TreeBounds better = search.Find(found[type].Tree, query.Slack, meter);
                    found[type] = better with { LowerBound = Math.Max(better.LowerBound, found[type].LowerBound) };
                    spent += meter.Spent;
                    starved += !better.IsComplete && meter.IsSpent ? 1 : 0;
                }
            }

            long next = starved == 0 ? 0 : Math.Min(8 * allowance, (end - spent) / starved);
            if (next <= allowance || query.IsRough || limits.IsOutOfTime() || HasImproved(query, found))
            {
                return;
            }

            allowance = next;
        }
    }

    private void ByIntervals<T>(OracleQuery<T> query, double[] x, bool[] allowed, TreeBounds[] found)
        where T : struct, IComparable<T>
    {
        long allowance = Math.Min(Math.Min(budget, 4 * Work.DefaultBudget) / IntervalRounds, budget - spent);
        var meter = new WorkMeter(allowance, limits);
        PlanState[] trees = Array.ConvertAll(found, bounds => bounds.Tree);
        (intervals ??= new IntervalSearch(grammar, source)).Improve(trees, x, allowed, allowance, meter);
        spent += meter.Spent;
        foreach (PlanState tree in trees.Where(tree => !found[tree.Type].IsComplete))
        {
            found[tree.Type] = found[tree.Type] with { Tree = PlanState.Of(grammar, source, tree.Plan, query.X) };
        }
    }

    private static bool HasImproved<T>(OracleQuery<T> query, TreeBounds[] found)
        where T : struct, IComparable<T> =>
        query.Incumbents is { } incumbents
        && Array.Exists(found, bounds => query.Prefers(bounds.Tree, incumbents[bounds.Tree.Type]));

    /// <summary>The incumbents, where they are allowed, with the bound that Kraft's inequality gives.</summary>
    private TreeBounds[] FirstTrees<T>(OracleQuery<T> query, double[] x, bool[] allowed, WeightSplit split)
        where T : struct, IComparable<T>
    {
        // Over the ideal point no tree is lower than entropy ÷ capacity.
        double[] excess = [.. x.Select((value, type) => value - grammar.IdealPoint[type])];
        double least = (source.Entropy / grammar.Part.Capacity) + excess.Where((_, type) => allowed[type]).Min();
        var found = new TreeBounds[grammar.TypeCount];
        for (int type = 0; type < found.Length; type++)
        {
            limits.Cancellation.ThrowIfCancellationRequested();
            Plan plan =
                query.Incumbents?[type] is PlanState old && old.StaysWithin(allowed) ? old.Plan : split.PlanFor(type);
            found[type] = new(PlanState.Of(grammar, source, plan, query.X), least - excess[type], false);
            spent += 8L * source.Count;
        }

        return found;
    }

    private static OracleAnswer<T> Answer<T>(OracleQuery<T> query, TreeBounds bounds, bool isOpen)
        where T : struct, IComparable<T>
    {
        OracleAnswer<T> answer = query.AnswerWith(bounds.Tree);
        double margin = Scalar.IsExact<T>() ? Tolerances.Optimality * Math.Abs(bounds.LowerBound) : 0;
        return Scalar.IsExact<T>() && bounds.IsComplete
            ? answer
            : new(
                answer.State,
                answer.Height,
                Scalar.Min(answer.LowerBound, Scalar.From<T>(Math.Min(bounds.LowerBound - margin, double.MaxValue))),
                isOpen && !bounds.IsComplete
            );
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
}

/// <summary>Lets a test or a benchmark keep the oracle to one search, so that it can be checked against another.</summary>
internal enum Regime
{
    Auto,
    Subsets,
    Counts,
    Intervals,
}
