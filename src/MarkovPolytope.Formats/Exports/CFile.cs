using System.Globalization;
using System.Text;

namespace MarkovPolytope.Formats.Exports;

/// <summary>A member of a C struct; an array if <paramref name="Length"/> is above 0.</summary>
internal readonly record struct CField(string Type, string Name, int Length = 0);

/// <summary>A C header in the making. In the C that it is given, "name_" and "NAME_" become the file's own prefix.</summary>
/// <remarks>A user's text enters only through <see cref="Strings"/>, and never stands in a comment.</remarks>
internal sealed class CFile(string fileName, CancellationToken cancellation)
{
    public const int MostTableBytes = 1 << 20;

    // C99 promises string literals of this length, and no more.
    private const int LongestString = 4_095;
    private const int LineWidth = 116;

    // So many bytes fit on a line, even if each is escaped. C99 promises lines of 4,095 characters.
    private const int BytesPerLiteral = 256;

    private static readonly (string Name, int Bytes, long Least, long Most)[] Types =
    [
        ("uint8_t", 1, 0, byte.MaxValue),
        ("int8_t", 1, sbyte.MinValue, sbyte.MaxValue),
        ("uint16_t", 2, 0, ushort.MaxValue),
        ("int16_t", 2, short.MinValue, short.MaxValue),
        ("uint32_t", 4, 0, uint.MaxValue),
        ("int32_t", 4, int.MinValue, int.MaxValue),
    ];

    private readonly CNames names = new(fileName);
    private readonly Dictionary<string, (int Bytes, int Alignment)> layouts = Types.ToDictionary(
        type => type.Name,
        type => (type.Bytes, type.Bytes)
    );
    private readonly HashSet<string> structs = [];
    private readonly StringBuilder body = new();
    private (string Title, string Usage) opening = ("", "");
    private long tableBytes;

    /// <summary>The narrowest type that holds the values.</summary>
    private static (string Name, int Bytes) TypeOf(IReadOnlyCollection<int> values)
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

    /// <summary>Names the narrowest type that holds the values.</summary>
    public void Typedef(string name, string comment, IReadOnlyCollection<int> values) =>
        Typedef(name, comment, TypeOf(values));

    public void Typedef(string name, string comment, (string Name, int Bytes) type)
    {
        layouts[$"name_{name}"] = (type.Bytes, type.Bytes);
        Add($"/* {comment} */\ntypedef {type.Name} name_{name};");
    }

    /// <summary>Declares a struct, and a function that clears it without the C library. Returns its size.</summary>
    public int Struct(string name, string comment, params CField[] fields)
    {
        // With the widest fields first, only the end is padded.
        fields = [.. fields.OrderByDescending(field => layouts[field.Type].Alignment)];
        int alignment = layouts[fields[0].Type].Alignment,
            bytes = fields.Sum(field => layouts[field.Type].Bytes * Math.Max(1, field.Length));
        bytes = (bytes + alignment - 1) / alignment * alignment;
        layouts[$"name_{name}"] = (bytes, alignment);
        structs.Add($"name_{name}");
        Add(
            $$"""
            /* {{comment}} */
            typedef struct {
                {{string.Join("\n    ", fields.Select(DeclarationOf))}}
            } name_{{name}};

            static inline void name_{{name}}_clear(name_{{name}} *self)
            {
                {{string.Join("\n    ", fields.SelectMany(ClearingOf))}}
            }
            """
        );
        return bytes;
    }

    /// <summary>Declares the encoder's and the decoder's state.</summary>
    public void States(CField[] encoder, CField[] decoder)
    {
        Define(
            "ENCODER_BYTES",
            Struct("encoder", "An encoder between two pieces.", encoder),
            "The size of an encoder."
        );
        Define("DECODER_BYTES", Struct("decoder", "A decoder between two pieces.", decoder), "The size of a decoder.");
    }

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
        string comment = FormattableString.Invariant(
            $"""
            {opening.Title}
            Made by MarkovPolytope. This is C99. It needs no library, allocates nothing, has no global state, and
            stays within the sizes that it is given.
            Its tables take {tableBytes} bytes. An encoder takes {layouts[
                "name_encoder"
            ].Bytes} bytes of state, and a decoder {layouts["name_decoder"].Bytes}.

            {names.Described(opening.Usage)}
            """
        );
        IEnumerable<string> lines = comment.ReplaceLineEndings("\n").Split('\n').Select(line => $" * {line}".TrimEnd());
        string code =
            body
            + Named(
                FormattableString.Invariant(
                    $"/* The size of all the tables, where a pointer takes 4 bytes. */\n#define NAME_TABLE_BYTES {tableBytes}u"
                )
            );
        return $"/*\n{string.Join('\n', lines)}\n */\n#ifndef {names.Guard}\n#define {names.Guard}\n\n"
            + $"#include <stddef.h>\n#include <stdint.h>\n\n{names.Prologue}\n\n{code}\n\n{names.Epilogue(code)}\n\n#endif\n".ReplaceLineEndings(
                "\n"
            );
    }

    private static string DeclarationOf(CField field) =>
        FormattableString.Invariant($"{field.Type} {field.Name}{(field.Length > 0 ? $"[{field.Length}]" : "")};");

    // An octal escape has at most three digits, so it cannot swallow what follows. Two question marks could be a trigraph.
    private static string LiteralOf(string text) =>
        $"\"{string.Join("\"\n    \"", Encoding.UTF8.GetBytes(text).Chunk(BytesPerLiteral).Select(part => string.Concat(part.Select(EscapeOf))))}\"";

    private static string EscapeOf(byte value) =>
        (char)value switch
        {
            '"' or '\\' or '?' => $@"\{(char)value}",
            >= ' ' and <= '~' => $"{(char)value}",
            _ => $@"\{Convert.ToString(value, 8).PadLeft(3, '0')}",
        };

    private IEnumerable<string> ClearingOf(CField field) =>
        structs.Contains(field.Type) ? [$"{field.Type}_clear(&self->{field.Name});"]
        : field.Length == 0 ? [$"self->{field.Name} = 0;"]
        : Enumerable.Range(0, field.Length).Select(at => FormattableString.Invariant($"self->{field.Name}[{at}] = 0;"));

    private string Named(string code) => names.Named(code.ReplaceLineEndings("\n"));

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
