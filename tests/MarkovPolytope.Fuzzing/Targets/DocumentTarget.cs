using MarkovPolytope.Channels;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Families;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>YAML and JSON files of sources, problems and channels.</summary>
internal sealed class DocumentTarget() : FileTarget("documents", ".yaml", ".json")
{
    protected override Func<Stream, ReadContext, bool>[] Readers { get; } = [ReadProblem, ReadSource, ReadChannel];

    private static bool ReadChannel(Stream file, ReadContext context)
    {
        Channel? channel = UnlessRefused(() => ChannelSchema.Read(file, context), context.File);
        Assert.InRange(channel?.Capacity ?? 1, double.Epsilon, double.MaxValue);
        return channel is not null;
    }
}
