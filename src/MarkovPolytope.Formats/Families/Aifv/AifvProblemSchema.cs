using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>The source file, which with its tree count is also the file of an AIFV problem.</summary>
internal static class AifvProblemSchema
{
    public static readonly string[] RuleKeys = ["maxLength", "escapeBits", "escapeSigned", "escapeWeight"];

    public static readonly string[] Keys = [.. SourceSchema.Keys, "treeCount", .. RuleKeys];

    public static AifvProblem Read(Node document, ReadContext context)
    {
        var fields = new Fields(document, Keys, context);
        int treeCount = TreeCountOf(fields) ?? TreeDefinition.DefaultTreeCount;
        return WithRules(new AifvProblem(SourceSchema.Read(fields, context), treeCount), fields, context);
    }

    public static MapNode Write(AifvProblem problem) =>
        new([
            FileKind.Source.FormatPair,
            new("treeCount", SourceSchema.NumberNode(problem.TypeCount)),
            .. RulesOf(problem),
            .. SourceSchema.PairsOf(problem.Source),
        ]);

    /// <summary>The problem with the escape and the length limit that a file gives.</summary>
    public static AifvProblem WithRules(AifvProblem problem, Fields fields, ReadContext context)
    {
        if ((fields["escapeBits"] ?? fields["escapeWeight"] ?? fields["escapeSigned"]) is { } escape)
        {
            int bits = fields.WholeNumberOf(fields.Required("escapeBits"), "escapeBits");
            Fraction? weight = fields["escapeWeight"] is { } number ? fields.NumberOf(number, "escapeWeight") : null;
            bool? isSigned = IsSigned(fields);
            problem = context.At(escape.Line, null, () => problem.WithEscape(bits, weight, isSigned));
        }

        if (fields["maxLength"] is { } limit)
        {
            int maxLength = fields.WholeNumberOf(limit, "maxLength");
            problem = context.At(limit.Line, null, () => problem.WithMaxLength(maxLength));
        }

        return problem;
    }

    public static IEnumerable<Pair> RulesOf(AifvProblem problem)
    {
        if (problem.MaxLength is { } maxLength)
        {
            yield return new("maxLength", SourceSchema.NumberNode(maxLength));
        }

        if (problem.Escape is { } escape)
        {
            yield return new("escapeBits", SourceSchema.NumberNode(escape.Bits));
            yield return new("escapeSigned", new TextNode(escape.IsSigned ? "true" : "false") { IsNumber = true });
            yield return new("escapeWeight", SourceSchema.NumberNode(escape.Weight));
        }
    }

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

    private static bool? IsSigned(Fields fields) =>
        fields.OptionalText("escapeSigned") is not { } text ? null
        : bool.TryParse(text, out bool isSigned) ? isSigned
        : throw fields.Error(
            FormatErrors.InvalidValue,
            fields["escapeSigned"]!.Line,
            $"Expected true or false for escapeSigned, not {VisibleText.Quote(text)}."
        );
}
