using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>A row whose cells have names. A cell that was a number has a decimal point, whatever the others have.</summary>
internal sealed record GivenRow(List<string> Names, List<(string Text, bool IsNumber)> Cells, int Line)
{
    public bool IsOrdered { get; init; } = true;

    /// <summary>Whether it may be from Import-Csv.</summary>
    public bool MayBeCsv { get; init; }
}

/// <summary>Makes a problem from the rows of a pipeline or a document, which are transitions, events or the rows of a matrix.</summary>
internal sealed class GivenRows(ReadContext context)
{
    private readonly Dictionary<string, Layout> layouts = [];
    private string[] previousNames = [];
    private Layout? layout;
    private TransitionTable? transitions;
    private EventLog? log;
    private HeldMatrix? matrix;

    /// <summary>Whether the rows so far have been transitions or events, which a list cannot follow.</summary>
    public bool NeedsNames => transitions is not null || context.Options.IsLog;

    /// <summary>The problem in a list of rows, or in a map from states to their rows; null for any other document.</summary>
    public static ListedProblem? Read(Node document, ReadContext context)
    {
        Pair[] items = document switch
        {
            ListNode list => [.. list.Items.Select(item => new Pair("", item, item.Line))],
            MapNode map => [.. map.Pairs],
            _ => [],
        };
        bool isMap = document is MapNode;
        if (
            items.Length < (isMap ? 2 : 1)
            || !Array.TrueForAll(items, item => item.Value.GetType() == items[0].Value.GetType() && IsRow(item.Value))
        )
        {
            return null;
        }

        // A matrix is held with all its zeros.
        long width = items
            .SelectMany(item => (item.Value as MapNode)?.Pairs ?? [])
            .DistinctBy(pair => pair.Key)
            .Count();
        if (width * items.Length > Limits.Values)
        {
            throw context.Locate(
                FormatErrors.InputTooLarge.With(
                    $"As a table, the rows have more than {Limits.Values:N0} cells. A .csv file with a row for each transition holds far more."
                ),
                0
            );
        }

        var rows = new GivenRows(context);
        foreach (var (name, row, line, _, _) in items)
        {
            context.Report();
            string[] label = isMap ? [name] : [];
            if (row is MapNode map)
            {
                rows.Add(
                    new GivenRow(
                        [.. label.Select(_ => ""), .. map.Pairs.Select(pair => pair.Key)],
                        [.. label.Concat(map.Pairs.Select(pair => TextOf(pair.Value))).Select(text => (text, false))],
                        line
                    )
                );
            }
            else
            {
                rows.Add([.. label, .. ((ListNode)row).Items.Select(TextOf)], line);
            }
        }

        return rows.Build();

        static string TextOf(Node cell) => cell is TextNode { IsAbsent: false } text ? text.Text : "";

        static bool IsRow(Node row) =>
            row is ListNode list
                ? list.Items.All(cell => cell is TextNode)
                : row is MapNode map && map.Pairs.All(pair => pair.Value is TextNode);
    }

    public void Add(string?[] cells, int line) => (matrix ??= new HeldMatrix(context)).Add(cells, line);

    /// <summary>The row's lists are not kept.</summary>
    public void Add(GivenRow row)
    {
        if (layout is null || !row.Names.SequenceEqual(previousNames))
        {
            previousNames = [.. row.Names];
            layout = matrix is null ? LayoutOf(previousNames, row.Line) : layout;
        }

        if (log is not null)
        {
            log.Add(layout!.Events!, column => row.Cells[column].Text, row.Line);
        }
        else if (transitions is not null)
        {
            AddTransition(transitions, layout!, row);
        }
        else
        {
            (matrix ??= new HeldMatrix(context)).Add(row);
        }
    }

    public ListedProblem Build() =>
        log?.Build()
        ?? transitions?.Build(trustsPoint: true)
        ?? matrix?.Build()
        ?? throw FormatErrors.InvalidTable.With($"No rows were given, so there is no problem to make.");

    private static void AddTransition(TransitionTable table, Layout layout, GivenRow row)
    {
        // Only a table that was written here and read by Import-Csv has apostrophes that are no part of its names.
        bool isGuarded = layout.IsOwn && row.MayBeCsv;
        TransitionColumns columns = layout.Columns;
        TransitionCells cells = default;
        cells.State = NameAt(columns.State, out cells.HasState);
        cells.Action = NameAt(columns.Action, out cells.HasAction);
        cells.Next = NameAt(columns.Next, out cells.HasNext);
        cells.Weight = columns.Weight < 0 ? "1" : NumberAt(columns.Weight, out cells.IsWeightInvariant);
        cells.Cost = NumberAt(columns.Cost, out cells.IsCostInvariant);
        table.Add(cells, row.Line);
        foreach (var (index, column) in layout.Further)
        {
            table.Add(column, NumberAt(index, out bool isInvariant), isInvariant);
        }

        ReadOnlySpan<char> NameAt(int column, out bool isGiven)
        {
            string text = column < 0 ? "" : row.Cells[column].Text;
            isGiven = text.Length > 0;
            return isGuarded ? FormulaGuard.Removed(text) : text;
        }

        ReadOnlySpan<char> NumberAt(int column, out bool isInvariant)
        {
            isInvariant = column >= 0 && row.Cells[column].IsNumber;
            return column < 0 ? [] : row.Cells[column].Text.AsSpan().Trim();
        }
    }

    /// <summary>The first row decides between transitions and a matrix.</summary>
    private Layout LayoutOf(string[] header, int line)
    {
        string key = string.Join('\0', header);
        if (!layouts.TryGetValue(key, out Layout? found))
        {
            var columns = new TransitionColumns(header, context.Options.Normalize);
            log ??= context.Options.IsLog ? new EventLog(context) : null;
            transitions ??= log is null && columns.IsComplete ? new TransitionTable(context) : null;
            layouts[key] = found = new(
                columns,
                transitions?.Use(columns, line) ?? [],
                log is null ? null : context.At(line, null, () => LogColumns.In(header, context.Options)),
                header.Length > 4
                    && string.Join(',', header).StartsWith(TableWriter.OwnHeader, StringComparison.Ordinal)
            );
        }

        return found;
    }

    private sealed record Layout(
        TransitionColumns Columns,
        (int Index, FurtherColumn Column)[] Further,
        LogColumns? Events,
        bool IsOwn
    );
}
