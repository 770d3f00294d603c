using System.Collections;
using System.Globalization;
using System.Management.Automation;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Transitions;
using static MarkovPolytope.Cmdlets.Binding.ScriptValues;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Makes a problem from the rows on a pipeline, which are transitions, events or the rows of a matrix.</summary>
internal sealed class PipedTable(ReadContext context)
{
    private readonly GivenRows rows = new(context);
    private readonly List<string> names = [];
    private readonly List<(string Text, bool IsNumber)> cells = [];
    private int count;

    /// <summary>The chain of one sequence of states, or of a list of sequences.</summary>
    public static ListedProblem FromSequence(object?[] items, ReadContext context)
    {
        var counts = new EventCounts(context);
        bool areSeveral = Array.Exists(items, item => Unwrap(item) is IEnumerable and not string);
        int sequence = 0;
        foreach (object? events in areSeveral ? items : [items])
        {
            foreach (object? state in Unwrap(events) is IEnumerable list and not string ? list : new[] { events })
            {
                context.Cancellation.ThrowIfCancellationRequested();
                counts.Add(
                    sequence,
                    IsSingle(Unwrap(state))
                        ? counts.StateOf(TextOf(state), 0)
                        : throw CmdletErrors.UnsuitableInput.With(
                            $"A sequence holds the names of states, not a {Unwrap(state)!.GetType().Name}. For rows with columns, pipe them and give -StateColumn."
                        )
                );
            }

            sequence++;
        }

        return counts.Build();
    }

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

    public ListedProblem Build() => rows.Build();

    private static bool IsSingle(object? value) => value is null or string or ValueType;

    private void AddList(object?[] items)
    {
        if (Array.TrueForAll(items, IsSingle))
        {
            rows.Add(
                rows.NeedsNames
                    ? throw Unsuitable($"Expected a row with columns, not a list.")
                    : Array.ConvertAll(items, TextOf),
                ++count
            );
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
        names.Clear();
        cells.Clear();
        if (row.BaseObject is IDictionary table)
        {
            names.AddRange(table.Keys.Cast<object>().Select(TextOf));
            cells.AddRange(table.Values.Cast<object?>().Select(CellOf));
        }
        else
        {
            foreach (PSPropertyInfo property in row.Properties)
            {
                if (property.IsGettable && IsOwnProperty(property.Name))
                {
                    names.Add(property.Name);
                    cells.Add(CellOf(property.Value));
                }
            }
        }

        rows.Add(
            new GivenRow(names, cells, ++count)
            {
                IsOrdered = row.BaseObject is not Hashtable,
                MayBeCsv = row.BaseObject is PSCustomObject && !cells.Exists(cell => cell.IsNumber),
            }
        );
    }

    private (string Text, bool IsNumber) CellOf(object? value) =>
        Unwrap(value) switch
        {
            // The usual text of a date has no fractions of a second, and leaves the order of day and month open.
            DateTime or DateTimeOffset or DateOnly when context.Options.IsLog => (
                ((IFormattable)Unwrap(value)!).ToString("o", CultureInfo.InvariantCulture),
                false
            ),
            TimeSpan span when context.Options.IsLog => (TextOf(span.TotalSeconds), true),
            var other => (TextOf(other), other is not (string or null)),
        };

    private MarkovPolytopeException Unsuitable(FormattableString cause) =>
        context.Locate(CmdletErrors.UnsuitableInput.With(cause), count + 1);
}
