using System.Collections;
using System.Management.Automation;
using System.Reflection;
using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Tables;
using static MarkovPolytope.Cmdlets.Binding.ScriptValues;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>The rows of a policy, to be written as a table in which no name is a formula.</summary>
internal sealed class PolicyTable
{
    private readonly List<object?[]> rows = [];
    private string[] header = [];
    private PropertyInfo?[] properties = [];
    private Type? rowType;

    public bool IsEmpty => rows.Count == 0;

    /// <summary>The rows of a result or a list; null for anything else. Copies from another session count too.</summary>
    public static IEnumerable? RowsIn(object value) =>
        Unwrap(value) switch
        {
            MarkovChain chain => chain.Policy,
            IEnumerable list and not (string or IDictionary) => list,
            PSObject copy => Unwrap(copy.Properties[nameof(MarkovChain.Policy)]?.Value) as IList,
            _ => null,
        };

    public void Add(object? row)
    {
        object? bare = Unwrap(row);
        if (bare is null or PSObject || bare.GetType() != rowType)
        {
            Describe(row);
        }

        // PowerShell's view of an object takes far longer than the object's own properties.
        rows.Add(
            Array.IndexOf(properties, null) < 0
                ? Array.ConvertAll(properties, property => property!.GetValue(bare))
                : Array.ConvertAll(header, name => Unwrap(PSObject.AsPSObject(row).Properties[name].Value))
        );
    }

    public void Write(Stream stream, CancellationToken cancellation)
    {
        bool isAscii = rows.Prepend(header).All(row => row.OfType<string>().All(text => Ascii.IsValid(text)));
        using var writer = new CsvWriter(stream, withMark: !isAscii);
        writer.Row(header);
        foreach (object?[] row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (object? cell in row)
            {
                // A spreadsheet would run -Infinity too.
                bool isPlain = cell is null or int or long || (cell is double number && double.IsFinite(number));
                writer.Raw(isPlain ? TextOf(cell) : CsvWriter.CellOf(TextOf(cell)));
            }

            writer.EndRow();
        }
    }

    private void Describe(object? row)
    {
        string[] names = row is null
            ? []
            : [.. PSObject.AsPSObject(row).Properties.Select(property => property.Name).Where(IsOwnProperty)];
        if (!names.Contains(nameof(PolicyRow.State)) || !names.Contains(nameof(PolicyRow.Action)))
        {
            throw CmdletErrors.UnsuitableInput.With(
                $"Expected a problem, a result, or the rows of a policy with State and Action, not a {Unwrap(row)?.GetType().Name ?? "null"}."
            );
        }

        // The answer to a question about a chance has no cost or value of its own.
        names = names.Contains("Probability")
            ? [.. names.Except([nameof(PolicyRow.Cost), nameof(PolicyRow.Value)])]
            : names;
        header =
            IsEmpty || header.SequenceEqual(names)
                ? names
                : throw CmdletErrors.UnsuitableInput.With(
                    $"The rows of one policy must all have the columns {string.Join(", ", header)}."
                );
        rowType = Unwrap(row)!.GetType();
        properties = Array.ConvertAll(header, name =>
            Array.Find(rowType.GetProperties(), property => property.Name == name && rowType != typeof(PSObject))
        );
    }
}
