using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>The file of a channel problem: a delay or a tree count, a channel and a source.</summary>
internal static class ChannelProblemSchema
{
    public static readonly FileKind Kind = new("channel-problem", "the problem of a channel code");

    public static readonly string[] Keys = [.. SourceSchema.Keys, "delay", "treeCount", "states"];

    public static ChannelProblem Read(Node document, ReadContext context)
    {
        var fields = new Fields(document, Keys, context);
        CodeSettings settings = SettingsOf(fields, context);
        return context.At(LineOfDelay(fields), null, () => new ChannelProblem(settings, part: 0));
    }

    public static CodeSettings SettingsOf(Fields fields, ReadContext context)
    {
        var choice = new ChannelChoice(
            ChannelSchema.Read(fields, context),
            fields["delay"] is { } delay ? fields.WholeNumberOf(delay, "delay") : null,
            fields["treeCount"] is { } count ? fields.WholeNumberOf(count, "treeCount") : null
        );
        AifvSource source = SourceSchema.Read(fields, context);
        return context.At(LineOfDelay(fields), null, () => choice.SettingsOf(source));
    }

    public static MapNode Write(ChannelProblem problem) =>
        new([Kind.FormatPair, .. PairsOf(problem.Source, problem.Channel, problem.Delay, problem.TreeLimit)]);

    public static IEnumerable<Pair> PairsOf(AifvSource source, Channel channel, int delay, int? treeCount) =>
        [
            new("delay", SourceSchema.NumberNode(delay)),
            .. treeCount is { } count ? [new Pair("treeCount", SourceSchema.NumberNode(count))] : Array.Empty<Pair>(),
            ChannelSchema.StatesOf(channel),
            .. SourceSchema.PairsOf(source),
        ];

    private static int LineOfDelay(Fields fields) => (fields["treeCount"] ?? fields["delay"])?.Line ?? 0;
}
