using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>The source file, which with its tree count is also the file of an AIFV problem.</summary>
internal static class AifvProblemSchema
{
    public static readonly string[] Keys = [.. SourceSchema.Keys, "treeCount"];

    public static AifvProblem Read(Node document, ReadContext context)
    {
        var fields = new Fields(document, Keys, context);
        int treeCount = TreeCountOf(fields) ?? TreeDefinition.DefaultTreeCount;
        return new AifvProblem(SourceSchema.Read(fields, context), treeCount);
    }

    public static MapNode Write(AifvProblem problem) =>
        new([
            FileKind.Source.FormatPair,
            new("treeCount", SourceSchema.NumberNode(problem.TypeCount)),
            .. SourceSchema.PairsOf(problem.Source),
        ]);

    public static int? TreeCountOf(Fields fields)
    {
        if (fields["treeCount"] is not { } node)
        {
            return null;
        }

        Fraction count = fields.NumberOf(node, "treeCount");
        return count.Denominator.IsOne && count >= 1 && count <= TreeDefinition.MaxTreeCount
            ? (int)count.Numerator
            : throw fields.Error(
                CodeErrors.TreeCountOutOfRange,
                node.Line,
                $"The tree count must be a whole number from 1 to {TreeDefinition.MaxTreeCount}, not {count.ToDouble()}."
            );
    }
}
