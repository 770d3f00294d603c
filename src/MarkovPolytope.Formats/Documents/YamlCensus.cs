namespace MarkovPolytope.Formats.Documents;

/// <summary>
/// Counts the values of a YAML text in one quick pass, since the parser takes many seconds to reach the limit. The count
/// is never too high: an alias or a text of several lines counts as one, and it stops at what it cannot be sure of.
/// </summary>
internal sealed class YamlCensus
{
    private readonly string text;
    private readonly SizeGuard guard;
    private readonly Stack<(int Column, bool IsList)> blocks = [];
    private int at;
    private int line = 1;
    private int lineStart;
    private int flowDepth;

    // Where an anchor or a tag began the next value. A key's column is that of its anchor.
    private int markedAt = -1;

    private YamlCensus(string text, ReadContext context) => (this.text, guard) = (text, new SizeGuard(context));

    /// <summary>Throws if the text surely has too many values. Each takes a character, so a short text is not read.</summary>
    public static void RequireWithinLimit(string text, ReadContext context)
    {
        if (text.Length > Limits.Values)
        {
            CountIn(text, context);
        }
    }

    public static long CountIn(string text, ReadContext context)
    {
        var census = new YamlCensus(text, context);
        while (census.SkipSpace() && census.CountToken()) { }

        return census.guard.Count;
    }

    private bool IsBreakAt(int index) => index >= text.Length || text[index] is ' ' or '\t' or '\r' or '\n';

    private bool IsColonAt(int index) => index < text.Length && text[index] == ':' && IsBreakAt(index + 1);

    /// <summary>Moves to the next token, and is false at the end.</summary>
    private bool SkipSpace()
    {
        for (bool isComment = false; at < text.Length; at++)
        {
            isComment |= text[at] == '#';
            if (text[at] is '\n' or '\r')
            {
                (line, lineStart, isComment) = (line + (text[at] == '\n' ? 1 : 0), at + 1, false);
            }
            else if (!isComment && !IsBreakAt(at))
            {
                return true;
            }
        }

        return false;
    }

    private bool CountToken()
    {
        switch (text[at])
        {
            case '%' when at == lineStart:
                SkipLine();
                return true;
            case '|' or '>':
                guard.Add(1, 0, line);
                SkipLine();
                return flowDepth == 0 && SkipIndentedLines();
            case '?' or '%':
                return false;
            case '[' or '{':
                guard.Add(1, flowDepth++, line);
                break;
            case ']' or '}':
                flowDepth = Math.Max(0, flowDepth - 1);
                break;
            case ',':
            case ':' when flowDepth > 0 || IsColonAt(at):
                break;
            case '-' when IsBreakAt(at + 1):
                Open(at - lineStart, isList: true);
                break;
            case '&' or '*' or '!':
            case '-' when at == lineStart && text.AsSpan(at).StartsWith("---"):
                CountMark();
                return true;
            default:
                return CountScalar();
        }

        at++;
        return true;
    }

    private void CountMark()
    {
        guard.Add(text[at] == '*' ? 1 : 0, 0, line);
        markedAt = markedAt < lineStart && text[at] != '-' ? at : markedAt;
        while (!IsBreakAt(at) && text[at] is not (',' or ']' or '}'))
        {
            at++;
        }
    }

    private void SkipLine() =>
        at = text.AsSpan(at).IndexOfAny('\r', '\n') is >= 0 and int length ? at + length : text.Length;

    /// <summary>Moves past the lines on which a text goes on: those that are indented further than its key or its dash.</summary>
    private bool SkipIndentedLines()
    {
        if (!blocks.TryPeek(out var top))
        {
            return false;
        }

        while (SkipSpace() && at - lineStart > top.Column)
        {
            SkipLine();
        }

        return true;
    }

    private bool CountScalar()
    {
        int start = at,
            column = (markedAt >= lineStart ? markedAt : at) - lineStart;
        markedAt = -1;
        bool isQuoted = text[at] is '"' or '\'';
        if (isQuoted)
        {
            char quote = text[at++];
            while (at < text.Length && (text[at] != quote || text.AsSpan(at) is ['\'', '\'', ..]))
            {
                at += text[at] == (quote == '"' ? '\\' : '\'') ? 2 : 1;
            }

            at++;
        }
        else
        {
            while (++at < text.Length && !EndsPlainScalar()) { }
        }

        ReadOnlySpan<char> typed = text.AsSpan(start..Math.Min(at, text.Length));
        ReadOnlySpan<char> value = isQuoted && typed.Length > 1 ? typed[1..^1] : typed.TrimEnd();
        guard.Add(isQuoted && value.ContainsAny("\\'\r\n") ? 1 : SizeGuard.ValuesIn(value), 0, line);
        if (flowDepth == 0 && IsColonAt(at))
        {
            Open(column, isList: false);
            return true;
        }

        // In brackets, plain text goes on in the next line if no comma comes between.
        return isQuoted
            || (flowDepth == 0 ? SkipIndentedLines() : !SkipSpace() || text[at] is ',' or ':' or ']' or '}');
    }

    private bool EndsPlainScalar() =>
        text[at] switch
        {
            '\r' or '\n' => true,
            ':' => IsBreakAt(at + 1),
            '#' => IsBreakAt(at - 1),
            ',' or '[' or ']' or '{' or '}' => flowDepth > 0,
            _ => false,
        };

    /// <summary>Counts the list or the map that an item or a key belongs to, unless that has begun already.</summary>
    private void Open(int column, bool isList)
    {
        // A list may stand at the same column as the key that it is the value of.
        while (blocks.TryPeek(out var top) && (top.Column > column || (top == (column, true) && !isList)))
        {
            blocks.Pop();
        }

        if (!blocks.TryPeek(out var open) || open != (column, isList))
        {
            guard.Add(1, 0, line);
            blocks.Push((column, isList));
        }
    }
}
