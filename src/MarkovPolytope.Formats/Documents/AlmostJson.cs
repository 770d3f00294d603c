using System.Buffers;
using System.Globalization;
using System.Text;

namespace MarkovPolytope.Formats.Documents;

/// <summary>
/// Rewrites JSON as JavaScript and Python write it, with comments, single quotes and bare words, as strict JSON with the
/// same lines. Numbers become strings, which the schemas read alike.
/// </summary>
internal sealed class AlmostJson
{
    private static readonly SearchValues<char> Punctuation = SearchValues.Create("{}[],:");
    private static readonly SearchValues<char> WordEnds = SearchValues.Create("{}[],:\r\n");

    private readonly string text;
    private readonly StringBuilder json;
    private int at;

    public AlmostJson(string text, CancellationToken cancellation)
    {
        (this.text, json) = (text, new StringBuilder());
        while (at < text.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!CopyToken())
            {
                return;
            }
        }

        Json = json.ToString();
    }

    /// <summary>Null if the text has an open quote, or something that only YAML has, such as an anchor.</summary>
    public string? Json { get; }

    /// <summary>Whether it has a comment that YAML would take for text.</summary>
    public bool HasComment { get; private set; }

    /// <summary>Whether it has a pair such as x:1, which YAML would take for one word.</summary>
    public bool HasTightColon { get; private set; }

    /// <summary>The first line with a backslash in single quotes, or 0.</summary>
    public int FirstEscapeLine { get; private set; }

    private ReadOnlySpan<char> Rest => text.AsSpan(at);

    /// <summary>The length of the comment that the text starts with, or 0. A key such as //: or /*: is none.</summary>
    private static int CommentLength(ReadOnlySpan<char> rest) =>
        rest switch
        {
            ['/', '/' or '*', .. var after] when after.TrimStart("/*=!").TrimStart(' ') is [':', ..] => 0,
            ['#', ':', ..] => 0,
            ['/', '/', ..] or ['#', ..] => rest.IndexOfAny('\r', '\n') is >= 0 and int end ? end : rest.Length,
            ['/', '*', .. var after] => after.IndexOf("*/") is >= 0 and int end ? end + 4 : -1,
            _ => 0,
        };

    private bool CopyToken()
    {
        char first = text[at];
        if (first is ' ' or '\t' or '\r' or '\n' || Punctuation.Contains(first))
        {
            json.Append(text[at++]);
            return true;
        }

        if (CommentLength(Rest) is not 0 and int length)
        {
            HasComment |= first == '/';
            json.Append('\n', Rest[..Math.Max(0, length)].Count('\n'));
            at += length;
            return length > 0;
        }

        return first is '"' or '\'' ? CopyString(first) : first is not ('&' or '*' or '!' or '#') && CopyWord();
    }

    private bool CopyString(char quote)
    {
        json.Append('"');
        for (at++; at < text.Length && text[at] is not ('\r' or '\n'); at++)
        {
            if (Rest is ['\\', char escaped, ..])
            {
                FirstEscapeLine =
                    quote == '\'' && FirstEscapeLine == 0 ? text.AsSpan(0, at).Count('\n') + 1 : FirstEscapeLine;
                json.Append(
                    escaped switch
                    {
                        '\'' => "'",
                        'x' => @"\u00",
                        _ => Rest[..2],
                    }
                );
                at++;
            }
            else if (quote == '\'' && Rest is ['\'', '\'', ..])
            {
                json.Append(text[++at]);
            }
            else if (text[at] == quote)
            {
                json.Append('"');
                at++;
                return true;
            }
            else
            {
                Append(text[at]);
            }
        }

        return false;
    }

    private bool CopyWord()
    {
        int start = at;
        bool isNumber = text[at] is (>= '0' and <= '9') or '.' or '+' or '-';
        for (at++; at < text.Length && !WordEnds.Contains(text[at]); at++)
        {
            bool mayBeComment = char.IsWhiteSpace(text[at - 1]) || (isNumber && text[at] == '/');
            if (mayBeComment && CommentLength(Rest) != 0)
            {
                break;
            }
        }

        ReadOnlySpan<char> word = text.AsSpan(start..at).TrimEnd(" \t");
        HasTightColon |= Rest is [':', not (' ' or '\t' or '\r' or '\n'), ..];
        if (word is "null" && Rest is not [':', ..])
        {
            json.Append("null");
            return true;
        }

        json.Append('"');
        foreach (char letter in word)
        {
            Append(letter);
        }

        json.Append('"');
        return true;
    }

    private void Append(char letter)
    {
        if (letter is '"' or '\\' or < ' ')
        {
            json.Append(@"\u").Append(((int)letter).ToString("X4", CultureInfo.InvariantCulture));
        }
        else
        {
            json.Append(letter);
        }
    }
}
