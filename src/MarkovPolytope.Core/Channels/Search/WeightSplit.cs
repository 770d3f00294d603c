using MarkovPolytope.Codes;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search;

/// <summary>A fair tree at once, after Shannon and Fano: each split divides the symbols' weight as it does the space.</summary>
internal sealed class WeightSplit(TreeGrammar grammar, RankedProbabilities symbols, double[] x, bool[] allowed)
{
    private readonly LoneSymbol<double>[] alone = LoneSymbol.InEachRegion(grammar, x, allowed);

    public Plan PlanFor(int type)
    {
        var root = new Plan(type);
        Fill(root, 0, symbols.Count);
        return root;
    }

    /// <summary>Gives an empty plan seats for the ranks from <paramref name="first"/> to before <paramref name="end"/>.</summary>
    public void Fill(Plan root, int first, int end)
    {
        var pending = new Stack<(Plan Plan, int From, int To)>();
        pending.Push((root, first, end));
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
