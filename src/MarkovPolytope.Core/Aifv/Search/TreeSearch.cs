using System.Diagnostics;
using MarkovPolytope.Aifv.Search.Pricing;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv.Search;

/// <summary>The cheapest tree found, and what is proved. Costs are ℓ + q·x.</summary>
internal readonly record struct SearchResult(TreeShape Shape, double LowerBound, bool IsComplete);

/// <summary>Finds the cheapest tree of one type: a bound at the root, a dive, then sweeps of growing width until one is complete.</summary>
/// <remarks>One instance serves all the calls for a type, so that each starts from the prices of the last.</remarks>
internal sealed class TreeSearch(RankedProbabilities symbols)
{
    private const int FirstWidth = 8;
    private const int WidthGrowth = 8;

    // This caps the memory of a sweep at some tens of megabytes.
    private const int MaxWidth = 1 << 17;

    private Premiums rootPremiums = Premiums.Ideal(symbols);

    /// <param name="task">The question.</param>
    /// <param name="incumbent">A tree to return unless another is cheaper by more than the slack.</param>
    /// <param name="slack">How far the answer may be from its bound.</param>
    /// <param name="meter">The allowance of work. The dive is made even without any.</param>
    /// <param name="exact">The exact costs, if the answer is to be proved with them.</param>
    /// <param name="space">Buffers that no other search is using.</param>
    public SearchResult Find(
        TreeTask task,
        TreeShape? incumbent,
        double slack,
        WorkMeter meter,
        ExactCosts? exact,
        SweepSpace space
    )
    {
        var pricer = new PriceSolver(task, meter);
        rootPremiums = pricer.Solve(0, Signature.Root, rootPremiums);
        var rootBound = new PriceBound(task, 0, rootPremiums);
        double lowerBound = rootBound.CostToGo(0, Signature.Root);
        TreeShape best = incumbent ?? Dive.FromRoot(task, pricer, rootPremiums, slack);
        double cost = task.CostOf(best.Slots);
        if (incumbent is not null && (exact is not null || cost - lowerBound > slack))
        {
            Consider(Dive.FromRoot(task, pricer, rootPremiums, slack), slack / 4);
        }

        bool isComplete = exact is null && cost - lowerBound <= slack;
        Sweep? sweep = null;
        for (int width = FirstWidth; !isComplete && width <= MaxWidth && !meter.IsSpent; )
        {
            sweep ??= new Sweep(task, pricer, meter, exact, space);
            SweepResult result = sweep.Run(
                rootBound,
                cost,
                new Trail(task, exact, exact?.Of(best) ?? 0, space),
                slack,
                width
            );
            lowerBound = Math.Max(lowerBound, cost + result.LowerBound);
            bool improved = result.Better is not null && Consider(result.Better, cost * Tolerances.Tie);
            isComplete = result.IsComplete || (exact is null && cost - lowerBound <= slack);

            // A proof's sweep sees only as fine as its tree to beat is good, so it tries the better tree at the same width.
            width *= improved && exact is not null ? 1 : Math.Clamp(MaxWidth / width, 2, WidthGrowth);
        }

        Debug.Assert(
            lowerBound <= cost + (Tolerances.Optimality * (1 + cost)),
            "No bound is above a tree that exists."
        );
        return new SearchResult(best, Math.Min(lowerBound, cost), isComplete);

        bool Consider(TreeShape shape, double leastGain)
        {
            double shapeCost = task.CostOf(shape.Slots);
            bool isBetter = exact is null ? cost - shapeCost > leastGain : exact.Of(shape) < exact.Of(best);
            (best, cost) = isBetter ? (shape, shapeCost) : (best, cost);
            return isBetter;
        }
    }
}
