using MarkovPolytope.Aifv;
using MarkovPolytope.Channels.Grammar;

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
            TreeDefinition.CheckTreeCount(treeCount) == 1 ? 0 : treeCount,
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

    public override string ToString() =>
        FormattableString.Invariant(
            $"{(TreeLimit is { } count ? $"AIFV-{count}" : $"Delay-{Delay}")} code for {Source} on {Channel}"
        );
}
