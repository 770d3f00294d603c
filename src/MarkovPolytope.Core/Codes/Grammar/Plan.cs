using MarkovPolytope.Chains;

namespace MarkovPolytope.Codes.Grammar;

/// <summary>The rules that make a tree's shape: what is done in one region, and then in the regions that it leaves.</summary>
/// <remarks>A plan has no letters' names. A region without a plan stays unused.</remarks>
internal sealed class Plan(int region)
{
    public int Region => region;

    /// <summary>The seat at the region's root, or null for a split.</summary>
    public Seat? Seat { get; set; }

    /// <summary>The symbol in the seat, if the search chose one. Otherwise the likelier symbols take the cheaper seats.</summary>
    public int? Rank { get; init; }

    /// <summary>After a split, the plan under the letter.</summary>
    public Plan? Child { get; set; }

    /// <summary>The plan for what stays at the root.</summary>
    public Plan? Rest { get; set; }

    /// <summary>Each seat with the cost of its codeword: this one, those under the child, then those of the rest.</summary>
    public List<(Seat Seat, T Depth, int? Rank)> ListSeats<T>(TreeGrammar grammar)
        where T : struct, IComparable<T>
    {
        var seats = new List<(Seat, T, int?)>();
        var pending = new Stack<(Plan Plan, T Depth)>();
        pending.Push((this, default));
        while (pending.TryPop(out var next))
        {
            var (plan, depth) = next;
            if (plan.Seat is not null)
            {
                seats.Add((plan.Seat, depth, plan.Rank));
            }

            if (plan.Rest is not null)
            {
                pending.Push((plan.Rest, depth));
            }

            if (plan.Child is not null)
            {
                pending.Push((plan.Child, depth + grammar.Regions[plan.Region].Letter.CostAs<T>()));
            }
        }

        return seats;
    }
}
