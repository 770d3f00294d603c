using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>Makes the certificate that no code of a family costs less: x, and a bound on the trees of each type.</summary>
/// <remarks>
/// A code has trees for only some of the checker's types, and the solver's x is rounded. So x is found afresh, by policy
/// iteration from the code's own trees. A type that has no tree yet pays dearly to go on in any other.
/// </remarks>
internal sealed class FamilyBound
{
    // Sums of the program over subsets: some hundredths of a second, and some seconds.
    private const long FewSums = 2_000_000;
    private const long MostSums = 150_000_000;

    // In entries of a tableau. The whole budget takes about ten seconds.
    private const long MostTableau = 1_000_000;
    private const long Budget = 40_000_000_000;

    // Doubles cannot relate the nodes of a tree that is deeper than this.
    private const int MostBits = 36;

    // Below this, a node is a smaller share of the root than the usual tolerance of the simplex method.
    private const int DeepBits = 28;

    private const int MostRounds = 40;
    private const int MostExactBits = 4_000;

    private readonly CodeRules rules;
    private readonly ModeList modes;
    private readonly Precision precision;
    private readonly List<Move>[] plans;
    private readonly double bit;
    private readonly int modeCount;
    private BigInteger horizon;
    private long spent,
        budget = Budget;

    /// <param name="rules">The family.</param>
    /// <param name="trees">A code of it.</param>
    /// <param name="capacity">The channel's capacity, in bits a unit of cost.</param>
    /// <param name="precision">How close the bound should be, in units of cost.</param>
    public FamilyBound(CodeRules rules, Tree[] trees, double capacity, Precision precision)
    {
        (this.rules, modes) = (rules, ModeList.Of(rules, trees, precision.Cancellation));
        modeCount = modes.Grammar.ModeCount;
        this.precision = precision with { IsExact = false };
        bit = (double)rules.Channel.Unit / capacity;
        BigInteger dearest = rules.Channel.States.Max(letters => letters.Max(letter => letter.Cost)),
            deepest = trees.Max(tree => DepthOf(tree, rules));
        horizon =
            rules.MaxLength is { } longest && longest < deepest + 8
                ? longest + 1
                : BigInteger.Min(deepest, new BigInteger(MostBits * bit)) + dearest + new BigInteger(3 * bit);
        int hub = rules.Contexts.Length * modeCount;
        // A jump must be too dear even for the rarest symbol.
        int rarity = (int)
            Math.Clamp(
                rules.Contexts.Max(context => context.Total.GetBitLength() - context.Weights.Min().GetBitLength()),
                0,
                200
            );
        Move Jump(BigInteger cost, int type) => new(cost, 1, [type], [1], 1, CanStop: false);
        plans =
        [
            .. Enumerable.Range(0, hub).Select(_ => new List<Move> { Jump((dearest + deepest) << (16 + rarity), hub) }),
            [.. Enumerable.Range(0, hub).Select(type => Jump(0, type))],
        ];
        int[] types = [.. trees.Select((tree, index) => (tree.Context * modeCount) + modes.OfTrees[index])];
        foreach (var (tree, type) in trees.Zip(types))
        {
            Move move = rules.MoveOf(tree).Renumbered(types);
            plans[type].Add(move with { Cost = move.Cost * rules.Channel.Unit });
        }
    }

    /// <returns>Null if no bound is small enough to check.</returns>
    public Certified? Make()
    {
        BigInteger sums = rules.IsHuffman
            ? 0
            : rules
                .Contexts.Select(context => Subsets.SumCount(modes.Grammar, context.Count))
                .Aggregate(BigInteger.Add);
        bool hasProgram = rules.Contexts.Length == 1 && sums > FewSums && FitsProgram();

        // Where subsets could do it, the search gets about as long as they would take.
        budget = sums > MostSums ? Budget : 1 + (200 * (long)sums);
        if (hasProgram && Iterate(precision, ByTolls) is var searched && (searched.IsTight || sums > MostSums))
        {
            return searched;
        }

        if (sums > MostSums)
        {
            return rules.Contexts.Length == 1
                ? IdealBound.Of(rules, modes, bit, horizon, precision.Cancellation)
                : null;
        }

        Certified rounded = Iterate(precision, BySubsets);
        long exactBits = plans.Length * Work.MostBits(rules.Contexts.Select(context => context.Total));
        return exactBits <= MostExactBits && sums * Work.OfSum(exactBits) <= 6 * MostSums
            ? Iterate(precision with { IsExact = true }, BySubsets)
            : rounded;
    }

    /// <summary>The cost of the dearest codeword, leaving out symbols that are too rare to count.</summary>
    private static BigInteger DepthOf(Tree tree, CodeRules rules)
    {
        Context context = rules.Contexts[tree.Context];
        return tree
            .Codewords.Where((_, symbol) => (context.Weights[symbol] * context.Count) << MostBits >= context.Total)
            .Max(codeword => rules.Channel.Walk(tree.State, codeword).Cost);
    }

    private bool FitsProgram()
    {
        // Each depth that letters can add up to has a node, so the depths alone may be too many.
        var depths = new SortedSet<BigInteger> { 0 };
        BigInteger[] costs =
        [
            .. rules.Channel.States.SelectMany(letters => letters, (_, letter) => letter.Cost).Distinct(),
        ];
        int count = 0;
        for (; depths.Count > 0 && count * count <= MostTableau; count++)
        {
            BigInteger depth = depths.Min;
            depths.Remove(depth);
            depths.UnionWith(costs.Select(cost => depth + cost).Where(next => next < horizon));
        }

        return count * count <= MostTableau
            && (long)count * modes.Grammar.Regions.Take(modeCount).Sum(region => region.Seats.Length)
                <= MostTableau / 100
            && TollProgram.SizeOf(
                new Unrolled(modes.Grammar, modes.OfTrees[0], [1], [new BigInteger?[modeCount]], 1, horizon)
            ) <= MostTableau;
    }

    /// <summary>Finds x for the known trees, and asks for lower trees, until there are none. Keeps the best bound.</summary>
    private Certified Iterate(Precision wanted, Func<Context, int, ScaledVector, BigInteger[], Lowest> find)
    {
        (Certified Certificate, Ratio Bound)? best = null;
        for (int round = 0; round < MostRounds && spent < budget; round++)
        {
            Move[][] moves = Array.ConvertAll(plans, list => list.ToArray());
            int[] actions =
            [
                .. plans[..^1].Select(list => list.Count - 1),
                Array.FindIndex(plans, list => list.Count > 1),
            ];
            ScaledVector x = Refinement.Solve(moves, actions, null, wanted);
            BigInteger lowest = x.Values[..^1].Min();
            x = x with { Values = Array.ConvertAll(x.Values, value => value - lowest) };
            Ratio gain = MeanCertificate.GainAt(moves, x, wanted)!.Value;
            var (searches, hasImproved) = (new List<object>(), false);
            Ratio? bound = null;
            for (int at = 0; at < rules.Contexts.Length; at++)
            {
                Context context = rules.Contexts[at];
                BigInteger[] known =
                [
                    .. Enumerable
                        .Range(at * modeCount, modeCount)
                        .Select(type => (((gain * x.Scale) + x.Values[type]) * context.Total).Ceiling()),
                ];
                Lowest found = find(context, at, x, known);
                searches.Add(found.Searches);
                for (int mode = 0; mode < modeCount; mode++)
                {
                    int type = (at * modeCount) + mode;
                    bound = found.Bounds[mode] is { } sum
                        ? Ratio.Min(bound, (new Ratio(sum, context.Total) - x.Values[type]) / x.Scale)
                        : bound;
                    if (
                        found.Trees[mode] is { } tree
                        && tree.Sum < known[mode] - (wanted.IsExact ? 0 : ToleranceOf(context, x))
                    )
                    {
                        plans[type].Add(PlanOf(context, tree, x));
                        hasImproved = true;
                    }
                }
            }

            bool isTight =
                (gain - bound!.Value).ToDouble() <= Math.ScaleB(1.5 * (double)rules.Channel.Unit, 11 - wanted.Bits);
            if (!(best?.Bound > bound))
            {
                best = (
                    new Certified(
                        new
                        {
                            modes = modes.Json,
                            scale = x.Scale,
                            values = x.Values[..^1].Chunk(modeCount),
                            searches,
                        },
                        isTight
                    ),
                    bound.Value
                );
            }

            if (!hasImproved)
            {
                break;
            }
        }

        spent = 0;
        return best!.Value.Certificate;
    }

    /// <summary>About 2e-10 of the cost, as a sum of the checker's.</summary>
    private BigInteger ToleranceOf(Context context, ScaledVector x) =>
        (context.Total * x.Scale * rules.Channel.Unit) >> (precision.Bits - 11);

    private Move PlanOf(Context context, Sketch tree, ScaledVector x)
    {
        int[] targets = [.. tree.Modes.Select((mode, symbol) => (context.Next[symbol] * modeCount) + mode)];
        var move = new Move(0, 1, targets, context.Weights, context.Total, CanStop: false);
        return move.Renumbered([.. Enumerable.Range(0, plans.Length)]) with
        {
            Cost = new Ratio((tree.Sum - move.Weigh(x.Values)) / x.Scale, context.Total),
        };
    }

    private BigInteger?[][] ChargesOf(Context context, ScaledVector x)
    {
        Work.Start(precision.Cancellation);
        return rules.Charges(context, [.. x.Values[..^1].Chunk(modeCount)], x.Scale);
    }

    /// <summary>The checker's program gives only sums. So each charge gets a last digit of its own, which names its mode.</summary>
    private Lowest BySubsets(Context context, int at, ScaledVector x, BigInteger[] known)
    {
        BigInteger[] digits =
        [
            .. Enumerable.Range(0, context.Count + 1).Select(symbol => BigInteger.Pow(modeCount, symbol)),
        ];
        BigInteger?[][] tagged =
        [
            .. ChargesOf(context, x)
                .Select(
                    (row, symbol) =>
                        row.Select((charge, mode) => (charge * digits[^1]) + (mode * digits[symbol])).ToArray()
                ),
        ];
        Sketch?[] trees =
        [
            .. rules
                .Lowest(modes.Grammar, context, tagged, x.Scale * digits[^1])
                .Take(modeCount)
                .Select(found =>
                    found is { } sum
                        ? new Sketch(
                            sum / digits[^1],
                            [.. digits[..^1].Select(digit => (int)(sum / digit % modeCount))]
                        )
                        : null
                ),
        ];
        return new Lowest([], Array.ConvertAll(trees, tree => tree?.Sum), trees);
    }

    private Lowest ByTolls(Context context, int at, ScaledVector x, BigInteger[] known)
    {
        BigInteger?[][] charges = ChargesOf(context, x);
        var (searches, trees) = (new Searched[modeCount], new Sketch?[modeCount]);
        long allowance = budget / 4 / modeCount;
        BigInteger tolerance = ToleranceOf(context, x);
        for (int mode = 0; mode < modeCount; mode++)
        {
            TollSearch search;
            bool isDeep = (double)horizon > DeepBits * bit;
            for (int retries = 3; ; retries--)
            {
                Work.Start(precision.Cancellation);
                search = new TollSearch(
                    new Unrolled(modes.Grammar, mode, context.Weights, charges, x.Scale, horizon),
                    rules,
                    x with
                    {
                        Values = x.Values[..^1],
                    },
                    charges,
                    isDeep,
                    precision.Cancellation
                );
                Searched found = search.Run(trees[mode]?.Sum ?? known[mode], tolerance, allowance);
                searches[mode] = searches[mode]?.Bound > found.Bound ? searches[mode] : found;
                trees[mode] = search.Better ?? trees[mode];
                if (found.Bound >= (trees[mode]?.Sum ?? known[mode]) - tolerance || search.WasCutShort || retries == 0)
                {
                    break;
                }

                // A whole search falls short through its horizon, or else through rounding, which other tolerances may avoid.
                horizon += search.NeedsDepth ? new BigInteger(Math.Ceiling(3 * bit)) : 0;
                (isDeep, spent) = (isDeep == search.NeedsDepth, spent + search.Spent);
            }

            // A search that is cut short leaves its first branches open. One that asks for less gets further.
            bool isOpen = search.WasCutShort;
            BigInteger sum = trees[mode]?.Sum ?? known[mode];
            for (
                long end = search.Spent + allowance;
                isOpen && search.Spent < end;
                isOpen = !search.WasCutShort && sum - searches[mode].Bound > tolerance
            )
            {
                Searched closer = search.Run(
                    sum,
                    BigInteger.Max(tolerance, (sum - searches[mode].Bound) / 3),
                    end - search.Spent
                );
                (searches[mode], sum) = (
                    closer.Bound > searches[mode].Bound ? closer : searches[mode],
                    search.Better?.Sum ?? sum
                );
            }

            (trees[mode], spent) = (search.Better ?? trees[mode], spent + search.Spent);
        }

        return new Lowest(
            [.. searches.Select(search => search.Json)],
            [.. searches.Select(search => (BigInteger?)search.Bound)],
            trees
        );
    }

    /// <summary>For one context: the searches of the proof, and for each mode a bound and the lowest tree that was found.</summary>
    private sealed record Lowest(object[] Searches, BigInteger?[] Bounds, Sketch?[] Trees);
}
