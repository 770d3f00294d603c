using System.Globalization;
using System.Text;

namespace MarkovPolytope;

/// <summary>Shows users' text in messages, tables and pictures, with nothing hidden and nothing acting on a terminal.</summary>
internal static class VisibleText
{
    /// <summary>A symbol as a label: a byte as its ASCII character or as 0xNN, and a space as ␣.</summary>
    public static string Symbol(object symbol) =>
        symbol switch
        {
            byte value and > 0x20 and < 0x7F => ((char)value).ToString(),
            byte value => string.Create(CultureInfo.InvariantCulture, $"0x{value:X2}"),
            "" => "''",
            _ => Escape((string)symbol).Replace(' ', '␣'),
        };

    /// <summary>Text in quotes for a message, cut to a readable length.</summary>
    public static string Quote(string text)
    {
        const int Longest = 60;
        return text.Length <= Longest ? $"'{Escape(text)}'" : $"'{Escape(text[..Longest])}…'";
    }

    /// <summary>The first few of some names, in quotes.</summary>
    public static string List(IEnumerable<string> names) => List(names, Quote);

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List<T>(IEnumerable<T> items, Func<T, string> show, string separator = ", ")
    {
        const int MostShown = 6;
        IReadOnlyCollection<T> all = items as IReadOnlyCollection<T> ?? [.. items];
        string shown = string.Join(separator, all.Take(MostShown).Select(show));
        return all.Count <= MostShown
            ? shown
            : FormattableString.Invariant($"{shown}{separator}and {all.Count - MostShown} more");
    }

    /// <summary>A symbol for a message.</summary>
    public static string QuoteSymbol(object symbol) =>
        symbol is byte value ? string.Create(CultureInfo.InvariantCulture, $"byte {value}") : Quote((string)symbol);

    /// <summary>Replaces control characters, invisible characters and lone surrogates by escapes such as \n and \u200B.</summary>
    public static string Escape(string text)
    {
        var visible = new StringBuilder(text.Length);
        for (int at = 0; at < text.Length; at++)
        {
            int length = char.IsSurrogatePair(text, at) ? 2 : 1;
            visible.Append(
                text[at] switch
                {
                    '\n' => @"\n",
                    '\r' => @"\r",
                    '\t' => @"\t",
                    not ' ' when IsInvisible(CharUnicodeInfo.GetUnicodeCategory(text, at)) => length == 1
                        ? string.Create(CultureInfo.InvariantCulture, $@"\u{(int)text[at]:X4}")
                        : string.Create(CultureInfo.InvariantCulture, $@"\U{char.ConvertToUtf32(text, at):X8}"),
                    _ => text.AsSpan(at, length),
                }
            );
            at += length - 1;
        }

        return visible.ToString();
    }

    /// <summary>Whether the text has no lone surrogate, and so can be written as UTF-8.</summary>
    public static bool IsWellFormed(string text) =>
        !text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')
        || Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) == text;

    private static bool IsInvisible(UnicodeCategory category) =>
        category
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.Surrogate
                or UnicodeCategory.OtherNotAssigned
                or UnicodeCategory.SpaceSeparator
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator;
}
