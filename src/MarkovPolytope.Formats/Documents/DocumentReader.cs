namespace MarkovPolytope.Formats.Documents;

/// <summary>Chooses the parser for a document. YAML would take most of what is nearly JSON, but misread it.</summary>
internal static class DocumentReader
{
    public static Node Read(string text, ReadContext context)
    {
        if (!JsonReader.MayRead(text))
        {
            return YamlReader.Read(text, context);
        }

        if (JsonReader.TryRead(text, context, out _) is { } strict)
        {
            return strict;
        }

        var loose = new AlmostJson(text, context.Cancellation);
        bool isNamedJson = context.Extension == ".JSON";
        int faultLine = 0;
        if (loose.Json is { } json && (isNamedJson || loose.HasComment || loose.HasTightColon))
        {
            if (JsonReader.TryRead(json, context, out faultLine) is { } meant)
            {
                return meant;
            }
        }

        try
        {
            Node document = YamlReader.Read(text, context);
            if (loose is { Json: not null, FirstEscapeLine: > 0 })
            {
                context.Warn(
                    "A backslash in single quotes stands for itself in YAML. For escapes, use double quotes or a .json name.",
                    loose.FirstEscapeLine
                );
            }

            return document;
        }
        catch (MarkovPolytopeException error) when (faultLine > 0 && error.Kind == FormatErrors.InvalidSyntax)
        {
            // The YAML parser would blame a comment or a colon, which are not the fault.
            throw context.Locate(
                FormatErrors.InvalidSyntax.With(
                    $"This is not valid JSON: look for a missing comma, colon or bracket here or just above.",
                    error
                ),
                faultLine
            );
        }
    }
}
