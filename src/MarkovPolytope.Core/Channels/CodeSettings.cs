using MarkovPolytope.Aifv;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels;

/// <summary>Which codes are in question: those for a source and a channel, with a delay and perhaps a tree count.</summary>
internal sealed record CodeSettings
{
    /// <summary>Only channels with long runs of forced letters have few enough modes at such a delay.</summary>
    public const int MaxDelay = 64;

    private CodeSettings(AifvSource source, Channel channel, int delay, int? treeLimit)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(channel);
        (Source, Channel, Delay, TreeLimit) = (source, channel, delay, treeLimit);
    }

    public AifvSource Source { get; }

    public Channel Channel { get; }

    public int Delay { get; }

    /// <summary>m, if only the modes of AIFV-m codes may be used.</summary>
    public int? TreeLimit { get; }

    /// <summary>No code of any delay costs less.</summary>
    public double EntropyBound => Source.Entropy / Channel.Capacity;

    public static CodeSettings OfDelay(AifvSource source, Channel channel, int delay) =>
        delay >= 0
            ? new(source, channel, delay, null)
            : throw ChannelErrors.DelayOutOfRange.With($"The delay must be 0 or more, not {delay}.");

    public static CodeSettings OfTreeCount(AifvSource source, Channel channel, int treeCount)
    {
        var settings = new CodeSettings(
            source,
            channel,
            TreeGrammar.CheckTreeCount(treeCount) == 1 ? 0 : treeCount,
            treeCount
        );
        return IsBinary(channel)
            ? settings
            : throw ChannelErrors.ChannelNotBinary.With(
                $"A tree count is for a channel of one state and two letters, and this one has {channel}. Give a delay instead."
            );
    }

    public static bool IsBinary(Channel channel) => channel.Edges is [{ Length: 2 }];

    /// <summary>Whether the problem is small enough to search.</summary>
    public bool CanBeSearched => TreeLimit is not null || ModeCount.LargestDelay(Channel, Source.Count) >= Delay;

    /// <summary>The next narrower problems. Each of their codes is also one of this problem.</summary>
    public IEnumerable<CodeSettings> Narrower()
    {
        if (TreeLimit is null && Delay > 0)
        {
            yield return OfDelay(Source, Channel, Delay - 1);
        }

        if (IsBinary(Channel) && (TreeLimit - 1 ?? Delay) is >= 1 and int treeCount)
        {
            yield return OfTreeCount(Source, Channel, treeCount);
        }
    }

    /// <summary>The strings of the mode of an AIFV tree: for type k above 0, all that do not start with k + 1 zeros.</summary>
    public IEnumerable<string> AifvMode(int type)
    {
        string hole = new(Channel.Alphabet[0], type + 1);
        return Channel.PathsFrom(0, Delay).Where(path => type == 0 || !path.StartsWith(hole, StringComparison.Ordinal));
    }

    public override string ToString() =>
        FormattableString.Invariant(
            $"{(TreeLimit is { } count ? $"AIFV-{count}" : $"Delay-{Delay}")} code for {Source} on {Channel}"
        );
}
