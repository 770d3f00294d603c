using System.Numerics;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search.Counts;

/// <summary>All that can be decided about a tree, in an order in which its seats come cheapest first.</summary>
/// <remarks>
/// A seat's <i>time</i> is the cost of its codeword plus x of its type. Likelier symbols take earlier seats, so the cost
/// of a tree is the first time, plus each gap between times multiplied by the probability that is still unseated in it.
/// Only counts matter: how many nodes wait at each step. A step is a seat, or a choice between one rule and those after
/// it. Steps end at a <i>horizon</i>, and the symbols that are left then are charged as if they all sat there.
/// </remarks>
internal sealed class Schedule
{
    public required Step[] Steps { get; init; }

    /// <summary>The steps at which the root waits. The index after the last step stands for all beyond the horizon.</summary>
    public required int[] Root { get; init; }

    public required Place RootPlace { get; init; }

    public required double FirstTime { get; init; }

    public required double Horizon { get; init; }

    /// <summary>Whether the horizon is nearer than was asked, since there would be too many steps.</summary>
    public required bool IsTruncated { get; init; }

    /// <summary>For exact queries, each step's gap as a whole number of some small unit.</summary>
    public required BigInteger[]? ExactGaps { get; init; }

    /// <summary>The plan that makes the given choices. The regions that it leaves undecided are listed.</summary>
    /// <param name="grammar">The rules.</param>
    /// <param name="taken">For each step that was reached, how many nodes took its rule.</param>
    public (Plan Plan, List<Plan> Undecided) Realise(TreeGrammar grammar, int[] taken)
    {
        int[] quota = [.. taken];
        var (root, undecided) = (new Plan(RootPlace.Region), new List<Plan>());
        var pending = new Stack<(Plan Plan, Place Place)>();
        pending.Push((root, RootPlace));
        while (pending.TryPop(out var next))
        {
            var (plan, place) = next;
            if (Choose(place, quota) is not var (seat, below))
            {
                undecided.Add(plan);
            }
            else if ((plan.Seat = seat) is not null)
            {
                Array.ForEach(below, rest => pending.Push((plan.Rest = new Plan(rest.Region), rest)));
            }
            else
            {
                foreach (Place child in below)
                {
                    pending.Push((plan.Child = new Plan(child.Region), child));
                    int others = grammar.Regions[plan.Region].Others;
                    plan = others == TreeGrammar.None ? plan : plan.Rest = new Plan(others);
                }
            }
        }

        return (root, undecided);
    }

    private static (Seat? Seat, Place[] Below)? Choose(Place place, int[] quota)
    {
        for (int rule = 0; rule < place.Rules.Length; rule++)
        {
            bool isLast = rule == place.Rules.Length - 1;
            if (!isLast && place.Steps[rule] >= quota.Length)
            {
                break;
            }

            if (isLast || quota[place.Steps[rule]]-- > 0)
            {
                return place.Rules[rule];
            }
        }

        return null;
    }
}

/// <summary>A seat, or a choice.</summary>
/// <param name="Taking">The steps to which a node goes if it takes the choice's rule; null for a seat.</param>
/// <param name="Passing">Those to which it goes if not.</param>
/// <param name="Gap">After a seat, the time until the next one.</param>
/// <param name="Size">About the share of the tree's code space that one node has here.</param>
internal readonly record struct Step(int[]? Taking, int[] Passing, double Gap, double Size);

/// <summary>A region at a given cost from the root.</summary>
internal sealed class Place(int region)
{
    public int Region => region;

    /// <summary>Each seat, or null for the split by all letters, with the places it leaves. None beyond the horizon.</summary>
    public (Seat? Seat, Place[] Below)[] Rules { get; set; } = [];

    /// <summary>The step that chooses each rule but the last.</summary>
    public int[] Steps { get; set; } = [];
}
