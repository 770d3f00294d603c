using System.Collections;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Transitions;
using static MarkovPolytope.Cmdlets.Binding.ScriptValues;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Makes a problem from the rows on a pipeline, which are transitions or the rows of a matrix.</summary>
internal sealed class PipedTable(ReadContext context)
{
    private readonly Dictionary<string, Layout> layouts = [];
    private readonly List<string> names = [];
    private readonly List<object?> values = [];
    private string[] previousNames = [];
    private Layout? layout;
    private TransitionTable? transitions;
    private PipedMatrix? matrix;
    private int count;

    // Only a table that was written here and read by Import-Csv has apostrophes that are no part of its names.
    private bool isFromCsv;

    /// <summary>Adds a row, or each row of a collection or of a two-dimensional array.</summary>
    public void Add(object? item)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        switch (Unwrap(item))
        {
            case null:
                break;
            case Array { Rank: 2 } grid:
                foreach (object?[] row in grid.Cast<object?>().Chunk(Math.Max(1, grid.GetLength(1))))
                {
                    Add(row);
                }

                break;
            case var single when IsSingle(single) || single is FileSystemInfo:
                throw Unsuitable(
                    $"Expected a row with columns, not the {single.GetType().Name} {VisibleText.Quote(TextOf(single))}. Import-MarkovProblem reads a file, and ConvertFrom-Csv makes rows of text."
                );
            case IEnumerable items and not IDictionary:
                AddList([.. items.Cast<object?>().Select(Unwrap)]);
                break;
            default:
                AddRow(PSObject.AsPSObject(item));
                break;
        }
    }

    public ListedProblem Build() =>
        transitions?.Build(trustsPoint: true)
        ?? matrix?.Build()
        ?? throw FormatErrors.InvalidTable.With($"No rows were given, so there is no problem to make.");

    private static bool IsSingle(object? value) => value is null or string or ValueType;

    private void AddList(object?[] items)
    {
        if (Array.TrueForAll(items, IsSingle))
        {
            matrix ??= transitions is null
                ? new PipedMatrix(context)
                : throw Unsuitable($"A list follows rows with columns.");
            matrix.Add(items, ++count);
        }
        else if (
            Array.Exists(items, item => item is IList list && list.Cast<object?>().Any(inner => Unwrap(inner) is IList))
        )
        {
            throw Unsuitable($"The lists are nested deeper than the rows of a matrix.");
        }
        else
        {
            Array.ForEach(items, Add);
        }
    }

    private void AddRow(PSObject row)
    {
        count++;
        Take(row);
        if (layout is null || !names.SequenceEqual(previousNames))
        {
            previousNames = [.. names];
            layout = matrix is null ? LayoutOf(previousNames) : layout;
        }

        if (transitions is null)
        {
            matrix ??= new PipedMatrix(context);
            matrix.Add(names, values, count, isOrdered: row.BaseObject is not Hashtable);
            return;
        }

        TransitionColumns columns = layout!.Columns;
        isFromCsv =
            layout.IsOwn && row.BaseObject is PSCustomObject && values.TrueForAll(value => value is string or null);
        TransitionCells cells = default;
        cells.State = NameAt(columns.State, out cells.HasState);
        cells.Action = NameAt(columns.Action, out cells.HasAction);
        cells.Next = NameAt(columns.Next, out cells.HasNext);
        cells.Weight = NumberAt(columns.Weight, out cells.IsWeightInvariant);
        cells.Cost = NumberAt(columns.Cost, out cells.IsCostInvariant);
        transitions.Add(cells, count);
        foreach (var (index, column) in layout.Further)
        {
            transitions.Add(column, NumberAt(index, out bool isInvariant), isInvariant);
        }
    }

    private void Take(PSObject row)
    {
        names.Clear();
        values.Clear();
        if (row.BaseObject is IDictionary table)
        {
            names.AddRange(table.Keys.Cast<object>().Select(TextOf));
            values.AddRange(table.Values.Cast<object?>().Select(Unwrap));
            return;
        }

        foreach (PSPropertyInfo property in row.Properties)
        {
            if (property.IsGettable && property.Name is not ("PSComputerName" or "RunspaceId" or "PSShowComputerName"))
            {
                names.Add(property.Name);
                values.Add(Unwrap(property.Value));
            }
        }
    }

    /// <summary>The first row decides between transitions and a matrix.</summary>
    private Layout LayoutOf(string[] header)
    {
        string key = string.Join('\0', header);
        if (!layouts.TryGetValue(key, out Layout? found))
        {
            var columns = new TransitionColumns(header, context.Options.Normalize);
            transitions ??= columns.IsComplete ? new TransitionTable(context) : null;
            bool isOwn =
                header.Length > 4
                && string.Join(',', header).StartsWith(TableWriter.OwnHeader, StringComparison.Ordinal);
            layouts[key] = found = new(columns, transitions?.Use(columns, count) ?? [], isOwn);
        }

        return found;
    }

    private ReadOnlySpan<char> NameAt(int column, out bool isGiven)
    {
        string text = column < 0 ? "" : TextOf(values[column]);
        isGiven = text.Length > 0;
        return isFromCsv ? FormulaGuard.Removed(text) : text;
    }

    private ReadOnlySpan<char> NumberAt(int column, out bool isInvariant)
    {
        isInvariant = column >= 0 && values[column] is not string;
        return column < 0 ? [] : TextOf(values[column]).AsSpan().Trim();
    }

    private MarkovPolytopeException Unsuitable(FormattableString cause) =>
        context.Locate(CmdletErrors.UnsuitableInput.With(cause), count + 1);

    private sealed record Layout(TransitionColumns Columns, (int Index, FurtherColumn Column)[] Further, bool IsOwn);
}
