using MarkovPolytope.Aifv;
using MarkovPolytope.Contexts;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Formats.Schemas;

[assembly: Family<ContextFamily>]

namespace MarkovPolytope.Formats.Families;

/// <summary>Codes for sources with memory.</summary>
internal sealed class ContextFamily : CodeFamily<ContextCode, ContextTree, ContextProblem>
{
    public override FileKind CodeKind => ContextCodeSchema.Kind;

    public override FileKind ProblemKind => ContextProblemSchema.Kind;

    public override CodeTable Table { get; } = new ContextTable();

    public override CodeHeader Header { get; } = new ContextHeader();

    public override ContextCode ReadCode(Node document, ReadContext context) =>
        ContextCodeSchema.Read(document, context);

    public override ContextProblem ReadProblem(Node document, ReadContext context) =>
        ContextProblemSchema.Read(new Fields(document, ContextProblemSchema.Keys, context), context);

    public override ContextProblem ProblemOf(AifvSource source) => new(ContextSource.WithoutMemory(source));

    protected override MapNode DocumentOf(ContextCode code) => ContextCodeSchema.Write(code);

    protected override MapNode DocumentOf(ContextProblem problem) =>
        new([ProblemKind.FormatPair, .. ContextProblemSchema.PairsOf(problem)]);

    protected override ContextProblem ProblemBehind(ContextCode code) => code.Problem;

    protected override AifvSource SourceIn(ContextProblem problem) => problem.Source.Symbols;

    protected override CodePicture Describe(ContextCode code) => ContextPicture.Of(code);

    protected override TreePicture Describe(ContextTree tree) => ContextPicture.Of(tree);
}
