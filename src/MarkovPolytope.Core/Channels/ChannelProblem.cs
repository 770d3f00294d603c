using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels.Search;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels;

/// <summary>The problem of the cheapest code for a source on a channel. A type is a state of the channel and a mode.</summary>
/// <remarks>
/// Types that differ only in the names of their letters count as one. If the channel has several parts that cannot all
/// reach each other, the types are those of the part with the highest capacity, and a design tries the others too.
/// </remarks>
public sealed class ChannelProblem : MarkovProblem, IEquatable<ChannelProblem>
{
    // Listing trees takes a subset search for each way to give the symbols their next types, and cannot be stopped.
    private const double MostStepsToList = 1e8;

    /// <summary>The problem of all codes whose decoder reads at most <paramref name="delay"/> letters ahead.</summary>
    public ChannelProblem(AifvSource source, Channel channel, int delay = 0)
        : this(CodeSettings.OfDelay(source, channel, delay), 0) { }

    internal ChannelProblem(CodeSettings settings, int part)
        : this(settings, GrammarOf(settings, settings.Channel.Parts[part])) { }

    private ChannelProblem(CodeSettings settings, TreeGrammar grammar)
        : base(grammar.NameTypes([.. settings.Channel.States.Select(state => state.Name)])) =>
        (Settings, Grammar) = (settings, grammar);

    /// <summary>The symbols and their weights.</summary>
    public AifvSource Source => Settings.Source;

    /// <summary>The channel.</summary>
    public Channel Channel => Settings.Channel;

    /// <summary>The most letters that a decoder may read past a codeword.</summary>
    public int Delay => Settings.Delay;

    /// <summary>m, if only the modes of AIFV-m codes may be used; null if every mode of the delay may.</summary>
    public int? TreeLimit => Settings.TreeLimit;

    internal CodeSettings Settings { get; }

    internal TreeGrammar Grammar { get; }

    internal Regime Regime { get; init; }

    internal override double[] StartingPoint => Grammar.IdealPoint;

    internal override IEnumerable<Box> SearchBoxes =>
        Enumerable
            .Range(0, 4)
            .Select(i => Math.Pow(8, i) * (Grammar.IdealPoint.Max(Math.Abs) + Grammar.DearestLetter))
            .Select(radius => Box.Cube(TypeCount, -radius, radius));

    /// <summary>The problem of AIFV codes with unequal costs, from 1 to 8 trees. The channel's first letter plays 0.</summary>
    public static ChannelProblem WithTreeCount(AifvSource source, Channel channel, int treeCount) =>
        new(CodeSettings.OfTreeCount(source, channel, treeCount), 0);

    /// <summary>Whether both have the same source, channel, delay and tree limit.</summary>
    public bool Equals(ChannelProblem? other) => other is not null && Settings == other.Settings;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ChannelProblem);

    /// <inheritdoc/>
    public override int GetHashCode() => Settings.GetHashCode();

    /// <inheritdoc/>
    public override string ToString() => Settings.ToString();

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) =>
        new ChannelOracle(Grammar, Source, limits, Regime);

    internal override IEnumerable<MarkovState>? EnumerateStates(int type) =>
        Math.Pow(TypeCount, Source.Count) * (1_000 + SubsetSearch.Steps(Grammar, Source.Count)) <= MostStepsToList
            ? PlanState.ListTrees(Grammar, Source, type)
            : null;

    private static TreeGrammar GrammarOf(CodeSettings settings, ChannelPart part)
    {
        ModeCount.Check(settings);
        return settings.TreeLimit is { } treeCount
            ? TreeGrammar.OfAifvModes(part, settings.Channel.Alphabet[0], treeCount)
            : TreeGrammar.OfAllModes(part, settings.Delay);
    }
}
