using MarkovPolytope.Aifv;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Formats.Schemas;
using MarkovPolytope.Parsing;

[assembly: Family<ParsingFamily>]

namespace MarkovPolytope.Formats.Families;

/// <summary>AIVF and Tunstall codes.</summary>
internal sealed class ParsingFamily : CodeFamily<ParsingCode, ParsingTree, ParsingProblem>
{
    public override FileKind CodeKind => ParsingCodeSchema.Kind;

    public override FileKind ProblemKind => ParsingProblemSchema.Kind;

    public override CodeTable Table { get; } = new ParsingTable();

    public override CodeHeader Header { get; } = new ParsingHeader();

    public override ParsingCode ReadCode(Node document, ReadContext context) =>
        ParsingCodeSchema.Read(document, context);

    public override ParsingProblem ReadProblem(Node document, ReadContext context) =>
        ParsingProblemSchema.Read(new Fields(document, ParsingProblemSchema.Keys, context), context);

    public override ParsingProblem ProblemOf(AifvSource source) => new(source);

    protected override MapNode DocumentOf(ParsingCode code) => ParsingCodeSchema.Write(code);

    protected override MapNode DocumentOf(ParsingProblem problem) =>
        new([ProblemKind.FormatPair, .. ParsingProblemSchema.PairsOf(problem)]);

    protected override ParsingProblem ProblemBehind(ParsingCode code) => code.Problem;

    protected override AifvSource SourceIn(ParsingProblem problem) => problem.Source;

    protected override CodePicture Describe(ParsingCode code) => ParsingPicture.Of(code);

    protected override TreePicture Describe(ParsingTree tree) => ParsingPicture.Of(tree);
}
