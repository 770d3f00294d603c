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
    private readonly Dictionary<string, TransitionColumns> knownColumns = [];
    private readonly List<string> names = [];
    private readonly List<object?> values = [];
    private string[] previousNames = [];
    private TransitionColumns? columns;
    private TransitionTable? transitions;
    private PipedMatrix? matrix;
    private int count;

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
        if (columns is null || !names.SequenceEqual(previousNames))
        {
            previousNames = [.. names];
            columns = matrix is null ? ColumnsOf(previousNames) : columns;
        }

        if (transitions is null)
        {
            matrix ??= new PipedMatrix(context);
            matrix.Add(names, values, count, isOrdered: row.BaseObject is not Hashtable);
            return;
        }

        TransitionCells cells = default;
        cells.State = NameAt(columns!.State, out cells.HasState);
        cells.Action = NameAt(columns.Action, out cells.HasAction);
        cells.Next = NameAt(columns.Next, out cells.HasNext);
        cells.Probability = NumberAt(columns.Probability, out cells.IsProbabilityInvariant);
        cells.Cost = NumberAt(columns.Cost, out cells.IsCostInvariant);
        transitions.Add(cells, count);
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
    private TransitionColumns ColumnsOf(string[] header)
    {
        string key = string.Join('\0', header);
        if (!knownColumns.TryGetValue(key, out TransitionColumns? found))
        {
            knownColumns[key] = found = new TransitionColumns(header);
            transitions ??= found.IsComplete ? new TransitionTable(context) : null;
            transitions?.Use(found, count);
        }

        return found;
    }

    private ReadOnlySpan<char> NameAt(int column, out bool isGiven)
    {
        string text = column < 0 ? "" : TextOf(values[column]);
        isGiven = text.Length > 0;
        return FormulaGuard.Removed(text);
    }

    private ReadOnlySpan<char> NumberAt(int column, out bool isInvariant)
    {
        isInvariant = column >= 0 && values[column] is not string;
        return column < 0 ? [] : TextOf(values[column]).AsSpan().Trim();
    }

    private MarkovPolytopeException Unsuitable(FormattableString cause) =>
        context.Locate(CmdletErrors.UnsuitableInput.With(cause), count + 1);
}
