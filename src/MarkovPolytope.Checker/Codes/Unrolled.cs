namespace MarkovPolytope.Checker;

/// <summary>One side of a branching. The first side has the trees of which it is true, and the second all others.</summary>
internal abstract record Condition(bool IsFirst);

/// <summary>Some seat rules are used at most so many times in all.</summary>
internal sealed record AtMost(int[] Rules, int Count) : Condition(true);

/// <summary>A symbol takes one of some seats.</summary>
internal sealed record SitsIn(int Symbol, HashSet<int> Seats) : Condition(true);

/// <summary>A grammar unrolled by the cost of the letters from a tree's root, and the bound that tolls on its seats give.</summary>
/// <remarks>
/// Let each symbol take its cheapest seat, toll included. The tolls that any tree collects are at most the worth of its
/// root, so what the symbols pay, less that worth, is at most the tree's sum. That holds whatever the tolls are.
/// </remarks>
internal sealed class Unrolled
{
    private readonly BigInteger?[][] payments;
    private readonly Int128[][]? shortPayments;
    private readonly long bits;

    public Unrolled(
        Grammar grammar,
        int root,
        BigInteger[] weights,
        BigInteger?[][] charges,
        BigInteger scale,
        BigInteger horizon
    )
    {
        Work.Foresee(
            1_000
                * horizon
                / grammar.Regions.SelectMany(region => region.Split, (_, branch) => branch.Cost).Append(1).Max()
        );
        var nodes = new SortedDictionary<(BigInteger Depth, int Region), Node> { [(0, root)] = new(0) };
        var seated = new List<(Node From, int Mode, Node[] Leaves)>();
        while (nodes.Count > 0)
        {
            var (place, node) = nodes.First();
            nodes.Remove(place);
            Nodes.Add(node);
            Region region = grammar.Regions[place.Region];
            Work.Spend((1L + region.Seats.Length + region.Split.Length) * (1_000 + horizon.GetBitLength()));
            Node Follow(Branch branch)
            {
                (BigInteger Depth, int) next = (place.Depth + branch.Cost, branch.Region);
                return next.Depth >= horizon ? Beyond
                    : nodes.TryGetValue(next, out Node? known) ? known
                    : nodes[next] = new(next.Depth);
            }

            node.Split = Array.ConvertAll(region.Split, Follow);
            seated.AddRange(
                region.Seats.Select(seat => (node, seat.Mode, seat.Rest is { } rest ? [Follow(rest)] : (Node[])[]))
            );
        }

        Seats = [(horizon, -1), .. seated.Select(rule => (rule.From.Depth, rule.Mode)).Distinct().Order()];
        Dictionary<(BigInteger, int), int> seatOf = Seats
            .Select(KeyValuePair.Create<(BigInteger, int), int>)
            .ToDictionary();
        Rules = [.. seated.Select(rule => new Rule(rule.From, seatOf[(rule.From.Depth, rule.Mode)], rule.Leaves))];
        bits =
            2
            + Math.Max(
                Work.MostBits(weights) + scale.GetBitLength() + horizon.GetBitLength(),
                Work.MostBits(charges.SelectMany(row => row).OfType<BigInteger>())
            );
        Work.Spend((long)weights.Length * (Seats.Length + grammar.ModeCount) * Work.OfKeeping(bits));
        payments =
        [
            .. weights.Select(
                (weight, symbol) =>
                {
                    BigInteger mass = Work.Times(weight, scale);
                    return Array.ConvertAll(Seats, seat =>
                        Work.Times(mass, seat.Depth)
                        + (seat.Mode < 0 ? charges[symbol].Min() : charges[symbol][seat.Mode])
                    );
                }
            ),
        ];

        // Any number in place of infinity can only lower the bound.
        shortPayments =
            bits > 120
                ? null
                : Array.ConvertAll(payments, row =>
                    Array.ConvertAll(row, payment => (Int128?)payment ?? Int128.One << 124)
                );
    }

    /// <summary>The nodes before the horizon, the root first. Each comes before those that it leads to.</summary>
    public List<Node> Nodes { get; } = [];

    /// <summary>Stands for every node at or past the horizon. Each has room for all the symbols, in seat 0.</summary>
    public Node Beyond { get; } = new(-1);

    public (BigInteger Depth, int Mode)[] Seats { get; }

    /// <summary>The rules that seat a symbol, in the order of their nodes.</summary>
    public Rule[] Rules { get; }

    /// <summary>The least bound at the leaves of a search, which are listed depth first.</summary>
    public static BigInteger Least(
        Grammar grammar,
        int root,
        BigInteger[] weights,
        BigInteger?[][] charges,
        BigInteger scale,
        Field search
    )
    {
        var unrolled = new Unrolled(
            grammar,
            root,
            weights,
            charges,
            scale,
            search.Only("horizon", "steps")["horizon"].Positive()
        );
        var (path, least, isDone) = (new List<Condition>(), (BigInteger?)null, false);
        foreach (Field step in search["steps"].List(step => step))
        {
            Refutation.Unless(!isDone, $"A search has steps after its last leaf.");
            if (step.Find("tolls") is null)
            {
                path.Add(
                    step.Find("rules") is { } rules
                        ? new AtMost(
                            rules.Indices(unrolled.Rules.Length),
                            step.Only("rules", "atMost")["atMost"].Index()
                        )
                        : new SitsIn(
                            step.Only("symbol", "seats")["symbol"].Index(weights.Length),
                            [.. step["seats"].Indices(unrolled.Seats.Length)]
                        )
                );
                continue;
            }

            BigInteger[] tolls = step.Only("tolls", "prices")["tolls"].Wholes();
            Refutation.Unless(tolls.Length <= unrolled.Seats.Length, $"A leaf has more tolls than there are seats.");
            BigInteger bound = unrolled.Bound(
                tolls,
                path,
                step["prices"].List(price => price.Natural(), path.OfType<AtMost>().Count())
            );
            least = least < bound ? least : bound;
            int open = path.FindLastIndex(condition => condition.IsFirst);
            isDone = open < 0;
            path = isDone ? [] : [.. path[..open], path[open] with { IsFirst = false }];
        }

        Refutation.Unless(isDone, $"A search lacks a branch.");
        return least!.Value;
    }

    /// <summary>A bound on the sum of every tree that meets some conditions. Each count has a price. Missing tolls are 0.</summary>
    public BigInteger Bound(BigInteger[] tolls, IReadOnlyList<Condition> conditions, BigInteger[] prices)
    {
        long most = Math.Max(bits, Work.MostBits([.. tolls, .. prices]));
        bool isShort = shortPayments is not null && most <= 120;
        Work.Spend(
            ((long)payments.Length * Seats.Length * (isShort ? 1 : Work.OfSum(most)))
                + (4L * (Rules.Length + payments.Length + conditions.Count) * Work.OfSum(most))
        );
        tolls = [.. tolls, .. new BigInteger[Seats.Length - tolls.Length]];
        BigInteger[] earnings = Array.ConvertAll(Rules, rule => tolls[rule.Seat]);
        BigInteger bound = 0;
        foreach (var (condition, price) in conditions.OfType<AtMost>().Zip(prices))
        {
            BigInteger signed = condition.IsFirst ? -price : price;
            Work.Spend(condition.Rules.Length * Work.OfSum(most));
            Array.ForEach(condition.Rules, rule => earnings[rule] += signed);
            bound += signed * (condition.Count + (condition.IsFirst ? 0L : 1L));
        }

        Beyond.Worth = BigInteger.Max(0, tolls[0]) * payments.Length;
        for (int at = Nodes.Count - 1, rule = Rules.Length - 1; at >= 0; at--)
        {
            Node node = Nodes[at];
            Work.Spend(node.Split.Length * Work.OfKeeping(most + node.Split.Sum(below => below.Worth.GetBitLength())));
            node.Worth = WorthOf(node.Split);
            for (; rule >= 0 && Rules[rule].From == node; rule--)
            {
                node.Worth = BigInteger.Max(node.Worth, earnings[rule] + WorthOf(Rules[rule].Leaves));
            }
        }

        Int128[] shortTolls = isShort ? Array.ConvertAll(tolls, toll => (Int128)toll) : [];
        ILookup<int, SitsIn> confined = conditions.OfType<SitsIn>().ToLookup(condition => condition.Symbol);
        for (int symbol = 0; symbol < payments.Length; symbol++)
        {
            bound +=
                isShort && !confined.Contains(symbol)
                    ? Cheapest(shortPayments![symbol], shortTolls)
                    : Cheapest(payments[symbol], tolls, [.. confined[symbol]]);
        }

        return bound - Nodes[0].Worth;
    }

    public static BigInteger WorthOf(Node[] nodes) => nodes.Aggregate(BigInteger.Zero, (sum, node) => sum + node.Worth);

    private static BigInteger Cheapest(BigInteger?[] payments, BigInteger[] tolls, SitsIn[] conditions)
    {
        Work.Spend(8L * tolls.Length * (1 + conditions.Length));
        return payments
            .Select(
                (payment, seat) =>
                    conditions.All(one => one.Seats.Contains(seat) == one.IsFirst) ? payment + tolls[seat] : null
            )
            .Min()
            ?? throw new Refutation("A leaf leaves a symbol no seat.");
    }

    private static Int128 Cheapest(Int128[] payments, Int128[] tolls)
    {
        Int128 least = Int128.MaxValue;
        for (int seat = 0; seat < tolls.Length; seat++)
        {
            least = Int128.Min(least, payments[seat] + tolls[seat]);
        }

        return least;
    }

    /// <summary>A region, with the cost of the letters that lead to it.</summary>
    internal sealed class Node(BigInteger depth)
    {
        public BigInteger Depth => depth;

        public Node[] Split { get; set; } = [];

        /// <summary>The most that could be earned from it, at the last tolls.</summary>
        public BigInteger Worth { get; set; }
    }

    /// <summary>A way to use a node: it gives one seat, and leaves at most one node.</summary>
    internal sealed record Rule(Node From, int Seat, Node[] Leaves);
}
