namespace MarkovPolytope.Formats.Tables;

/// <summary>The usual names of the two columns, for CSV headers and for piped objects. An earlier name wins.</summary>
internal static class ColumnNames
{
    public static readonly string[] Symbol =
    [
        "Symbol",
        "Character",
        "Char",
        "Letter",
        "Token",
        "Word",
        "Byte",
        "Name",
        "Key",
    ];

    public static readonly string[] Weight =
    [
        "Weight",
        "Count",
        "Frequency",
        "Freq",
        "Occurrences",
        "Probability",
        "Prob",
        "P",
        "Percent",
        "Percentage",
        "Share",
        "Value",
    ];

    /// <summary>Labels of a row or a column that adds up the others.</summary>
    public static readonly string[] Total = ["Total", "Sum", "Summe", "Gesamt", "GrandTotal"];

    /// <summary>The index of the column with the best of the names; −1 if none has one.</summary>
    /// <remarks>Letter case, a plural, spaces, punctuation and a unit in brackets do not count.</remarks>
    public static int Find(IReadOnlyList<string> columns, string[] names)
    {
        List<string> bare = [.. columns.Select(Bare)];
        return names.Select(name => bare.IndexOf(Bare(name))).FirstOrDefault(index => index >= 0, -1);
    }

    public static bool Is(string column, params string[] names) => Find([column], names) == 0;

    private static string Bare(string name)
    {
        const int Longest = 64;
        Span<char> letters = stackalloc char[Longest];
        int count = 0;
        for (int at = 0; at < Math.Min(name.Length, Longest) && name[at] is not ('(' or '['); at++)
        {
            if (char.IsLetterOrDigit(name[at]) || name[at] == '\'')
            {
                letters[count++] = char.ToUpperInvariant(name[at]);
            }
        }

        return new string(letters[..count] is [_, .., 'S'] ? letters[..(count - 1)] : letters[..count]);
    }
}
