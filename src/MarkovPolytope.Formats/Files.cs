using System.Text.RegularExpressions;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats;

/// <summary>Reads and writes source, problem and code files.</summary>
internal static partial class Files
{
    /// <summary>Reads a source file, a CSV file, or the source of a code file.</summary>
    public static (AifvSource Source, int? TreeCount) ReadSource(Stream stream, ReadContext context)
    {
        string text = TextDecoder.Read(stream, context);
        return IsDocument(text, context)
            ? SourceOf(Parse(text, context), context)
            : (CsvSource.Read(text, context), null);
    }

    /// <summary>Reads a problem file, or a source as its AIFV problem; <paramref name="treeCount"/> overrides the source's own.</summary>
    public static MarkovProblem ReadProblem(Stream stream, ReadContext context, int? treeCount = null)
    {
        string text = TextDecoder.Read(stream, context);
        Node? document = IsDocument(text, context) ? Parse(text, context) : null;
        if (document is not null && (FileKind.Of(document, context) ?? GuessKind(document)) == FileKind.Problem)
        {
            return treeCount is null
                ? ProblemSchema.Read(document, context)
                : throw WrongKind(FileKind.Problem, "a source with a tree count", context);
        }

        var (source, ownCount) = document is null ? (CsvSource.Read(text, context), null) : SourceOf(document, context);
        return new AifvProblem(source, treeCount ?? ownCount ?? TreeDefinition.DefaultTreeCount);
    }

    public static AifvCode ReadCode(Stream stream, ReadContext context)
    {
        string text = TextDecoder.Read(stream, context);
        Node document = IsDocument(text, context)
            ? Parse(text, context)
            : throw WrongKind(FileKind.Source, FileKind.Code.Noun, context);
        return FileKind.Of(document, context) == FileKind.Problem
            ? throw WrongKind(FileKind.Problem, FileKind.Code.Noun, context)
            : CodeSchema.Read(document, context);
    }

    public static byte[] Write(AifvCode code, bool asJson) => DocumentWriter.Write(CodeSchema.Write(code), asJson);

    public static byte[] Write(MarkovProblem problem, bool asJson, CancellationToken cancellation = default) =>
        DocumentWriter.Write(
            problem switch
            {
                ListedProblem listed => ProblemSchema.Write(listed, cancellation),
                AifvProblem trees => SourceSchema.Write(trees),
                _ => throw FormatErrors.NotExportable.With(
                    $"A problem with a script-block oracle has no list of states to write. Keep the script that makes it."
                ),
            },
            asJson
        );

    [GeneratedRegex(
        """(^|[{,])[ \t]*["']?(format|symbols|types|trees|treeCount)["']?[ \t]*:(\s|[{\["0-9])""",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant
    )]
    private static partial Regex SchemaKey();

    private static bool IsDocument(string text, ReadContext context) =>
        Path.GetExtension(context.File)?.ToUpperInvariant() is null or ".YAML" or ".YML" or ".JSON"
        || SchemaKey().IsMatch(text.AsSpan(0, Math.Min(text.Length, 1 << 16)));

    private static Node Parse(string text, ReadContext context) =>
        JsonReader.TryRead(text, context) ?? YamlReader.Read(text, context);

    // A misspelt first key should be compared with the keys of the file that was meant.
    private static FileKind GuessKind(Node document) =>
        document is MapNode map && !map.Pairs.Any(pair => pair.Value is ListNode { Items: [MapNode, ..] })
            ? FileKind.Source
            : FileKind.Problem;

    private static (AifvSource Source, int? TreeCount) SourceOf(Node document, ReadContext context)
    {
        FileKind? kind = FileKind.Of(document, context);
        if (kind == FileKind.Code)
        {
            AifvCode code = CodeSchema.Read(document, context);
            return (code.Source, code.TreeCount);
        }

        return kind == FileKind.Problem
            ? throw WrongKind(kind, FileKind.Source.Noun, context)
            : SourceSchema.Read(new Fields(document, SourceSchema.Keys, context), context);
    }

    private static MarkovPolytopeException WrongKind(FileKind found, string wanted, ReadContext context) =>
        context.Locate(FormatErrors.WrongKindOfFile.With($"The file holds {found.Noun}, not {wanted}."), 0);
}
