using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace MarkovPolytope.Formats.Documents;

/// <summary>Builds nodes from the parser's events. The library's own model would turn <c>no</c> and <c>01</c> into other things, and has no limits.</summary>
internal sealed partial class YamlReader
{
    private const string CommentRule = "A YAML comment starts with #, and a name with // or /* needs quotes.";

    private readonly Parser parser;
    private readonly ReadContext context;
    private readonly SizeGuard guard;
    private readonly Dictionary<AnchorName, (Node Node, long Size)> anchors = [];
    private int anchorCount;

    private YamlReader(string text, ReadContext context)
    {
        parser = new Parser(new StringReader(text));
        this.context = context;
        guard = new SizeGuard(context);
    }

    private int Line => (int)(parser.Current?.Start.Line ?? 1);

    public static Node Read(string text, ReadContext context)
    {
        if (FirstLineOf(HashAsKey(), text) is > 0 and int hidden)
        {
            throw context.Locate(
                FormatErrors.InvalidSyntax.With(
                    $"YAML takes this line for a comment. Put the symbol # in quotes, or remove the line."
                ),
                hidden
            );
        }

        YamlCensus.RequireWithinLimit(text, context);
        var reader = new YamlReader(text, context);
        try
        {
            return reader.ReadStream();
        }
        catch (YamlException error)
        {
            // The parser's own words do not name these faults, and its line may be that of the map around them.
            (int Line, string Cause)[] suspects =
            [
                (
                    error.Message.Contains(" tab ", StringComparison.Ordinal) ? FirstLineOf(TabIndent(), text) : 0,
                    "Indent with spaces, not tabs."
                ),
                (FirstLineOf(HardSpace(), text), "The line has a non-breaking space where a plain one is needed."),
                (FirstLineOf(CodeFence(), text), "Remove the ``` that came with pasted text."),
                (
                    FirstLineOf(CommentStart(), text) is var marked && Math.Abs(marked - error.Start.Line) <= 1
                        ? marked
                        : 0,
                    CommentRule
                ),
            ];
            var (line, cause) = suspects.FirstOrDefault(
                suspect => suspect.Line > 0,
                (Line: (int)error.Start.Line, Cause: VisibleText.Escape(error.Message))
            );
            throw context.Locate(
                FormatErrors.InvalidSyntax.With($"This is not valid YAML or JSON. {cause}", error),
                line
            );
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner throws these on some unclosed brackets and bad escapes.
            throw context.Locate(
                FormatErrors.InvalidSyntax.With(
                    $"This is not valid YAML or JSON: look for an unclosed bracket or quote, or a bad escape, from here on.",
                    error
                ),
                reader.Line
            );
        }
    }

    [GeneratedRegex(@"^ +#: +['""]?[0-9.][0-9./%eE+-]*['""]?,? *\r?$", RegexOptions.Multiline)]
    private static partial Regex HashAsKey();

    [GeneratedRegex(@"^ *\t", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    [GeneratedRegex(@"(^ *|:)\u00A0", RegexOptions.Multiline)]
    private static partial Regex HardSpace();

    [GeneratedRegex("^```", RegexOptions.Multiline)]
    private static partial Regex CodeFence();

    [GeneratedRegex(@"\A//\S*\s+\S|\A/\*.*\*/\s*\S|\s//|./\*.*\*/", RegexOptions.NonBacktracking)]
    private static partial Regex ForeignComment();

    [GeneratedRegex(@"(?<=^|\s)/[/*]")]
    private static partial Regex CommentStart();

    private static int FirstLineOf(Regex pattern, string text) =>
        pattern.Match(text) is { Success: true } match ? text.AsSpan(0, match.Index).Count('\n') + 1 : 0;

    private Node ReadStream()
    {
        Node? document = null;
        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out _))
        {
            Node next = ReadNode(0);
            parser.Consume<DocumentEnd>();
            if (next is not TextNode { IsAbsent: true })
            {
                document = document is null
                    ? next
                    : throw context.Locate(
                        FormatErrors.InvalidSyntax.With($"A second YAML document starts here. A file holds one."),
                        next.Line
                    );
            }
        }

        return document ?? throw context.Locate(FormatErrors.InvalidSyntax.With($"The file is empty."), 0);
    }

    private Node ReadNode(int depth)
    {
        int line = Line;
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            var (target, size) = anchors.TryGetValue(alias.Value, out var found)
                ? found
                : throw context.Locate(
                    FormatErrors.InvalidSyntax.With(
                        $"The alias {VisibleText.Quote($"*{alias.Value}")} follows no finished anchor of that name. If it is a symbol, put it in quotes."
                    ),
                    line
                );
            guard.Add(size, depth, line);
            return target;
        }

        long before = guard.Count;
        var start = parser.Consume<NodeEvent>();
        guard.Add(SizeGuard.ValuesIn((start as Scalar)?.Value ?? ""), depth, line);
        if (start is Scalar { Style: ScalarStyle.Plain } plain)
        {
            CheckForeignMarks(plain.Value, line);
        }

        Node node = start switch
        {
            Scalar scalar => new TextNode(scalar.Value)
            {
                Line = line,
                IsAbsent = scalar is { Style: ScalarStyle.Plain, Value: "" },
            },
            SequenceStart => new ListNode(ReadItems(depth + 1)) { Line = line },
            _ => new MapNode(ReadPairs(depth + 1)) { Line = line },
        };
        if (!start.Anchor.IsEmpty)
        {
            anchorCount++;
            anchors[start.Anchor] = (node, guard.Count - before);
        }

        return node;
    }

    /// <summary>YAML keeps the comments and the quotes of other languages as part of a name.</summary>
    private void CheckForeignMarks(string text, int line)
    {
        if (text.Contains('/', StringComparison.Ordinal) && ForeignComment().Match(text) is { Success: true } comment)
        {
            context.Warn(
                comment.Index > 0
                    ? $"All of {VisibleText.Quote(text)} was read as one value. {CommentRule}"
                    : throw context.Locate(
                        FormatErrors.InvalidSyntax.With(
                            $"{VisibleText.Quote(text)} starts with a comment. {CommentRule}"
                        ),
                        line
                    ),
                line
            );
        }
        else if (text is ['“' or '„' or '‘', _, .., '”' or '“' or '’'])
        {
            context.Warn($"The curly quotes were read as part of {VisibleText.Quote(text)}. Use straight ones.", line);
        }
    }

    private Node[] ReadItems(int depth)
    {
        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth));
            guard.AddItem(items[^1], depth);
        }

        return [.. items];
    }

    private Pair[] ReadPairs(int depth)
    {
        List<Pair> pairs = [];
        List<MapNode> merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            bool mayMerge = parser.Current is Scalar { Style: ScalarStyle.Plain, Value: "<<" };
            bool hasMarks =
                parser.Current
                is NodeEvent { Tag.IsEmpty: false }
                    and not Scalar { Tag.Value: "tag:yaml.org,2002:str" };
            int line = Line;
            if (ReadNode(depth) is not TextNode { IsAbsent: false } key || (hasMarks && !mayMerge))
            {
                throw context.Locate(
                    FormatErrors.InvalidSyntax.With(
                        $"A key must be text. Put a symbol such as !, &, ?, [ or a space in quotes."
                    ),
                    line
                );
            }

            if (depth == 1)
            {
                guard.StartSection(key.Text);
            }

            int anchorsBefore = anchorCount;
            Node value = ReadNode(depth);
            guard.AddItem(value, depth);
            if (mayMerge && ((value as ListNode)?.Items ?? [value]) is var maps && maps.All(map => map is MapNode))
            {
                merged.AddRange(maps.Cast<MapNode>());
            }
            else
            {
                pairs.Add(new Pair(key.Text, value, line, value is not TextNode && anchorCount > anchorsBefore));
            }
        }

        // A map's own keys win, and then those of the earlier merged maps.
        HashSet<string>? taken = merged.Count > 0 ? [.. pairs.Select(pair => pair.Key)] : null;
        foreach (MapNode map in merged)
        {
            pairs.AddRange(
                map.Pairs.Where(pair => !taken!.Contains(pair.Key)).Select(pair => pair with { IsMerged = true })
            );
            taken!.UnionWith(map.Pairs.Select(pair => pair.Key));
        }

        return [.. pairs];
    }
}
