using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels;

/// <summary>Counts modes and rules without making them, so that a problem that is too large is refused at once.</summary>
internal static class ModeCount
{
    public const int MaxModeCount = 1_024;
    public const int MaxRuleCount = 50_000;

    /// <summary>A search keeps a codeword for each symbol in each mode.</summary>
    public const int MaxCodewordCount = 1 << 22;

    /// <summary>The largest delay that can be searched, or −1 if none can.</summary>
    public static int LargestDelay(Channel channel, int symbolCount) =>
        channel.Parts.Min(part =>
            Sizes(part).Take(CodeSettings.MaxDelay + 1).TakeWhile(size => Fits(size, symbolCount)).Count() - 1
        );

    public static void Check(CodeSettings settings)
    {
        if (settings.CanBeSearched)
        {
            return;
        }

        int largest = LargestDelay(settings.Channel, settings.Source.Count);
        var (modes, rules) = settings.Channel.Parts.Max(part => Sizes(part).ElementAt(largest + 1));
        FormattableString size = $"Delay {largest + 1} has {modes:N0} modes and {rules:N0} ways to place them.";
        FormattableString limits =
            $"A search takes {MaxModeCount:N0} modes, {MaxRuleCount:N0} ways, and {MaxCodewordCount:N0} for modes times symbols.";
        FormattableString advice = $"The largest delay that works is {largest}.";
        throw ChannelErrors.TooManyModes.With(
            $"Delay {settings.Delay} gives too many modes on this channel. {(largest < 0 ? "No delay works for so many symbols." : advice)} {(rules < 1e15 ? size : $"Delay {largest + 1} has far more.")} {limits}"
        );
    }

    private static bool Fits((double Modes, double Rules) size, int symbolCount) =>
        size.Modes <= MaxModeCount && size.Rules <= MaxRuleCount && size.Modes * symbolCount <= MaxCodewordCount;

    /// <summary>For each delay from 0 on: the modes, and the pairs of a region and a subset, which bound the rules.</summary>
    private static IEnumerable<(double Modes, double Rules)> Sizes(ChannelPart part)
    {
        (int Target, int Count)[][] groups = Array.ConvertAll(part.Letters[..part.CoreClassCount], letters =>
            letters.GroupBy(letter => letter).Select(group => (group.Key.Target, group.Count())).ToArray()
        );
        int[] branching = [.. Enumerable.Range(0, groups.Length).Where(kind => part.Letters[kind].Length > 1)];
        yield return (branching.Length, branching.Length);

        // A path is in a region or not; and in a pair, it is in both, in the region alone, or in neither.
        var (regions, pairs) = (Array.ConvertAll(groups, _ => 2.0), Array.ConvertAll(groups, _ => 3.0));
        while (true)
        {
            double unbranched = branching.Sum(kind => 1 + groups[kind].Sum(group => regions[group.Target] - 1));
            (regions, pairs) = (Deepen(regions), Deepen(pairs));
            yield return (branching.Sum(kind => regions[kind]) - unbranched, branching.Sum(kind => pairs[kind]));
        }

        double[] Deepen(double[] counts) =>
            Array.ConvertAll(groups, ofClass =>
                ofClass.Aggregate(1.0, (product, group) => product * Multisets(counts[group.Target], group.Count))
            );
    }

    private static double Multisets(double kinds, int size) =>
        Math.Round(Enumerable.Range(0, size).Aggregate(1.0, (count, i) => count * (kinds + i) / (i + 1)));
}
