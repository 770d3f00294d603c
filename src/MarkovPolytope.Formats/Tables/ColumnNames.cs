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

    /// <summary>The index of the column with the best of the names, in any case, in the plural, or before a unit in brackets; −1 if none has one.</summary>
    public static int Find(IReadOnlyList<string> columns, string[] names)
    {
        List<string> bare =
        [
            .. columns.Select(column => column.Split('(', '[')[0].Trim(' ', '\u00A0', '#', '%', ':').TrimEnd('s', 'S')),
        ];
        return names
            .Select(name =>
                bare.FindIndex(column => column.Equals(name.TrimEnd('s'), StringComparison.OrdinalIgnoreCase))
            )
            .FirstOrDefault(index => index >= 0, -1);
    }
}
