namespace MarkovPolytope.Codes.Grammar;

/// <summary>The rules that make every tree of a problem.</summary>
/// <remarks>
/// In a region, either <i>seat</i> a symbol at the root, which takes the symbol's next mode out of the region, or
/// <i>split</i> off what lies under the first letter. A mode whose paths all start with one letter is left out, since
/// that letter can be sent at once. Only canonical regions have rules.
/// </remarks>
internal sealed class TreeGrammar
{
    private readonly Dictionary<Region, int> typeOf;
    private readonly Dictionary<Region, int> indexOf = [];
    private readonly List<Region> reached = [];

    /// <param name="part">The channel.</param>
    /// <param name="table">Its regions.</param>
    /// <param name="delay">N.</param>
    /// <param name="modes">The canonical modes.</param>
    /// <param name="cutsOf">Ways to cut a region, among them all that take out a mode.</param>
    private TreeGrammar(
        ChannelPart part,
        RegionTable table,
        int delay,
        Region[] modes,
        Func<Region, IEnumerable<RegionTable.Cut>> cutsOf
    )
    {
        (Part, Table, Delay) = (part, table, delay);
        Region start = table.Full(part.ClassOf[0]);
        Region[] types = [start, .. modes.Where(mode => mode != start)];
        typeOf = types.Select(KeyValuePair.Create<Region, int>).ToDictionary();
        IsMode = Array.ConvertAll(types, modes.ToHashSet().Contains);
        Array.ForEach(types, type => Reach(type));
        var rules = new List<RegionRules>();
        for (int index = 0; index < reached.Count; index++)
        {
            Region region = reached[index];
            int first = Array.FindIndex(region.Children, child => child is not null);
            Seat[] seats =
            [
                .. (region.Class < part.CoreClassCount && region.Branches ? cutsOf(region) : [])
                    .Where(cut =>
                        cut.Taken is not null && typeOf.TryGetValue(cut.Taken.Canonical, out int type) && IsMode[type]
                    )
                    .Select(cut => new Seat(TypeOf(cut.Taken!), Reach(cut.Left), cut.Taken!)),
            ];
            ClassLetter letter = part.Letters[region.Class][first];
            rules.Add(
                new(
                    region,
                    seats,
                    first,
                    letter,
                    Reach(region.Children[first]),
                    Reach(table.WithoutLetter(region, first))
                )
            );
        }

        Regions = [.. rules];
        SeatCount = rules.Sum(region => region.Seats.Length);
        MostSeatsAtRoot = new int[Regions.Length];
        Array.ForEach(Regions, region => CountSeatsAtRoot(indexOf[region.Region]));
        IdealPoint = Array.ConvertAll(types, type => DepthOf(type.Size) - DepthOf(start.Size));
        DearestLetter = part.Letters.SelectMany(letters => letters).Max(letter => letter.Cost);
    }

    /// <summary>The index of the empty region.</summary>
    public const int None = -1;

    /// <summary>The most modes of an AIFV code.</summary>
    public const int MaxTreeCount = 8;

    public ChannelPart Part { get; }

    public RegionTable Table { get; }

    public int Delay { get; }

    /// <summary>The rules of each region. Region k is the whole of type k, and type 0 is the start.</summary>
    public RegionRules[] Regions { get; }

    public int TypeCount => IsMode.Length;

    /// <summary>Whether a symbol may lead to each type. Only the start may be no mode.</summary>
    public bool[] IsMode { get; }

    public int SeatCount { get; }

    /// <summary>How many symbols each region can seat at its root. What a seat leaves can seat fewer.</summary>
    public int[] MostSeatsAtRoot { get; }

    public double DearestLetter { get; }

    /// <summary>What each type's lack of space would cost an ideal code. Here h(x) is at least entropy ÷ capacity.</summary>
    public double[] IdealPoint { get; }

    public static int CheckTreeCount(int treeCount) =>
        treeCount is >= 1 and <= MaxTreeCount
            ? treeCount
            : throw CodeErrors.TreeCountOutOfRange.With(
                $"The tree count must be from 1 to {MaxTreeCount}, not {treeCount}."
            );

    public int TypeOf(Region mode) => typeOf[mode.Canonical];

    /// <summary>What is left when a region is split by all its letters: each letter, and the region under it.</summary>
    public IEnumerable<(ClassLetter Letter, int Region)> ChildrenOf(RegionRules region)
    {
        for (RegionRules? left = region; left is not null; left = left.Others == None ? null : Regions[left.Others])
        {
            yield return (left.Letter, left.Child);
        }
    }

    /// <summary>The cost of the letters that would shrink a size of 1 to the given one.</summary>
    public double DepthOf(double size) => -Math.Log2(Math.Max(size, double.Epsilon)) / Part.Capacity;

    /// <summary>The strings of a region, in the letters of a state of its class.</summary>
    public IEnumerable<string> PathsOf(int state, Region? region, int length) =>
        region is null ? []
        : length == 0 ? [""]
        : Part.Edges[state]
            .SelectMany(
                (edge, letter) =>
                    PathsOf(edge.Target, region.Children[letter], length - 1).Select(path => edge.Letter + path)
            );

    /// <summary>Each type as its state, and unless its mode is full, the shortest strings that make up the mode.</summary>
    public string[] NameTypes(string[] stateNames)
    {
        var names = new HashSet<string>();
        return
        [
            .. Regions[..TypeCount]
                .Select(
                    (rules, type) =>
                    {
                        int state = Part.FirstState[rules.Region.Class];
                        string name = stateNames[state];
                        name += rules.Region.IsFull ? "" : $" {{{string.Join(' ', Stems(state, rules.Region))}}}";
                        return names.Add(name) ? name : FormattableString.Invariant($"{name} #{type}");
                    }
                ),
        ];

        IEnumerable<string> Stems(int state, Region? region) =>
            region is null ? []
            : region.IsFull ? [""]
            : Part.Edges[state]
                .SelectMany((edge, at) => Stems(edge.Target, region.Children[at]).Select(stem => edge.Letter + stem));
    }

    public static TreeGrammar OfAllModes(ChannelPart part, int delay)
    {
        var table = new RegionTable(part, swapsLetters: true);
        Region[] modes =
        [
            .. Enumerable
                .Range(0, part.CoreClassCount)
                .Select(table.Full)
                .Where(region => region.Branches)
                .SelectMany(region => table.Cuts(region, delay))
                .Select(cut => cut.Taken?.Canonical)
                .OfType<Region>()
                .Where(mode => mode.Branches)
                .Distinct(),
        ];
        return new TreeGrammar(part, table, delay, modes, region => table.Cuts(region, delay));
    }

    /// <summary>Mode k of an AIFV code is everything but what starts with k + 1 zeros.</summary>
    public static TreeGrammar OfAifvModes(ChannelPart part, char zeroLetter, int treeCount)
    {
        var table = new RegionTable(part, swapsLetters: false);
        int zero = Array.FindIndex(part.Edges[0], edge => edge.Letter == zeroLetter);
        var modes = new Region[treeCount];
        modes[0] = table.Full(0);
        Region? previous = table.WithoutLetter(modes[0], zero);
        for (int type = 1; type < treeCount; type++)
        {
            previous = modes[type] = table.Make(0, zero == 0 ? [previous, modes[0]] : [modes[0], previous])!;
        }

        return new TreeGrammar(part, table, treeCount == 1 ? 0 : treeCount, modes, region =>
            modes
                .Where(mode => RegionTable.Contains(region, mode))
                .Select(mode => new RegionTable.Cut(mode, table.Minus(region, mode)))
        );
    }

    private int CountSeatsAtRoot(int region) =>
        region == None || Regions[region].Seats.Length == 0 ? 0
        : MostSeatsAtRoot[region] > 0 ? MostSeatsAtRoot[region]
        : MostSeatsAtRoot[region] = 1 + Regions[region].Seats.Max(seat => CountSeatsAtRoot(seat.Rest));

    private int Reach(Region? region)
    {
        if (region is not null && indexOf.TryAdd(region.Canonical, reached.Count))
        {
            reached.Add(region.Canonical);
        }

        return region is null ? None : indexOf[region.Canonical];
    }
}

/// <summary>What can be done in a region.</summary>
/// <param name="Region">The region.</param>
/// <param name="Seats">The ways to seat a symbol at its root.</param>
/// <param name="First">The index of the letter that a split takes.</param>
/// <param name="Letter">That letter.</param>
/// <param name="Child">The region under it.</param>
/// <param name="Others">The region that the split leaves at the root.</param>
internal sealed record RegionRules(Region Region, Seat[] Seats, int First, ClassLetter Letter, int Child, int Others);

/// <summary>A way to seat a symbol at a region's root.</summary>
/// <param name="Type">The type that follows the symbol.</param>
/// <param name="Rest">The region that is left.</param>
/// <param name="Mode">The paths that it takes.</param>
internal sealed record Seat(int Type, int Rest, Region Mode);
