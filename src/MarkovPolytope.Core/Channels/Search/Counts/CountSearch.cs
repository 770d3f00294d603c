using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search.Counts;

/// <summary>The best trees over one point, for many symbols and few rules. It decides only how many nodes take each rule.</summary>
/// <remarks>
/// Likelier symbols take cheaper seats, so those counts fix a tree, and the search branches on them. Prices from the
/// linear program in which nodes may be divided bound each branch. The bound is worked out afresh from the prices, so a
/// fault in that program can slow the search, but cannot make a bound false. The AIFV search keeps a price solver of its
/// own, which relies on nodes that lie on whole levels and split in only one way.
/// </remarks>
internal sealed class CountSearch<T>(
    TreeGrammar grammar,
    AifvSource source,
    RankedProbabilities symbols,
    T[] x,
    bool[] allowed,
    WeightSplit filler
)
    where T : struct, IComparable<T>
{
    // The rounding in a bound, as a share of the cost.
    private const double Rounding = 1e-13;

    // Horizons are measured in bits, which is cost times capacity. What lies past the last is lost in rounding.
    private const double SpareBits = 2;
    private const double FurtherBits = 4;
    private const double MostBits = 50;

    // A schedule that must end before this much of the probability is seated gives poor trees and a poor bound.
    private const double MostUnseated = 1e-3;

    // Depth-first search would polish the foot of a tree whose top is wrong, so early passes ask for large gains only.
    private static readonly double[] SharesOfGap = [0.5, 0.5, 0.25, 0.25, 0.1, 0.1, 0.01, 0];

    private readonly Scheduler<T> scheduler = new(grammar, x, allowed);
    private readonly double[] rounded = Array.ConvertAll(x, Scalar.ToDouble);

    private double Bit => 1 / grammar.Part.Capacity;

    /// <summary>Whether the rules are few enough for a schedule to reach the seats of nearly all the probability.</summary>
    public bool IsSuitable()
    {
        int last = Array.FindIndex(symbols.Tail, tail => tail <= MostUnseated) - 1;
        return !scheduler.Build(0, rounded[0] + (Bit * (1 - Math.Log2(symbols.Of[last])))).IsTruncated;
    }

    /// <param name="best">A tree to beat.</param>
    /// <param name="slack">How far above the lowest tree the answer may be.</param>
    /// <param name="meter">Limits the work.</param>
    public TreeBounds Find(PlanState best, double slack, WorkMeter meter)
    {
        double offset = rounded[best.Type];
        double cost = best.HeightAt(rounded) + offset;
        double rounding = Rounding * Math.Max(Math.Abs(cost - offset), Math.Abs(offset) / 8);
        slack = Scalar.IsExact<T>() ? ExactSlack(4 * rounding) : Math.Max(slack, rounding);
        double farthest = offset + (MostBits * Bit) + grammar.DearestLetter;
        double horizon = best.LatestTime(rounded) + (SpareBits * Bit);
        for (double lowerBound = double.NegativeInfinity; ; horizon += FurtherBits * Bit)
        {
            Schedule schedule = scheduler.Build(best.Type, Math.Min(horizon, farthest));
            meter.Add(100 * schedule.Steps.Length);
            double firstProbability = grammar.Part.Shrinkage(schedule.FirstTime - offset);
            var search = new Branching(schedule, symbols, source, meter, firstProbability) { UpperBound = cost };
            RunPasses(search, slack, rounding);
            best = Better(best, search.Best is { } choices ? schedule.Realise(grammar, choices).Plan : null);
            bool reachesHorizon = search.Unfinished.Cost < search.UpperBound - slack;
            best = Better(best, reachesHorizon ? Finish(schedule, search.Unfinished.Choices!) : null);
            (cost, lowerBound) = (best.HeightAt(rounded) + offset, Math.Max(lowerBound, search.LowerBound));
            bool isComplete = (slack > 0 && lowerBound >= cost - slack) || !(search.WasCutShort || reachesHorizon);
            if (isComplete || search.WasCutShort || schedule.IsTruncated || horizon >= farthest)
            {
                return new(best, lowerBound - offset, isComplete);
            }
        }
    }

    private static void RunPasses(Branching search, double slack, double rounding)
    {
        foreach (double share in SharesOfGap)
        {
            if (search.LowerBound < search.Ceiling - Math.Max(slack, rounding) && !search.WasCutShort)
            {
                search.Pass(Math.Max(slack, rounding), share);
            }
        }

        if (slack < 0 && !search.WasCutShort)
        {
            search.Pass(slack, 0);
        }
    }

    /// <summary>All costs are multiples of one fraction. Where that is above the rounding, ties need no second look.</summary>
    private double ExactSlack(double rounding)
    {
        double unit = new Fraction(1, scheduler.UnitsPerTime * source.WeightsBefore[^1]).ToDouble();
        return unit > 4 * rounding ? unit / 2 : -rounding;
    }

    private PlanState Better(PlanState best, Plan? plan) =>
        plan is not null && PlanState.Of(grammar, source, plan, x) is var other && other.HeightAt(x) < best.HeightAt(x)
            ? other
            : best;

    /// <summary>Shares the symbols that are left at the horizon among the regions that are left, if there are any.</summary>
    private Plan? Finish(Schedule schedule, int[] choices)
    {
        var (plan, undecided) = schedule.Realise(grammar, choices);
        int first = plan.ListSeats<double>(grammar).Count;
        for (int left = undecided.Count; left > 0 && first < symbols.Count; left--)
        {
            int end = first + Math.Max(1, (symbols.Count - first) / left);
            filler.Fill(undecided[^left], first, end);
            first = end;
        }

        return first >= symbols.Count ? plan : null;
    }
}
