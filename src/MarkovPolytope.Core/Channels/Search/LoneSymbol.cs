using MarkovPolytope.Chains;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search;

/// <summary>The cheapest seat in or under a region, which is where a symbol would sit if it were alone there.</summary>
/// <param name="Cost">The cost of the letters to the seat, plus x of its type.</param>
/// <param name="Seat">The seat, if it is at the region's root.</param>
/// <param name="GoesDown">Otherwise, whether it lies under the letter that a split takes.</param>
internal sealed record LoneSymbol<T>(T Cost, Seat? Seat, bool GoesDown)
    where T : struct, IComparable<T>;

internal static class LoneSymbol
{
    /// <summary>One for each region. Some mode must be allowed, and every region then has it somewhere.</summary>
    public static LoneSymbol<T>[] InEachRegion<T>(TreeGrammar grammar, T[] x, bool[] allowed)
        where T : struct, IComparable<T>
    {
        LoneSymbol<T>?[] best = Array.ConvertAll(grammar.Regions, rules =>
            rules.Seats.Where(seat => allowed[seat.Type]).MinBy(seat => x[seat.Type]) is { } cheapest
                ? new LoneSymbol<T>(x[cheapest.Type], cheapest, false)
                : null
        );
        for (bool changed = true; changed; )
        {
            changed = false;
            for (int region = best.Length - 1; region >= 0; region--)
            {
                RegionRules rules = grammar.Regions[region];
                changed |= best[rules.Child] is { } child && Offer(region, rules.Letter.CostAs<T>() + child.Cost, true);
                changed |=
                    rules.Others != TreeGrammar.None
                    && best[rules.Others] is { } other
                    && Offer(region, other.Cost, false);
            }
        }

        return Array.ConvertAll(best, found => found!);

        bool Offer(int region, T cost, bool goesDown)
        {
            bool isBetter = best[region] is not { } old || cost < old.Cost;
            best[region] = isBetter ? new(cost, null, goesDown) : best[region];
            return isBetter;
        }
    }
}
