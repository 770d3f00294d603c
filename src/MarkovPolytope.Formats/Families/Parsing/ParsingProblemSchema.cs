using MarkovPolytope.Aifv;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Formats.Families;

/// <summary>The file of a parsing problem: a source, a word count and a form. A code file starts with the same keys.</summary>
internal static class ParsingProblemSchema
{
    public static readonly FileKind Kind = new("parsing-problem", "the problem of a parsing code", "wordCount");
    public static readonly string[] Keys = [.. SourceSchema.Keys, "wordCount", "form"];

    // In the order of ParsingForm.
    private static readonly string[] FormNames = ["aivf", "no-empty-word", "tunstall"];

    public static ParsingProblem Read(Fields fields, ReadContext context)
    {
        ParsingForm form = FormOf(fields);
        AifvSource source = SourceSchema.Read(fields, context);
        Node? node = fields["wordCount"];
        Fraction count = node is null ? ParsingDefinition.DefaultWordCount : fields.NumberOf(node, "wordCount");
        if (!count.Denominator.IsOne)
        {
            throw fields.Error(
                ParsingErrors.WordCountOutOfRange,
                node!.Line,
                $"The word count must be a whole number, not {count.ToDouble()}."
            );
        }

        return context.At(node?.Line ?? 0, null, () =>
            new ParsingProblem(source, ParsingDefinition.CheckSize(source.Count, count.Numerator, form), form)
        );
    }

    public static Pair[] PairsOf(ParsingProblem problem) =>
        [
            new("form", new TextNode(FormNames[(int)problem.Form])),
            new("wordCount", SourceSchema.NumberNode(problem.WordCount)),
            .. SourceSchema.PairsOf(problem.Source),
        ];

    /// <summary>The names of the enum do too, as they are what a code shows.</summary>
    private static ParsingForm FormOf(Fields fields)
    {
        string name = fields.OptionalText("form")?.Trim() ?? FormNames[0];
        int form = Array.FindIndex(FormNames, known =>
            string.Equals(Plain(known), Plain(name), StringComparison.OrdinalIgnoreCase)
        );
        return form >= 0
            ? (ParsingForm)form
            : throw fields.Error(
                FormatErrors.InvalidValue,
                fields["form"]!.Line,
                $"The form {VisibleText.Quote(name)} is none of {string.Join(", ", FormNames)}."
            );

        static string Plain(string text) => text.Replace("-", "", StringComparison.Ordinal);
    }
}
