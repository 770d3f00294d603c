namespace MarkovPolytope.Codes.Grammar;

/// <summary>Makes the regions of a channel's part, and does set arithmetic on them. It is for one thread at a time.</summary>
internal sealed class RegionTable
{
    private readonly ChannelPart part;
    private readonly bool swapsLetters;
    private readonly Region[] full;
    private readonly Dictionary<int[], Region> known = new(SequenceComparer.Instance);
    private readonly Dictionary<(Region, int), List<Cut>> cuts = [];

    /// <param name="part">The channel.</param>
    /// <param name="swapsLetters">Whether regions that differ by swapping equal letters count as one.</param>
    public RegionTable(ChannelPart part, bool swapsLetters)
    {
        (this.part, this.swapsLetters) = (part, swapsLetters);
        full =
        [
            .. part.Letters.Select(
                (letters, kind) => new Region(kind, kind, new Region?[letters.Length], true) { Size = part.Sizes[kind] }
            ),
        ];
        foreach (Region region in full)
        {
            region.Canonical = region;
            Array.ConvertAll(part.Letters[region.Class], letter => full[letter.Target]).CopyTo(region.Children, 0);
        }
    }

    public Region Full(int stateClass) => full[stateClass];

    public Region? Make(int stateClass, Region?[] children)
    {
        if (Array.TrueForAll(children, child => child is null))
        {
            return null;
        }

        if (Array.TrueForAll(children, child => child is { IsFull: true }))
        {
            return full[stateClass];
        }

        int[] key = [stateClass, .. Array.ConvertAll(children, child => child?.Id ?? -1)];
        if (!known.TryGetValue(key, out Region? region))
        {
            ClassLetter[] letters = part.Letters[stateClass];
            double size = children.Select((child, at) => part.Shrinkage(letters[at].Cost) * (child?.Size ?? 0)).Sum();
            known[key] = region = new Region(full.Length + known.Count, stateClass, [.. children], false)
            {
                Size = size,
            };
            Region?[] sorted = SortedChildren(region);
            region.Canonical = sorted.SequenceEqual(children) ? region : Make(stateClass, sorted)!;
        }

        return region;
    }

    public Region? WithoutLetter(Region region, int letter)
    {
        Region?[] children = [.. region.Children];
        children[letter] = null;
        return Make(region.Class, children);
    }

    public static bool Contains(Region? whole, Region? subset) =>
        subset is null
        || whole is { IsFull: true }
        || (whole is not null && !subset.IsFull && whole.Children.Zip(subset.Children, Contains).All(holds => holds));

    /// <summary>What is left of a region without a subset of it.</summary>
    public Region? Minus(Region? whole, Region? subset) =>
        subset is null ? whole
        : subset == whole ? null
        : Make(whole!.Class, [.. whole.Children.Zip(subset.Children, Minus)]);

    /// <summary>The subset of a region that corresponds to a subset of its canonical form.</summary>
    public Region? Transport(Region? subset, Region? region)
    {
        if (subset is null || region == region!.Canonical)
        {
            return subset;
        }

        var children = new Region?[region.Children.Length];
        var isMatched = new bool[children.Length];
        for (int letter = 0; letter < children.Length; letter++)
        {
            int match = Match(region, letter, isMatched);
            isMatched[match] = true;
            children[match] = Transport(subset.Children[letter], region.Children[match]);
        }

        return Make(region.Class, children);
    }

    /// <summary>The first letter of a region, not yet taken, that corresponds to a letter of its canonical form.</summary>
    public int Match(Region region, int letter, bool[]? isTaken = null)
    {
        int match = 0;
        while (
            isTaken?[match] == true
            || region.Children[match]?.Canonical != region.Canonical.Children[letter]
            || !AreAlike(region.Class, match, letter)
        )
        {
            match++;
        }

        return match;
    }

    /// <summary>The ways to cut a canonical region in two by its first few letters, but for swaps of equal letters.</summary>
    public List<Cut> Cuts(Region? region, int depth)
    {
        if (region is null || depth == 0)
        {
            return region is null ? [default] : [new(region, null), new(null, region)];
        }

        if (!cuts.TryGetValue((region, depth), out List<Cut>? found))
        {
            cuts[(region, depth)] = found = CombineCuts(
                region,
                Array.ConvertAll(region.Children, child => Cuts(child, depth - 1))
            );
        }

        return found;
    }

    /// <summary>Takes one cut under each letter. Under equal letters with equal regions, their order does not matter.</summary>
    private List<Cut> CombineCuts(Region region, List<Cut>[] below)
    {
        var found = new List<Cut>();
        var seen = new HashSet<(Region?, Region?)>();
        var (taken, left) = (new Region?[below.Length], new Region?[below.Length]);
        Choose(0, 0);
        return found;

        void Choose(int letter, int previous)
        {
            if (letter == below.Length)
            {
                var cut = new Cut(Make(region.Class, taken), Make(region.Class, left));
                if (seen.Add((cut.Taken?.Canonical, cut.Left?.Canonical)))
                {
                    found.Add(cut);
                }

                return;
            }

            bool repeats =
                letter > 0
                && AreAlike(region.Class, letter - 1, letter)
                && region.Children[letter - 1] == region.Children[letter];
            for (int choice = repeats ? previous : 0; choice < below[letter].Count; choice++)
            {
                (taken[letter], left[letter]) = below[letter][choice];
                Choose(letter + 1, choice);
            }
        }
    }

    private bool AreAlike(int stateClass, int first, int second) =>
        first == second || (swapsLetters && part.Letters[stateClass][first] == part.Letters[stateClass][second]);

    private Region?[] SortedChildren(Region region)
    {
        Region?[] sorted = Array.ConvertAll(region.Children, child => child?.Canonical);
        for (int start = 0, end = 1; start < sorted.Length; start = end++)
        {
            while (end < sorted.Length && AreAlike(region.Class, start, end))
            {
                end++;
            }

            sorted.AsSpan(start..end).Sort((a, b) => (a?.Id ?? int.MaxValue).CompareTo(b?.Id ?? int.MaxValue));
        }

        return sorted;
    }

    /// <summary>A region in two parts.</summary>
    public readonly record struct Cut(Region? Taken, Region? Left);
}
