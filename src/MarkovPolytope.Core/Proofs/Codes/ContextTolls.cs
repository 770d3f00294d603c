using System.Numerics;
using MarkovPolytope.Checker;
using MarkovPolytope.Contexts.Search;

namespace MarkovPolytope.Proofs;

/// <summary>The bound that the design of a context code found, with its prices of nodes turned into tolls of seats.</summary>
internal static class ContextTolls
{
    private const int ScaleBits = 52;

    public static Certified Of(CodeRules rules, ContextBound found, CancellationToken cancellation)
    {
        var (grammar, scale, count) = (Grammar.OfAifvModes(rules), BigInteger.One << ScaleBits, rules.TreeCount!.Value);
        object[][] searches =
        [
            .. found
                .Trees.Chunk(count)
                .Select(
                    (trees, at) =>
                        trees.Contains(null)
                            ? []
                            : trees.Select((tree, mode) => Search(rules.Contexts[at], mode, tree!)).ToArray()
                ),
        ];
        return new Certified(
            new
            {
                scale,
                values = found.X.Select(x => Wholes.Shifted(x, ScaleBits)).Chunk(count),
                searches,
            },
            IsTight: false
        );

        object Search(Context context, int mode, PriceTree root)
        {
            Work.Start(cancellation);
            int horizon = LevelsOf(root, count) + 1;
            (BigInteger Depth, int Mode)[] seats = new Unrolled(
                grammar,
                mode,
                [1],
                [new BigInteger?[count]],
                1,
                horizon
            ).Seats;
            int SlotOf(int seat) =>
                seat == 0 ? int.MaxValue : ((int)seats[seat].Depth * count) + ((count - seats[seat].Mode) % count);
            int[][] allowed = [.. Enumerable.Repeat(Enumerable.Range(0, seats.Length).ToArray(), context.Count)];
            var steps = new List<object>();
            Add(root);
            return new { horizon = (BigInteger)horizon, steps };

            void Add(PriceTree tree)
            {
                if (tree.Early is null)
                {
                    steps.Add(
                        new
                        {
                            tolls = seats.Select(seat => Toll(tree.Prices, (int)seat.Depth, seat.Mode)),
                            prices = Array.Empty<int>(),
                        }
                    );
                    return;
                }

                int[] before = allowed[tree.Symbol];
                (PriceTree Tree, int[] Seats)[] sides =
                [
                    (tree.Early, Array.FindAll(before, seat => SlotOf(seat) <= tree.LastSlot)),
                    (tree.Late!, Array.FindAll(before, seat => SlotOf(seat) > tree.LastSlot)),
                ];
                if (sides.All(side => side.Seats.Length > 0))
                {
                    steps.Add(new { symbol = tree.Symbol, seats = sides[0].Seats });
                }

                foreach (var side in sides.Where(side => side.Seats.Length > 0))
                {
                    allowed[tree.Symbol] = side.Seats;
                    Add(side.Tree);
                }

                allowed[tree.Symbol] = before;
            }

            // A case without prices has no tree, which shows when code space is dear enough.
            BigInteger Toll(double[]? prices, int level, int next)
            {
                BigInteger Price(int at) =>
                    prices is null
                        ? (context.Total * scale * context.Count) << (16 + (2 * (horizon + count)) - at)
                        : Wholes.Scaled(prices.ElementAtOrDefault(at), context.Total * scale);
                return next < 0
                    ? Price(level + count) / context.Count
                    : Price(level) - (next == 0 ? 0 : Price(level + next + 1));
            }
        }
    }

    private static int LevelsOf(PriceTree tree, int count) =>
        tree.Early is null
            ? Array.FindLastIndex(tree.Prices ?? [], price => price > 0) + 1
            : Math.Max(tree.LastSlot / count, Math.Max(LevelsOf(tree.Early, count), LevelsOf(tree.Late!, count)));
}
