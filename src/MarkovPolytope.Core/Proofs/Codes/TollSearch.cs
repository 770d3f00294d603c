using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>A tree, as much of it as its cost needs: the checker's sum, and the mode after each symbol.</summary>
internal sealed record Sketch(BigInteger Sum, int[] Modes);

/// <summary>A search in the shape of the format, and the bound that the checker will derive from it.</summary>
internal sealed record Searched(object Json, BigInteger Bound);

/// <summary>Branch and bound for the lowest tree of one mode, which records the tolls at each leaf.</summary>
internal sealed class TollSearch(
    Unrolled unrolled,
    CodeRules rules,
    ScaledVector x,
    BigInteger?[][] charges,
    bool isDeep,
    CancellationToken cancellation
)
{
    private const int MostDepth = 300;
    private const int Candidates = 3;

    private readonly TollProgram program = new(unrolled, rules, x, isDeep ? 1e-12 : 1e-9);

    // In a deep tree a node is a tiny share of the root. In any other, so small a share is rounding.
    private readonly double wholeness = isDeep ? 1e-11 : 1e-6;
    private readonly List<(int Variable, AtMost Condition)> path = [];
    private BigInteger target,
        slack,
        bound;
    private long allowance;

    /// <summary>The lowest tree that was met, if it is lower than the one that was given.</summary>
    public Sketch? Better { get; private set; }

    /// <summary>Whether the last search ran out of its allowance.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>Whether symbols past the horizon held a bound down.</summary>
    public bool NeedsDepth { get; private set; }

    /// <summary>The work so far, in entries of the tableau.</summary>
    public long Spent { get; private set; }

    /// <param name="known">The sum of a known tree.</param>
    /// <param name="tolerance">How far below the lowest tree the bound may be.</param>
    /// <param name="work">The allowance. When it is spent, each open branch becomes a leaf.</param>
    public Searched Run(BigInteger known, BigInteger tolerance, long work)
    {
        (target, slack, bound, allowance, WasCutShort) = (
            BigInteger.Min(known, Better?.Sum ?? known),
            tolerance,
            known,
            Spent + work,
            false
        );
        List<object> steps = Explore(new DualSimplex(program.Root));
        return new Searched(new { horizon = unrolled.Seats[0].Depth, steps }, bound);
    }

    private List<object> Explore(DualSimplex simplex)
    {
        double Enough() => program.BoundFor(target - (slack / 2));
        Spent += simplex.Solve(Enough());
        bool IsDivided(int variable) =>
            Math.Abs(simplex.Values[variable] - Math.Round(simplex.Values[variable])) > wholeness;
        bool isWhole = !program.Counts[^1].Any(IsDivided);
        if (simplex.Bound < Enough() && isWhole)
        {
            Consider(program.Seating(simplex.Values));
        }

        if (simplex.Bound >= program.BoundFor(target - slack))
        {
            return Leaf(program.Duals(simplex, path));
        }

        if (Spent > allowance || path.Count == MostDepth)
        {
            WasCutShort = true;
            return Leaf(program.Duals(simplex, path));
        }

        List<(int Variable, int Count)> cuts =
        [
            .. program
                .Counts.SelectMany(counts => counts.Where(IsDivided).Take(Candidates))
                .Select(variable => (variable, (int)Math.Min(simplex.Values[variable], 1e9))),
        ];
        if (isWhole)
        {
            // Some symbols sit past the horizon. Once the uses are pinned down, that shows as a lack of seats.
            if (Crowding() is var crowding && BoundOf(crowding) >= target)
            {
                return Leaf(crowding);
            }

            int rule = Enumerable
                .Range(0, unrolled.Rules.Length)
                .FirstOrDefault(at => simplex.Values[at] > simplex.LeastOf(at) + 0.5, -1);
            if (rule < 0)
            {
                NeedsDepth = true;
                return Leaf(program.Duals(simplex, path));
            }

            cuts = [(rule, (int)Math.Round(simplex.Values[rule]) - 1)];
        }

        // Strong branching: each cut is tried, and the one that raises both sides most is kept.
        ((int Variable, int Count) Cut, DualSimplex Low, DualSimplex High, double Score)? best = null;
        foreach (var candidate in cuts.TakeWhile(_ => best?.Score is not double.PositiveInfinity))
        {
            var (below, above) = (Limited(0, candidate.Count), Limited(candidate.Count + 1, double.PositiveInfinity));
            double score =
                Math.Min(below.Bound, above.Bound) >= Enough() ? double.PositiveInfinity : Rise(below) * Rise(above);
            best = best?.Score >= score ? best : (candidate, below, above, score);

            DualSimplex Limited(double least, double most)
            {
                var side = new DualSimplex(simplex);
                side.Limit(candidate.Variable, least, most);
                Spent += side.Solve(Enough());
                return side;
            }
        }

        // The lower side comes first, since it soon leads to a good tree.
        var ((chosen, count), low, high, _) = best!.Value;
        AtMost cut = program.ConditionOn(chosen, count);
        List<object>? later = high.Bound < low.Bound ? Side(high, chosen, cut with { IsFirst = false }) : null;
        return
        [
            new { rules = cut.Rules, atMost = count },
            .. Side(low, chosen, cut),
            .. later ?? Side(high, chosen, cut with { IsFirst = false }),
        ];

        double Rise(DualSimplex side) => Math.Clamp((side.Bound - simplex.Bound) / (Enough() - simplex.Bound), 1e-6, 1);
    }

    private List<object> Side(DualSimplex simplex, int variable, AtMost condition)
    {
        path.Add((variable, condition));
        List<object> steps = Explore(simplex);
        path.RemoveAt(path.Count - 1);
        return steps;
    }

    private void Consider(int[]? seating)
    {
        BigInteger[] weights = rules.Contexts[0].Weights;
        BigInteger? sum = seating
            ?.Select(
                (seat, symbol) =>
                    (weights[symbol] * x.Scale * unrolled.Seats[seat].Depth)
                    + charges[symbol][unrolled.Seats[seat].Mode]
            )
            .Aggregate((a, b) => a + b);
        if (sum < target)
        {
            Better = new Sketch(target = sum.Value, Array.ConvertAll(seating!, seat => unrolled.Seats[seat].Mode));
        }
    }

    /// <summary>One high toll on every seat, and for each rule that must be used, a price of what that use wastes.</summary>
    private (BigInteger[] Tolls, BigInteger[] Prices) Crowding()
    {
        BigInteger toll =
            BigInteger.Abs(target)
            + charges.Aggregate(BigInteger.One, (sum, row) => sum + BigInteger.Abs(row.Min()!.Value));
        BigInteger[] tolls = Array.ConvertAll(unrolled.Seats, _ => toll),
            prices = new BigInteger[path.Count];
        BoundOf((tolls, prices));
        var seen = new HashSet<int>();
        for (int at = path.Count - 1; at >= 0; at--)
        {
            if (path[at] is (int used, { IsFirst: false }) && used < unrolled.Rules.Length && seen.Add(used))
            {
                prices[at] = unrolled.Rules[used].From.Worth - toll - Unrolled.WorthOf(unrolled.Rules[used].Leaves);
            }
        }

        return (tolls, prices);
    }

    private BigInteger BoundOf((BigInteger[] Tolls, BigInteger[] Prices) duals)
    {
        Work.Start(cancellation);
        BigInteger found = unrolled.Bound(duals.Tolls, [.. path.Select(step => step.Condition)], duals.Prices);

        // A leaf is checked and stored too, which costs far more than its place in the tableau.
        Spent += 20 * Work.Spent;
        return found;
    }

    private List<object> Leaf((BigInteger[] Tolls, BigInteger[] Prices) duals)
    {
        bound = BigInteger.Min(bound, BoundOf(duals));
        return
        [
            new
            {
                tolls = duals.Tolls[..(Array.FindLastIndex(duals.Tolls, toll => !toll.IsZero) + 1)],
                prices = duals.Prices,
            },
        ];
    }
}
