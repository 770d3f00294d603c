using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace MarkovPolytope.Formats.Exports;

/// <summary>A C header in the making. In the C that it is given, "name_" and "NAME_" become the file's own prefix.</summary>
/// <remarks>A user's text enters only through <see cref="Strings"/>, and never stands in a comment.</remarks>
internal sealed partial class CFile(string fileName, CancellationToken cancellation)
{
    public const int MostTableBytes = 1 << 20;

    // C99 promises string literals of this length, and no more.
    private const int LongestString = 4_095;
    private const int LineWidth = 116;

    private static readonly (string Name, int Bytes, long Least, long Most)[] Types =
    [
        ("uint8_t", 1, 0, byte.MaxValue),
        ("int8_t", 1, sbyte.MinValue, sbyte.MaxValue),
        ("uint16_t", 2, 0, ushort.MaxValue),
        ("int16_t", 2, short.MinValue, short.MaxValue),
        ("uint32_t", 4, 0, uint.MaxValue),
        ("int32_t", 4, int.MinValue, int.MaxValue),
    ];

    private readonly string prefix = PrefixOf(fileName);
    private readonly StringBuilder body = new();
    private (string Title, string Usage) opening = ("", "");
    private long tableBytes;

    /// <summary>The narrowest type that holds the values.</summary>
    public static (string Name, int Bytes) TypeOf(IReadOnlyCollection<int> values)
    {
        var (least, most) = (values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max());
        var (name, bytes, _, _) = Array.Find(Types, type => type.Least <= least && most <= type.Most);
        return (name, bytes);
    }

    /// <summary>Where each of several runs starts when they are laid end to end, and last where they end.</summary>
    public static IEnumerable<int> StartsOf(IEnumerable<int> lengths)
    {
        int start = 0;
        foreach (int length in lengths.Prepend(0))
        {
            yield return start += length;
        }
    }

    public void Open(FormattableString title, string usage) => opening = (FormattableString.Invariant(title), usage);

    public void Add(string code) => body.Append(Named(code)).Append("\n\n");

    public void Define(string name, long value, string comment) =>
        Add(FormattableString.Invariant($"/* {comment} */\n#define NAME_{name} {value}u"));

    /// <summary>Throws if tables of that many more bytes would be too large. Call it before making large ones.</summary>
    public void RequireRoom(long bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        if (tableBytes + bytes > MostTableBytes)
        {
            throw FormatErrors.NotExportable.With(
                $"The code is too large for a C header: its tables would take more than {MostTableBytes >> 20} MiB. Design it with fewer symbols, trees or words."
            );
        }
    }

    public void Table(string name, string comment, IEnumerable<int> values)
    {
        // C has no empty arrays.
        int[] entries = [.. values.Take(MostTableBytes + 1).DefaultIfEmpty()];
        var (type, bytes) = TypeOf(entries);
        Take((long)bytes * entries.Length);
        AddArray(type, name, comment, Array.ConvertAll(entries, entry => entry.ToString(CultureInfo.InvariantCulture)));
    }

    /// <summary>A table of strings in UTF-8.</summary>
    public void Strings(string name, string comment, IReadOnlyList<string> texts)
    {
        const int PointerBytes = 4;
        if (texts.FirstOrDefault(text => Encoding.UTF8.GetByteCount(text) > LongestString) is { } longest)
        {
            throw FormatErrors.NotExportable.With(
                $"The symbol {VisibleText.Quote(longest)} is too large for a C header: C99 allows strings of {LongestString:N0} bytes."
            );
        }

        Take(texts.Sum(text => Encoding.UTF8.GetByteCount(text) + 1L + PointerBytes));
        AddArray("char *const", name, comment, [.. texts.Select(LiteralOf)]);
    }

    public override string ToString()
    {
        string guard = $"MARKOVPOLYTOPE_{prefix.ToUpperInvariant()}_H";
        string comment = FormattableString.Invariant(
            $"""
            {opening.Title}
            Made by MarkovPolytope. This is C99. It needs no library, allocates nothing, keeps no state between
            calls, and stays within the sizes that it is given. Its tables take about {tableBytes:N0} bytes.

            {Named(opening.Usage)}
            """
        );
        IEnumerable<string> lines = comment.ReplaceLineEndings("\n").Split('\n').Select(line => $" * {line}".TrimEnd());
        return $"/*\n{string.Join('\n', lines)}\n */\n#ifndef {guard}\n#define {guard}\n\n"
            + $"#include <stddef.h>\n#include <stdint.h>\n\n{body}#endif\n";
    }

    private static string PrefixOf(string fileName)
    {
        string name = NotInNames().Replace(fileName, "_").Trim('_').ToLowerInvariant();
        return name is [>= 'a', ..] ? name : $"code_{name}".TrimEnd('_');
    }

    // An octal escape has at most three digits, so it cannot swallow what follows. Two question marks could be a trigraph.
    private static string LiteralOf(string text) =>
        $"\"{string.Concat(Encoding.UTF8.GetBytes(text).Select(EscapeOf))}\"";

    private static string EscapeOf(byte value) =>
        (char)value switch
        {
            '"' or '\\' or '?' => $@"\{(char)value}",
            >= ' ' and <= '~' => $"{(char)value}",
            _ => $@"\{Convert.ToString(value, 8).PadLeft(3, '0')}",
        };

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotInNames();

    [GeneratedRegex(@"\b(name|NAME)(?=_)")]
    private static partial Regex Placeholder();

    private string Named(string code) =>
        Placeholder()
            .Replace(code.ReplaceLineEndings("\n"), match =>
                match.Value == "name" ? prefix : prefix.ToUpperInvariant()
            );

    private void Take(long bytes)
    {
        RequireRoom(bytes);
        tableBytes += bytes;
    }

    private void AddArray(string type, string name, string comment, string[] entries)
    {
        body.Append(
            Named(
                FormattableString.Invariant($"/* {comment} */\nstatic const {type} name_{name}[{entries.Length}] = {{")
            )
        );
        int column = LineWidth;
        foreach (string entry in entries)
        {
            bool startsLine = column + entry.Length + 2 > LineWidth;
            column = (startsLine ? 3 : column) + entry.Length + 2;
            body.Append(startsLine ? "\n    " : " ").Append(entry).Append(',');
        }

        body.Append("\n};\n\n");
    }
}
