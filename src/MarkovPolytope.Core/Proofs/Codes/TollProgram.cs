using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>The linear program whose dual gives the best tolls of an unrolled grammar, for a source without memory.</summary>
/// <remarks>
/// Likelier symbols take cheaper seats. So the variables are the uses of each rule, and for each seat, in order of cost,
/// the number of symbols seated so far. That number costs the gap to the next seat, times the chance of those left.
/// </remarks>
internal sealed class TollProgram
{
    private readonly Unrolled unrolled;
    private readonly BigInteger unit;
    private readonly int[] symbols,
        seats,
        cheapSeats;
    private readonly int? escape;
    private readonly double[] chances,
        seatCosts;
    private readonly double startingCost;
    private readonly int firstSeat,
        firstToll;
    private readonly List<Piecewise> variables = [];
    private readonly bool hasBeyond;

    public TollProgram(Unrolled unrolled, CodeRules rules, ScaledVector x, double feasibility)
    {
        Context context = rules.Contexts[0];
        (this.unrolled, escape, unit) = (unrolled, rules.Escape, context.Total * x.Scale);
        chances = Array.ConvertAll(context.Weights, weight => Fraction.Quotient(weight, context.Total));
        symbols =
        [
            .. Enumerable
                .Range(0, context.Count)
                .Where(symbol => symbol != escape)
                .OrderByDescending(symbol => context.Weights[symbol]),
        ];
        seatCosts = Array.ConvertAll(unrolled.Seats, seat =>
            (double)seat.Depth + new Ratio(seat.Mode < 0 ? x.Values.Min() : x.Values[seat.Mode], x.Scale).ToDouble()
        );
        hasBeyond = unrolled.Nodes.Any(node => node.Split.Contains(unrolled.Beyond));
        seats = [.. Enumerable.Range(1, seatCosts.Length - 1).OrderBy(seat => seatCosts[seat])];
        cheapSeats = Array.FindAll(seats, seat => !hasBeyond || seatCosts[seat] < seatCosts[0]);
        int[] leaves = escape is null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, seatCosts.Length)
                    .Where(seat => unrolled.Seats[seat].Mode == 0 || (seat == 0 && hasBeyond)),
            ];
        cheapSeats = escape is null ? cheapSeats : seats;
        startingCost =
            (seatCosts[cheapSeats[0]] * symbols.Sum(symbol => chances[symbol]))
            + (escape is { } own ? chances[own] * (rules.EscapeBits + leaves.Min(seat => seatCosts[seat])) : 0);

        // The rows are the nodes, the seats and the escape. The columns are the rules, the splits, the seats and the leaves.
        firstSeat = unrolled.Rules.Length + unrolled.Nodes.Count;
        int nodeCount = unrolled.Nodes.Count,
            firstLeaf = firstSeat + cheapSeats.Length;
        Dictionary<Unrolled.Node, int> rowOfNode = unrolled
            .Nodes.Select(KeyValuePair.Create<Unrolled.Node, int>)
            .ToDictionary();
        Dictionary<int, int> rowOfSeat = cheapSeats
            .Select((seat, at) => KeyValuePair.Create(seat, nodeCount + at))
            .ToDictionary();
        double[][] rows =
        [
            .. Enumerable
                .Range(0, nodeCount + cheapSeats.Length + 1)
                .Select(_ => new double[firstLeaf + leaves.Length]),
        ];
        void Enter(int column, Unrolled.Node? used, Unrolled.Node[] made, int seat, int seatsGiven)
        {
            foreach (var (node, count) in made.Select(node => ((Unrolled.Node?)node, 1)).Append((used, -1)))
            {
                if (node is not null && node != unrolled.Beyond)
                {
                    rows[rowOfNode[node]][column] += count;
                }
            }

            if (rowOfSeat.TryGetValue(seat, out int row))
            {
                rows[row][column] += seatsGiven;
            }
        }

        foreach (Unrolled.Rule rule in unrolled.Rules)
        {
            Enter(variables.Count, rule.From, rule.Leaves, rule.Seat, 1);
            variables.Add(Piecewise.Linear(0));
        }

        foreach (Unrolled.Node node in unrolled.Nodes)
        {
            Enter(variables.Count, node, node.Split, 0, 0);
            variables.Add(Piecewise.Linear(0));
        }

        int[] groups =
        [
            .. Enumerable
                .Range(0, symbols.Length)
                .Where(rank => rank == 0 || chances[symbols[rank]] != chances[symbols[rank - 1]]),
        ];
        double[] points = [.. groups, symbols.Length];
        for (int at = 0; at < cheapSeats.Length; at++)
        {
            int next = at + 1 < cheapSeats.Length ? cheapSeats[at + 1] : 0;
            double gap = Math.Max(0, seatCosts[next] - seatCosts[cheapSeats[at]]);
            Enter(variables.Count, null, [], cheapSeats[at], -1);
            Enter(variables.Count, null, [], next, 1);
            variables.Add(
                next == 0 && !hasBeyond
                    ? Piecewise.Linear(0, symbols.Length, symbols.Length)
                    : new Piecewise(points, Array.ConvertAll(groups, rank => -gap * chances[symbols[rank]]))
            );
        }

        foreach (int seat in leaves)
        {
            Enter(variables.Count, null, [], seat, -1);
            rows[^1][variables.Count] = 1;
            variables.Add(
                Piecewise.Linear(chances[escape!.Value] * (seatCosts[seat] - leaves.Min(leaf => seatCosts[leaf])))
            );
        }

        firstToll = variables.Count + nodeCount;
        Root = new DualSimplex(
            rows,
            [1, .. new double[rows.Length - 2], escape is null ? 0 : -1],
            [.. variables],
            feasibility
        );
    }

    public DualSimplex Root { get; }

    /// <summary>The size of the tableau.</summary>
    public static long SizeOf(Unrolled unrolled) =>
        ((long)unrolled.Nodes.Count + unrolled.Seats.Length)
        * (unrolled.Rules.Length + unrolled.Nodes.Count + unrolled.Seats.Length);

    /// <summary>A sum of the checker's, as a bound of the simplex method.</summary>
    public double BoundFor(BigInteger sum) => new Ratio(sum, unit).ToDouble() - startingCost;

    /// <summary>The variables that count the uses of some rules: those of one rule, or of all with a seat up to some cost.</summary>
    public IEnumerable<int>[] Counts =>
        [
            Enumerable.Range(firstSeat, escape is null ? cheapSeats.Length : 0),
            Enumerable.Range(0, unrolled.Rules.Length),
        ];

    public AtMost ConditionOn(int variable, int count)
    {
        int[] counted = cheapSeats[..Math.Max(0, variable - firstSeat + 1)];
        return new(
            variable < firstSeat
                ? [variable]
                :
                [
                    .. Enumerable
                        .Range(0, unrolled.Rules.Length)
                        .Where(rule => counted.Contains(unrolled.Rules[rule].Seat)),
                ],
            count
        );
    }

    /// <summary>The tolls, and the price of each condition. Only the last condition on each side of a variable binds.</summary>
    public (BigInteger[] Tolls, BigInteger[] Prices) Duals(
        DualSimplex solved,
        List<(int Variable, AtMost Condition)> path
    )
    {
        BigInteger Whole(double price) => Wholes.Scaled(double.IsFinite(price) ? Math.Max(0, price) : 0, unit);
        var tolls = new BigInteger[seatCosts.Length];
        for (int at = 0; at < cheapSeats.Length; at++)
        {
            // A toll that is too high by a rounding would be earned at every node of its depth, so each is lowered a little.
            tolls[cheapSeats[at]] =
                Whole(-solved.Prices[firstToll + at])
                - Whole(1e-15 * (seatCosts[cheapSeats[at]] - seatCosts.Min()) / 16);
        }

        var (prices, seen) = (new BigInteger[path.Count], new HashSet<(int, bool)>());
        for (int at = path.Count - 1; at >= 0; at--)
        {
            var (variable, condition) = path[at];
            int side = condition.IsFirst ? 1 : -1;
            prices[at] = seen.Add((variable, condition.IsFirst))
                ? Whole(side * (solved.Prices[variable] - variables[variable].SlopeAt(condition.Count + 0.5)))
                : 0;

            // The program counts the symbols in the seats, so they pay the price, and the rules earn it back.
            foreach (int seat in cheapSeats.Take(variable - firstSeat + 1))
            {
                tolls[seat] += side * prices[at];
            }
        }

        tolls[0] = hasBeyond ? 0 : tolls.Max() + Whole(seatCosts.Max() - seatCosts.Min());
        return (tolls, prices);
    }

    /// <summary>The best seat for each symbol, when each rule is used as often as given; null if the seats are too few.</summary>
    public int[]? Seating(double[] uses)
    {
        var room = new double[seatCosts.Length];
        for (int rule = 0; rule < unrolled.Rules.Length; rule++)
        {
            room[unrolled.Rules[rule].Seat] += Math.Round(uses[rule]);
        }

        IEnumerable<int> leaves = escape is null
            ? [0]
            : seats.Where(seat => unrolled.Seats[seat].Mode == 0 && room[seat] > 0);
        return room.Sum() < chances.Length
            ? null
            : leaves
                .Select(With)
                .MinBy(seating => seating.Select((seat, symbol) => chances[symbol] * seatCosts[seat]).Sum());

        int[] With(int leaf)
        {
            int[] seating = [.. chances.Select(_ => leaf)];
            foreach (
                var (symbol, seat) in symbols.Zip(
                    seats.SelectMany(seat =>
                        Enumerable.Repeat(seat, (int)Math.Min(chances.Length, room[seat] - (seat == leaf ? 1 : 0)))
                    )
                )
            )
            {
                seating[symbol] = seat;
            }

            return seating;
        }
    }
}
