using System.Text.RegularExpressions;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>
/// Reads bytes as edits to whole values and lines of a file. Nearly every change to a file's own bytes breaks its syntax,
/// and so never reaches the checks of what the file means.
/// </summary>
internal static partial class TextEdits
{
    private const int BytesPerEdit = 4;
    private const int MostEdits = 12;
    private const int MostLength = 32 << 10;

    private static readonly string[] EdgeValues =
    [
        .. "0 1 2 3 8 9 -0 -1 00 01 10 11 0.5 1/3 1/0 0/0 50% NaN .inf 255 256 65536 65537".Split(' '),
        .. "2147483647 4294967296 1e-17 1e-320 1e-999 1e308 1e999 0.9999999 1.0000001".Split(' '),
        .. "a x byte char token null ~ [] {} [0] [[]] \"\" '=1' \"\\0\" \"\\n\" \"\\ud800\" \U0001F600".Split(' '),
        "\" \"",
        new('0', 70),
        new('1', 3000),
        "0." + new string('7', 3000),
    ];

    /// <param name="text">The file.</param>
    /// <param name="edits">Each is what to do, where in two bytes, and with what.</param>
    public static string Apply(string text, byte[] edits)
    {
        foreach (byte[] edit in edits.Chunk(BytesPerEdit).Take(MostEdits))
        {
            if (edit is not [byte action, byte low, byte high, byte with])
            {
                break;
            }

            MatchCollection parts = (action % 8 < 5 ? Value() : Line()).Matches(text);
            if (parts.Count > 0)
            {
                int at = ((high << 8) + low) % parts.Count;
                Match part = parts[at],
                    other = parts[(at + with) % parts.Count];
                string replacement = (action % 8) switch
                {
                    0 or 1 => EdgeValues[with % EdgeValues.Length],
                    2 or 5 => other.Value,
                    3 or 6 => part.Value + other.Value,
                    _ => "",
                };

                // Renaming every use of a value keeps the references to it whole.
                string edited =
                    action % 64 < 3
                        ? Value().Replace(text, value => value.Value == part.Value ? replacement : value.Value)
                        : text.Remove(part.Index, part.Length).Insert(part.Index, replacement);
                text = edited.Length <= MostLength ? edited : text;
            }
        }

        return text;
    }

    [GeneratedRegex("""[^\s,;:"'\[\]{}]+""")]
    private static partial Regex Value();

    [GeneratedRegex(@".+\n?")]
    private static partial Regex Line();
}
