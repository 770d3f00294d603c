using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Formats.Schemas;

[assembly: Family<ChannelFamily>]

namespace MarkovPolytope.Formats.Families;

/// <summary>Codes for channels whose letters have unequal costs, or may not follow each other freely.</summary>
internal sealed class ChannelFamily : CodeFamily<ChannelCode, ChannelTree, ChannelProblem>
{
    public override FileKind CodeKind => ChannelCodeSchema.Kind;

    public override FileKind ProblemKind => ChannelProblemSchema.Kind;

    public override IEnumerable<FileKind> OtherKinds => [ChannelSchema.Kind];

    public override CodeTable Table { get; } = new ChannelTable();

    public override CodeHeader Header { get; } = new ChannelHeader();

    public override ChannelCode ReadCode(Node document, ReadContext context) =>
        ChannelCodeSchema.Read(document, context);

    public override ChannelProblem ReadProblem(Node document, ReadContext context) =>
        ChannelProblemSchema.Read(document, context);

    public override ChannelProblem ProblemOf(AifvSource source) => new(source, Channel.Bits);

    protected override MapNode DocumentOf(ChannelCode code) => ChannelCodeSchema.Write(code);

    protected override MapNode DocumentOf(ChannelProblem problem) => ChannelProblemSchema.Write(problem);

    protected override ChannelProblem ProblemBehind(ChannelCode code) =>
        new ChannelChoice(code.Channel, code.Delay, code.TreeLimit).ProblemOf(code.Source);

    protected override AifvSource SourceIn(ChannelProblem problem) => problem.Source;

    protected override CodePicture Describe(ChannelCode code) => ChannelPicture.Of(code);

    protected override TreePicture Describe(ChannelTree tree) => ChannelPicture.Of(tree);
}
