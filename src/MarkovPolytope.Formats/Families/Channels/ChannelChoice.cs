using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;

namespace MarkovPolytope.Formats.Families;

/// <summary>What a file or a command line says of a channel code, apart from its source.</summary>
/// <param name="Channel">The channel.</param>
/// <param name="Delay">The delay, if it is given.</param>
/// <param name="TreeCount">The m of an AIFV-m code, if it is given.</param>
internal sealed record ChannelChoice(Channel Channel, int? Delay, int? TreeCount)
{
    public ChannelProblem ProblemOf(AifvSource source) => new(SettingsOf(source), part: 0);

    public CodeSettings SettingsOf(AifvSource source)
    {
        if (TreeCount is not { } count)
        {
            return CodeSettings.OfDelay(source, Channel, Delay ?? 0);
        }

        CodeSettings settings = CodeSettings.OfTreeCount(source, Channel, count);
        return Delay is null || Delay == settings.Delay
            ? settings
            : throw ChannelErrors.DelayOutOfRange.With(
                $"A tree count of {count} means a delay of {settings.Delay}, not {Delay}. Give only one of the two."
            );
    }
}
