using MarkovPolytope.Chains;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Contexts.Search;

/// <summary>A slot for each of a context's symbols, as a state of a context problem.</summary>
internal sealed class SlotState : MarkovState
{
    private readonly Slots slots;

    private SlotState(Slots slots, int[] tree, int type, int typeCount, TreeRow row)
        : base(type, "", typeCount, row.Cost, row.Targets, row.Probabilities, row.Exact) =>
        (this.slots, Tree) = (slots, tree);

    public int[] Tree { get; }

    /// <summary>The codewords, likeliest symbol first: "1m2 3m0" has one bit and leads to mode 2, then one has three.</summary>
    public override string Name =>
        string.Join(
            ' ',
            Tree.Select(slot => FormattableString.Invariant($"{slots.LevelOf(slot)}m{slots.ModeOf(slot)}"))
        );

    public static SlotState Of(ContextSource source, Slots slots, int type, int[] tree)
    {
        SourceContext context = source.Contexts[type / slots.ModeCount];
        var (lengths, nextTypes) = (new int[tree.Length], new int[tree.Length]);
        for (int rank = 0; rank < tree.Length; rank++)
        {
            lengths[rank] = slots.LevelOf(tree[rank]);
            nextTypes[rank] = (context.Next[rank] * slots.ModeCount) + slots.ModeOf(tree[rank]);
        }

        return new(
            slots,
            tree,
            type,
            source.Contexts.Count * slots.ModeCount,
            TreeRow.Of(context.Source, lengths, nextTypes)
        );
    }

    /// <summary>Gives each symbol a codeword of its slot's length.</summary>
    public string[] LayOut()
    {
        // What a mode above 0 rules out gets a node like any leaf. Swapping children then moves it to the zeros.
        int mode = Type % slots.ModeCount;
        int[] places = mode == 0 ? Tree : [.. Tree, slots.Of(mode + 1, 0)];
        var words = new string[places.Length];
        var (free, level, left) = (new List<string> { "" }, 0, places.Length);
        var freed = new List<string>();
        foreach (int rank in Enumerable.Range(0, places.Length).OrderBy(rank => slots.LevelOf(places[rank])))
        {
            for (; level < slots.LevelOf(places[rank]); level++)
            {
                free = [.. free.Take(left).SelectMany(node => new[] { node + '0', node + '1' })];
                free.AddRange(freed.Where(node => node.Length == level + 1));
                free.Sort((a, b) => string.CompareOrdinal(b, a));
            }

            words[rank] = free[^1];
            free.RemoveAt(free.Count - 1);
            left--;
            if (slots.ModeOf(places[rank]) is > 0 and int next)
            {
                freed.Add(words[rank] + new string('0', next + 1));
            }
        }

        return mode == 0 ? words : Array.ConvertAll(words[..^1], word => WithZerosAt(words[^1], word));
    }

    private static string WithZerosAt(string hole, string word)
    {
        char[] bits = [.. word];
        int shared = word.AsSpan().CommonPrefixLength(hole);
        for (int at = 0; at <= shared && at < Math.Min(word.Length, hole.Length); at++)
        {
            bits[at] = at < shared ? '0' : '1';
        }

        return new string(bits);
    }
}
