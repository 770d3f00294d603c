using System.Text.RegularExpressions;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Drn;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Formats.Schemas;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Text;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Formats;

/// <summary>Reads and writes source, problem and code files.</summary>
internal static partial class Files
{
    /// <summary>Reads a source table, or the source in any family's file, with the problem that the file states.</summary>
    public static (AifvSource Source, MarkovProblem? Problem) ReadSource(Stream stream, ReadContext context)
    {
        if (SheetOf(ref stream, context, wantsSource: true) is { } sheet)
        {
            return (sheet.ReadSource(), null);
        }

        using var text = new TextDecoder(stream, context);
        RefuseModel(text, "a source", context);
        if (CodeTable.IsExported(text.Head, context))
        {
            LosslessCode code = CodeTable.Read(text.ReadToEnd(), context);
            return (code.Source, CodeFamily.Of(code).ProblemOf(code));
        }

        if (!IsDocument(text.Head, context))
        {
            return (new TableFile(text, context).ReadSource(), null);
        }

        Node document = DocumentReader.Read(text.ReadToEnd(), context);
        FileKind kind = FileKind.Of(document, context) ?? FileKind.Source;
        CodeFamily family = CodeFamily.Of(kind) ?? throw WrongKind(kind, FileKind.Source.Noun, context);
        MarkovProblem problem = ProblemIn(document, kind, family, context);
        return (family.SourceOf(problem), problem);
    }

    /// <summary>Reads listed states, or the problem of the best code for the source in a file.</summary>
    public static MarkovProblem ReadProblem(Stream stream, ReadContext context)
    {
        Func<AifvSource, MarkovProblem> problemOfSource = CodeFamily.Of(FileKind.Source)!.ProblemOf;
        if (SheetOf(ref stream, context, wantsSource: false) is { } sheet)
        {
            return sheet.ReadProblem(problemOfSource);
        }

        using var text = new TextDecoder(stream, context);
        if (DrnReader.Recognizes(text.Head, context))
        {
            RefuseOptions("a model in DRN", context);
            return DrnReader.Read(text, context);
        }

        if (CodeTable.IsExported(text.Head, context))
        {
            RefuseOptions("a code", context);
            LosslessCode code = CodeTable.Read(text.ReadToEnd(), context);
            return CodeFamily.Of(code).ProblemOf(code);
        }

        if (!IsDocument(text.Head, context))
        {
            return new TableFile(text, context).ReadProblem(problemOfSource);
        }

        Node document = DocumentReader.Read(text.ReadToEnd(), context);
        FileKind? stated = FileKind.Of(document, context);
        if (stated is null && GivenRows.Read(document, context) is { } table)
        {
            return table;
        }

        FileKind kind = stated ?? GuessKind(document);
        RefuseOptions(kind.Noun, context);
        return kind == FileKind.Problem
            ? ProblemSchema.Read(document, context)
            : ProblemIn(document, kind, CodeFamily.Of(kind) ?? throw WrongKind(kind, "a problem", context), context);
    }

    public static LosslessCode ReadCode(Stream stream, ReadContext context)
    {
        using var decoder = new TextDecoder(stream, context);
        RefuseModel(decoder, "a code", context);
        string text = decoder.ReadToEnd();
        if (string.IsNullOrWhiteSpace(text))
        {
            throw context.Locate(FormatErrors.WrongKindOfFile.With($"The file is empty, so it holds no code."), 0);
        }

        if (CodeTable.Starts(text, context))
        {
            return CodeTable.Read(text, context);
        }

        Node document = IsDocument(text, context)
            ? DocumentReader.Read(text, context)
            : throw WrongKind(FileKind.Source, $"a code. {CodeTable.Hint}", context);

        // A source without trees is a code that lacks them, and its family's schema says so.
        FileKind kind = FileKind.Of(document, context) ?? FileKind.Source;
        return CodeFamily.Of(kind) is { } family && (kind == family.CodeKind || kind == FileKind.Source)
            ? family.ReadCode(document, context)
            : throw WrongKind(kind, "a code", context);
    }

    /// <summary>Reads a YAML or JSON file that must be of one kind.</summary>
    public static Node ReadDocument(Stream stream, FileKind wanted, ReadContext context)
    {
        Node document = DocumentReader.Read(TextDecoder.Read(stream, context), context);
        return FileKind.Of(document, context) is { } kind && kind != wanted
            ? throw WrongKind(kind, wanted.Noun, context)
            : document;
    }

    public static byte[] Write(LosslessCode code, bool asJson) =>
        DocumentWriter.Write(CodeFamily.Of(code).Write(code), asJson);

    /// <summary>The JSON from which another session rebuilds a problem.</summary>
    public static byte[] WriteCopy(MarkovProblem problem) =>
        problem is ListedProblem listed
            ? DocumentWriter.Write(new ProblemWriter(listed, default).Write(isCopy: true), asJson: true)
            : Write(problem, asJson: true);

    public static byte[] Write(MarkovProblem problem, bool asJson, CancellationToken cancellation = default) =>
        DocumentWriter.Write(
            problem is ListedProblem listed
                ? new ProblemWriter(listed, cancellation).Write(isCopy: false)
                : CodeFamily.Of(problem)?.Write(problem)
                    ?? throw FormatErrors.NotExportable.With(
                        $"A problem with an oracle of your own, such as a script block, has no list of states to write. Keep the script that makes it."
                    ),
            asJson
        );

    [GeneratedRegex(
        """(^|[{,])[ \t]*["']?(format|symbols|types|trees|treeCount)["']?[ \t]*:(\s|[{\["0-9])""",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant
    )]
    private static partial Regex SchemaKey();

    public static bool IsDocument(string text, ReadContext context) =>
        !text.StartsWith(TableWriter.OwnHeader, StringComparison.Ordinal)
        && (
            context.Extension is null or ".YAML" or ".YML" or ".JSON"
            || SchemaKey().IsMatch(text.AsSpan(0, Math.Min(text.Length, 1 << 16)))
        );

    // A misspelt first key should be compared with the keys of the file that was meant.
    private static FileKind GuessKind(Node document) =>
        document is MapNode map && !map.Pairs.Any(pair => pair.Value is ListNode { Items: [MapNode, ..] })
            ? FileKind.Source
            : FileKind.Problem;

    private static MarkovProblem ProblemIn(Node document, FileKind kind, CodeFamily family, ReadContext context) =>
        kind == family.CodeKind
            ? family.ProblemOf(family.ReadCode(document, context))
            : family.ReadProblem(document, context);

    /// <summary>The table in a workbook; null for any other file, whose stream is then unpacked and at its start.</summary>
    private static TableFile? SheetOf(ref Stream stream, ReadContext context, bool wantsSource)
    {
        stream = Gzip.Unpacked(stream, context);
        return Workbook.Starts(ref stream) ? Workbook.Open(stream, context, wantsSource)
            : context.Options.Sheet is null ? null
            : throw context.Locate(
                FormatErrors.WrongKindOfFile.With($"The file is no workbook, so -Sheet does not apply."),
                0
            );
    }

    private static void RefuseOptions(string noun, ReadContext context)
    {
        if (context.Options.Given is { } parameter)
        {
            throw context.Locate(
                FormatErrors.WrongKindOfFile.With($"The file holds {noun}, and -{parameter} applies only to a table."),
                0
            );
        }
    }

    private static void RefuseModel(TextDecoder text, string wanted, ReadContext context)
    {
        if (DrnReader.Recognizes(text.Head, context))
        {
            throw context.Locate(
                FormatErrors.WrongKindOfFile.With(
                    $"The file holds a model in DRN, not {wanted}. Import-MarkovProblem reads it."
                ),
                0
            );
        }
    }

    private static MarkovPolytopeException WrongKind(FileKind found, string wanted, ReadContext context) =>
        context.Locate(FormatErrors.WrongKindOfFile.With($"The file holds {found.Noun}, not {wanted}."), 0);
}
