using MarkovPolytope.Channels.Grammar;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Channels.Search;

/// <summary>A fair tree at once, after Shannon and Fano: each split divides the symbols' weight as it does the space.</summary>
internal sealed class WeightSplit
{
    private readonly TreeGrammar grammar;
    private readonly RankedProbabilities symbols;

    // For a lone symbol in each region: its least cost, and the seat or else the side of the split that gives it.
    private readonly (double Cost, Seat? Seat, bool GoesDown)[] alone;

    public WeightSplit(TreeGrammar grammar, RankedProbabilities symbols, double[] x, bool[] allowed)
    {
        (this.grammar, this.symbols) = (grammar, symbols);
        alone = Array.ConvertAll(grammar.Regions, rules =>
            rules.Seats.Where(seat => allowed[seat.Type]).MinBy(seat => x[seat.Type]) is { } best
                ? (x[best.Type], best, false)
                : (double.PositiveInfinity, (Seat?)null, false)
        );
        for (bool changed = true; changed; )
        {
            changed = false;
            for (int region = alone.Length - 1; region >= 0; region--)
            {
                RegionRules rules = grammar.Regions[region];
                double down = rules.Letter.Cost + alone[rules.Child].Cost;
                double aside = rules.Others == TreeGrammar.None ? double.PositiveInfinity : alone[rules.Others].Cost;
                if (Math.Min(down, aside) < alone[region].Cost)
                {
                    (alone[region], changed) = ((Math.Min(down, aside), null, down <= aside), true);
                }
            }
        }
    }

    /// <summary>The least cost, with x, that any symbol can have in a region.</summary>
    public double LeastCostIn(int region) => alone[region].Cost;

    public Plan PlanFor(int type)
    {
        var root = new Plan(type);
        var pending = new Stack<(Plan Plan, int From, int To)>();
        pending.Push((root, 0, symbols.Count));
        while (pending.TryPop(out var next))
        {
            var (plan, from, to) = next;
            RegionRules rules = grammar.Regions[plan.Region];
            if (to - from == 1 && (plan.Seat = alone[plan.Region].Seat) is not null)
            {
                continue;
            }

            int middle =
                rules.Others == TreeGrammar.None ? to
                : to - from > 1 ? Divide(rules, from, to)
                : alone[plan.Region].GoesDown ? to
                : from;
            if (middle > from)
            {
                pending.Push((plan.Child = new Plan(rules.Child), from, middle));
            }

            if (middle < to)
            {
                pending.Push((plan.Rest = new Plan(rules.Others), middle, to));
            }
        }

        return root;
    }

    /// <summary>Both sides get a symbol, so that every split makes progress.</summary>
    private int Divide(RegionRules rules, int from, int to)
    {
        double share = rules.Region.Size > 0 ? grammar.Regions[rules.Others].Region.Size / rules.Region.Size : 0.5;
        double wanted = symbols.Tail[to] + (share * symbols.Between(from, to));
        int low = from + 1;
        for (int high = to - 1; low < high; )
        {
            int middle = (low + high) / 2;
            (low, high) = symbols.Tail[middle] - (symbols.Of[middle] / 2) > wanted ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
