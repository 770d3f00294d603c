using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Where the columns of a log are.</summary>
/// <param name="Header">The names of all columns.</param>
/// <param name="State">The state of each event.</param>
/// <param name="Groups">What tells the sequences apart.</param>
/// <param name="Order">What puts the events in order.</param>
internal sealed record LogColumns(string[] Header, int State, int[] Groups, int[] Order)
{
    private static readonly string[] TimeNames = "Timestamp DateTime EventTime Time Date Step Period Year".Split(' ');
    private static readonly string[] GroupNames =
    [
        .. from name in "Session Visitor User Customer Client Patient Subject Case Episode Sequence Person Account Unit".Split(
            ' '
        )
        from ending in (string[])["", "Id"]
        select name + ending,
        "Id",
    ];

    /// <summary>A column that may have been meant for -OrderBy, or −1.</summary>
    public int UnusedTime { get; } = Order.Length > 0 ? -1 : Unused(Header, TimeNames, [State, .. Groups]);

    /// <summary>A column that may have been meant for -GroupBy, or −1.</summary>
    public int UnusedGroup { get; } = Groups.Length > 0 ? -1 : Unused(Header, GroupNames, [State, .. Order]);

    public static bool AreIn(string[] header, TableOptions options) => Missing(header, options) is null;

    /// <summary>The error for a header that lacks one of the columns.</summary>
    public static MarkovPolytopeException Lacking(string[] header, TableOptions options)
    {
        string found = VisibleText.Quote(string.Join(", ", header));
        return Missing(header, options) is (var parameter, { } name)
            ? FormatErrors.InvalidTable.With(
                $"No column is named {VisibleText.Quote(name)}, which -{parameter} asks for, among {found}."
            )
            : FormatErrors.InvalidTable.With($"Give -StateColumn, to say which of {found} holds the states.");
    }

    /// <summary>Errors do not name the place.</summary>
    public static LogColumns In(string[] header, TableOptions options)
    {
        if (!AreIn(header, options))
        {
            throw Lacking(header, options);
        }

        return new(
            header,
            Find(header, options.StateColumn),
            [.. options.GroupBy.Select(name => Find(header, name))],
            [.. options.OrderBy.Select(name => Find(header, name))]
        );
    }

    private static (string Parameter, string? Name)? Missing(string[] header, TableOptions options)
    {
        (string Parameter, string? Name)[] wanted =
        [
            (nameof(options.StateColumn), options.StateColumn),
            .. options.GroupBy.Select(name => (nameof(options.GroupBy), name)),
            .. options.OrderBy.Select(name => (nameof(options.OrderBy), name)),
        ];
        return Array.FindIndex(wanted, column => Find(header, column.Name) < 0) is >= 0 and int at ? wanted[at] : null;
    }

    private static int Find(string[] header, string? name) =>
        name is null ? ColumnNames.Find(header, ["State"])
        : Array.IndexOf(header, name) is >= 0 and int exact ? exact
        : Array.FindIndex(header, column => column.Equals(name, StringComparison.OrdinalIgnoreCase))
            is >= 0
                and int loose
            ? loose
        : name.All(char.IsLetterOrDigit) ? ColumnNames.Find(header, [name])
        : -1;

    private static int Unused(string[] header, string[] names, int[] used) =>
        ColumnNames.Find([.. header.Select((name, column) => used.Contains(column) ? "" : name)], names);
}
