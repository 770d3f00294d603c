using MarkovPolytope.Chains;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels.Search;

/// <summary>Turns a chain of plans into trees with real states and letters: one for each state and mode that is reached.</summary>
internal sealed class Unfolding(Channel channel, TreeGrammar grammar, IReadOnlyList<MarkovState> chain)
{
    private const int MaxLetterCount = 1 << 27;

    private readonly RegionTable table = grammar.Table;
    private readonly List<(int State, Region Mode)> types = [];
    private readonly Dictionary<(int, Region), int> indices = [];
    private readonly Dictionary<(Seat, Region), RegionTable.Cut> seatings = [];
    private readonly Dictionary<Region, (int Letter, Region? Others)> splits = [];
    private long letterCount;

    public List<StoredTree> Trees(CancellationToken cancellation)
    {
        // The start's mode has every path, even those that leave the part. No other tree has room for those.
        Region start = grammar.Regions[0].Region;
        string[] opening = [.. channel.PathsFrom(0, grammar.Delay).Take(MaxLetterCount / 64)];
        CountLetters(64L * opening.Length);
        types.Add((0, start));
        if (opening.Length == grammar.PathsOf(0, start, grammar.Delay).Count())
        {
            indices[types[0]] = 0;
        }

        var trees = new List<StoredTree>();

        // A problem may be designed on several threads, and unfolding adds regions to its table.
        lock (table)
        {
            for (int index = 0; index < types.Count; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                var (state, mode) = types[index];
                string[] paths = index == 0 ? opening : [.. grammar.PathsOf(state, mode, grammar.Delay)];
                trees.Add(new StoredTree(channel.States[state].Name, paths, Codewords(state, mode)));
            }
        }

        return trees;
    }

    private (string, int)[] Codewords(int state, Region mode)
    {
        var tree = (PlanState)chain[grammar.TypeOf(mode)];
        var seats = new List<(string Letters, int State, Region Mode)>();
        var pending = new Stack<(Plan? Plan, Region? Region, int State, string Letters)>();
        pending.Push((tree.Plan, mode, state, ""));
        while (pending.TryPop(out var node))
        {
            if (node is not ({ } plan, { } region, int at, string letters))
            {
                continue;
            }

            if (plan.Seat is { } seat)
            {
                var (taken, left) = SeatIn(region, seat);
                seats.Add((letters, at, taken!));
                CountLetters(letters.Length + 8);
                pending.Push((plan.Rest, left, at, letters));
            }
            else
            {
                var (letter, others) = Split(region, grammar.Regions[plan.Region]);
                ChannelEdge edge = grammar.Part.Edges[at][letter];
                pending.Push((plan.Rest, others, at, letters));
                pending.Push((plan.Child, region.Children[letter], edge.Target, letters + edge.Letter));
            }
        }

        return Array.ConvertAll(tree.SeatOfRank, seat =>
            (seats[seat].Letters, IndexOf(seats[seat].State, seats[seat].Mode))
        );
    }

    private RegionTable.Cut SeatIn(Region region, Seat seat)
    {
        if (!seatings.TryGetValue((seat, region), out RegionTable.Cut cut))
        {
            Region? taken = table.Transport(seat.Mode, region);
            seatings[(seat, region)] = cut = new(taken, table.Minus(region, taken));
        }

        return cut;
    }

    private (int Letter, Region? Others) Split(Region region, RegionRules rules)
    {
        if (!splits.TryGetValue(region, out var split))
        {
            int letter = table.Match(region, rules.First);
            splits[region] = split = (letter, table.WithoutLetter(region, letter));
        }

        return split;
    }

    private int IndexOf(int state, Region mode)
    {
        if (indices.TryAdd((state, mode), types.Count))
        {
            types.Add((state, mode));
        }

        return indices[(state, mode)];
    }

    private void CountLetters(long count)
    {
        if ((letterCount += count) >= MaxLetterCount)
        {
            throw ChannelErrors.CodeTooLarge.With(
                $"The code's trees would need more than {MaxLetterCount:N0} letters in all. Use fewer symbols or a shorter delay."
            );
        }
    }
}
