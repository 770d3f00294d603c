using MarkovPolytope.Aifv;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Formats.Schemas;

[assembly: Family<AifvFamily>]

namespace MarkovPolytope.Formats.Families;

/// <summary>The paper's binary AIFV-m codes.</summary>
internal sealed class AifvFamily : CodeFamily<AifvCode, AifvTree, AifvProblem>
{
    public override FileKind CodeKind => AifvCodeSchema.Kind;

    public override FileKind ProblemKind => FileKind.Source;

    public override CodeTable Table { get; } = new AifvTable();

    public override CodeHeader Header { get; } = new AifvHeader();

    // Scripts rely on every line, and there are at most eight trees.
    public override int MostOutlineLines => int.MaxValue;

    public override AifvCode ReadCode(Node document, ReadContext context) => AifvCodeSchema.Read(document, context);

    public override AifvProblem ReadProblem(Node document, ReadContext context) =>
        AifvProblemSchema.Read(document, context);

    protected override MapNode DocumentOf(AifvCode code) => AifvCodeSchema.Write(code);

    protected override MapNode DocumentOf(AifvProblem problem) => AifvProblemSchema.Write(problem);

    protected override AifvProblem ProblemBehind(AifvCode code) => code.Problem;

    protected override AifvSource SourceIn(AifvProblem problem) => problem.Source;

    protected override CodePicture Describe(AifvCode code) => AifvPicture.Of(code);

    protected override TreePicture Describe(AifvTree tree) => AifvPicture.Of(tree);

    public override AifvProblem ProblemOf(AifvSource source) => new(source, TreeDefinition.DefaultTreeCount);
}
