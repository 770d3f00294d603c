using System.Collections;
using System.Management.Automation;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Tables;
using static MarkovPolytope.Cmdlets.Binding.ScriptValues;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>A column of piped rows: the property that the user named, or else one with a usual name.</summary>
internal sealed record Column(string Role, string? Named, string[] UsualNames);

/// <summary>An object or a hashtable on the pipeline, as one row of a source.</summary>
internal sealed class PipedRow(PSObject row, int number, ReadContext context)
{
    private readonly string[] names = row.BaseObject is IDictionary table
        ? [.. table.Keys.OfType<string>()]
        : [.. row.Properties.Select(property => property.Name)];

    public int Number => number;

    public bool Has(Column column) => NameOf(column) is not null;

    public object? CellIn(Column column)
    {
        string name = NameOf(column) ?? throw Missing(column);
        return Unwrap(row.BaseObject is IDictionary table ? table[name] : row.Properties[name].Value);
    }

    public object SymbolIn(Column column) =>
        (column.Named is null ? KeyOfGroup() : null)
        ?? CellIn(column)
        ?? throw context.Locate(CodeErrors.InvalidSymbol.With($"The symbol is null."), number);

    private string? NameOf(Column column) =>
        column.Named is { } named
            ? Array.Find(names, name => name.Equals(named, StringComparison.OrdinalIgnoreCase))
            : names.ElementAtOrDefault(ColumnNames.Find(names, column.UsualNames));

    private MarkovPolytopeException Missing(Column column)
    {
        string wanted = column.Named ?? $"{string.Join(", ", column.UsualNames.Take(4))} or the like";
        string found = VisibleText.Quote(string.Join(", ", names));
        string remedy = $"Name one with -{column.Role}Property, or pipe the output of Group-Object.";
        return context.Locate(
            CmdletErrors.UnsuitableInput.With(
                $"The {row.BaseObject.GetType().Name} has no property named {wanted}, only {found}. {remedy}"
            ),
            number
        );
    }

    /// <summary>The value that Group-Object grouped by, which keeps its type where Name does not; null for other rows.</summary>
    private object? KeyOfGroup()
    {
        bool isGroup = row.TypeNames[0].Contains("Commands.GroupInfo", StringComparison.Ordinal);
        if (!isGroup || Unwrap(row.Properties["Values"]?.Value) is not IList { Count: 1 } values)
        {
            return null;
        }

        string key = TextOf(values[0]);
        var members = (Unwrap(row.Properties["Group"]?.Value) as IEnumerable)?.Cast<object>().Select(Unwrap) ?? [];
        var texts = members.Where(member => member is string or char).Select(TextOf);
        if (
            texts.FirstOrDefault(text => text != key && text.Equals(key, StringComparison.OrdinalIgnoreCase)) is
            { } other
        )
        {
            context.Warn(
                $"The group {VisibleText.Quote(key)} also counts {VisibleText.Quote(other)}, which gets no codeword. Use Group-Object -CaseSensitive.",
                number
            );
        }

        return Unwrap(values[0]);
    }
}
