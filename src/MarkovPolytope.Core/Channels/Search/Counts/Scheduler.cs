using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search.Counts;

/// <summary>Makes the schedules of one point x. Times are in the query's arithmetic, so exact ones are in exact order.</summary>
internal sealed class Scheduler<T>
    where T : struct, IComparable<T>
{
    // The table of prices has about twice the square of this many entries.
    public const int MaxChoiceCount = 480;
    private const int MaxPlaceCount = 8 * MaxChoiceCount;

    private readonly TreeGrammar grammar;
    private readonly T[] x;
    private readonly bool[] allowed;
    private readonly LoneSymbol<T>[] earliest;
    private readonly Rule[]?[] rulesOf;

    // Depths are counted in a common unit of the letters' costs, so that 0.1 + 0.2 meets 0.3.
    private readonly BigInteger unitsPerCost;

    public Scheduler(TreeGrammar grammar, T[] x, bool[] allowed)
    {
        (this.grammar, this.x, this.allowed) = (grammar, x, allowed);
        earliest = LoneSymbol.InEachRegion(grammar, x, allowed);
        rulesOf = new Rule[grammar.Regions.Length][];
        unitsPerCost = CommonDenominator(
            grammar.Part.Letters.SelectMany(letters => letters).Select(letter => letter.ExactCost)
        );
        UnitsPerTime = x is Fraction[] exact ? CommonDenominator([new(1, unitsPerCost), .. exact]) : 0;
    }

    /// <summary>For exact queries, the number that makes every time whole.</summary>
    public BigInteger UnitsPerTime { get; }

    public Schedule Build(int type, double wantedHorizon)
    {
        T horizon = Scalar.From<T>(wantedHorizon);
        var (sites, isTruncated) = Explore(type, ref horizon);

        // From the deepest up, and at one depth from the smallest region up, so that what a site leaves is ready.
        var items = new List<Item>();
        var seats = new Dictionary<T, Item>();
        foreach (
            Site site in sites
                .OrderByDescending(site => site.Units)
                .ThenBy(site => grammar.MostSeatsAtRoot[site.Place.Region])
        )
        {
            site.Entry = [new Item(site.Depth + earliest[site.Place.Region].Cost)];
            site.Choices = new Item[Math.Max(0, site.Below.Length - 1)];
            for (int rule = site.Below.Length - 1; rule >= 0; rule--)
            {
                Item[] taking = [.. site.Below[rule].SelectMany(below => below.Entry)];
                if (site.Place.Rules[rule].Seat is { } seat)
                {
                    T time = site.Depth + x[seat.Type];
                    taking =
                    [
                        .. taking,
                        seats.TryGetValue(time, out Item? known) ? known : seats[time] = Add(new Item(time)),
                    ];
                }

                site.Entry =
                    rule == site.Choices.Length
                        ? taking
                        :
                        [
                            site.Choices[rule] = Add(
                                new Item(taking.Concat(site.Entry).Min(item => item.Time), taking, site.Entry)
                            ),
                        ];
            }
        }

        // The sort is stable, so among equal times a choice stays before the steps that it feeds.
        Item[] order = [.. Enumerable.Reverse(items).Where(item => item.Time < horizon).OrderBy(item => item.Time)];
        return Number(order, sites, horizon, isTruncated);

        Item Add(Item item)
        {
            items.Add(item);
            return item;
        }
    }

    private static BigInteger CommonDenominator(IEnumerable<Fraction> numbers) =>
        numbers.Aggregate(BigInteger.One, (common, number) =>
            common * (number.Denominator / BigInteger.GreatestCommonDivisor(common, number.Denominator))
        );

    /// <summary>Finds the places in order of their earliest seats, up to the horizon or until there are too many.</summary>
    private (List<Site> Sites, bool IsTruncated) Explore(int type, ref T horizon)
    {
        var sites = new List<Site>();
        var known = new Dictionary<(BigInteger, int), Site>();
        var queue = new PriorityQueue<Site, T>();
        SiteAt(0, default, type);
        for (int choices = 0; queue.TryDequeue(out Site? site, out T time) && time < horizon; )
        {
            Rule[] rules = rulesOf[site.Place.Region] ??= RulesOf(site.Place.Region);
            if ((choices += rules.Length - 1) > MaxChoiceCount || sites.Count > MaxPlaceCount)
            {
                horizon = time;
                return (sites, true);
            }

            site.Below = Array.ConvertAll(rules, rule =>
                Array.ConvertAll(rule.Below, below =>
                    SiteAt(site.Units + below.Units, site.Depth + below.Cost, below.Region)
                )
            );
            site.Place.Rules =
            [
                .. rules.Select(
                    (rule, index) => (rule.Seat, Array.ConvertAll(site.Below[index], below => below.Place))
                ),
            ];
        }

        return (sites, false);

        Site SiteAt(BigInteger units, T depth, int region)
        {
            if (!known.TryGetValue((units, region), out Site? site))
            {
                sites.Add(known[(units, region)] = site = new Site(new Place(region), units, depth));
                queue.Enqueue(site, depth + earliest[region].Cost);
            }

            return site;
        }
    }

    private Schedule Number(Item[] order, List<Site> sites, T horizon, bool isTruncated)
    {
        for (int index = 0; index < order.Length; index++)
        {
            order[index].Index = index;
        }

        var steps = new Step[order.Length];
        BigInteger[]? exactGaps = Scalar.IsExact<T>() ? new BigInteger[order.Length] : null;
        T next = horizon;
        for (int index = order.Length - 1; index >= 0; index--)
        {
            Item item = order[index];
            T gap = item.Taking is null ? next - item.Time : default;
            next = item.Taking is null ? item.Time : next;
            double size = grammar.Part.Shrinkage(Scalar.ToDouble(item.Time - order[0].Time));
            steps[index] = new(
                item.Taking is null ? null : IndicesOf(item.Taking),
                IndicesOf(item.Passing ?? []),
                Scalar.ToDouble(gap),
                size
            );

            // The gap to the horizon need not be whole. It counts only in trees that are unfinished.
            exactGaps?[index] = gap is Fraction exact ? exact.Numerator * UnitsPerTime / exact.Denominator : 0;
        }

        sites.ForEach(site => site.Place.Steps = IndicesOf(site.Choices));
        return new Schedule
        {
            Steps = steps,
            Root = IndicesOf(sites[0].Entry),
            RootPlace = sites[0].Place,
            FirstTime = Scalar.ToDouble(next),
            Horizon = Scalar.ToDouble(horizon),
            IsTruncated = isTruncated,
            ExactGaps = exactGaps,
        };

        int[] IndicesOf(Item[] items) => Array.ConvertAll(items, item => Math.Min(item.Index, order.Length));
    }

    /// <summary>A region's seats and its split by all letters, in order of the earliest seat that each can give.</summary>
    private Rule[] RulesOf(int region)
    {
        var children = new List<(BigInteger, T, int)>();
        foreach (var (letter, child) in grammar.ChildrenOf(grammar.Regions[region]))
        {
            children.Add(
                (letter.ExactCost.Numerator * (unitsPerCost / letter.ExactCost.Denominator), letter.CostAs<T>(), child)
            );
        }

        return
        [
            .. grammar
                .Regions[region]
                .Seats.Where(seat => allowed[seat.Type])
                .Select(seat => new Rule(seat, seat.Rest == TreeGrammar.None ? [] : [(0, default, seat.Rest)]))
                .Append(new Rule(null, [.. children]))
                .OrderBy(rule =>
                    rule.Below.Select(below => below.Cost + earliest[below.Region].Cost)
                        .Concat(rule.Seat is null ? [] : [x[rule.Seat.Type]])
                        .Min()
                ),
        ];
    }

    private sealed record Rule(Seat? Seat, (BigInteger Units, T Cost, int Region)[] Below);

    /// <summary>A step before it has a number: a seat, a choice, or a place beyond the horizon.</summary>
    private sealed class Item(T time, Item[]? taking = null, Item[]? passing = null)
    {
        public T Time => time;

        public Item[]? Taking => taking;

        public Item[]? Passing => passing;

        public int Index { get; set; } = int.MaxValue;
    }

    /// <summary>A place while its steps are made.</summary>
    private sealed class Site(Place place, BigInteger units, T depth)
    {
        public Place Place => place;

        public BigInteger Units => units;

        public T Depth => depth;

        public Site[][] Below { get; set; } = [];

        /// <summary>The steps at which a node of this place waits first.</summary>
        public Item[] Entry { get; set; } = [];

        public Item[] Choices { get; set; } = [];
    }
}
