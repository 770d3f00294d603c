using System.Collections;
using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;
using MarkovPolytope.Formats.Tables;
using MarkovPolytope.Formats.Text;
using static MarkovPolytope.Cmdlets.Binding.ScriptValues;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Makes a source from -Weight, or from piped rows.</summary>
internal static class ScriptSources
{
    public static AifvSource FromWeight(object weight, ReadContext context)
    {
        if (Unwrap(weight) is AifvSource source)
        {
            return source;
        }

        Node node = ToNode(weight, context);
        return SourceSchema.ReadSymbols(node is TextNode ? new ListNode([node]) : node, EntriesOf(weight) is { } entries ? KindOf([.. entries.Select(entry => entry.Key)]) : null, context);
    }

    public static AifvSource FromRows(List<PSObject> rows, string? symbolProperty, string? weightProperty, ReadContext context)
    {
        string[] symbolNames = symbolProperty is null ? ColumnNames.Symbol : [symbolProperty], weightNames = weightProperty is null ? ColumnNames.Weight : [weightProperty];
        if (rows is [{ BaseObject: IDictionary only }] && (Find(NamesOf(rows[0]), symbolNames) is null || Find(NamesOf(rows[0]), weightNames) is null))
        {
            return FromWeight(only, context);
        }

        var cells = rows.Select((row, index) => context.At(index + 1, null, () =>
            (Symbol: (symbolProperty is null ? KeyOfGroup(row, index + 1, context) : null) ?? CellOf(row, symbolNames, "Symbol"), Weight: CellOf(row, weightNames, "Weight")))).ToList();
        Func<string, Fraction> readText = WeightColumn.ReaderFor(cells.Select(cell => cell.Weight).OfType<string>(), trustsPoint: true);
        var builder = new SourceBuilder(KindOf([.. cells.Select(cell => cell.Symbol)]), context);
        for (int index = 0; index < cells.Count; index++)
        {
            var (symbol, weight) = cells[index];
            builder.Add(
                symbol is null ? throw context.Locate(AifvErrors.InvalidSymbol.With($"The symbol is null."), index + 1) : TextOf(symbol),
                index + 1,
                () => weight is string text ? readText(text) : NumberText.Parse(TextOf(weight)));
        }

        return builder.Build();
    }

    private static SymbolKind? KindOf(object?[] symbols) =>
        Array.TrueForAll(symbols, symbol => symbol is string or char) ? null : Array.TrueForAll(symbols, symbol => symbol is byte) ? SymbolKind.Byte : SymbolKind.Token;

    private static string[] NamesOf(PSObject row) => row.BaseObject is IDictionary table ? [.. table.Keys.OfType<string>()] : [.. row.Properties.Select(property => property.Name)];

    private static string? Find(string[] columns, string[] names) =>
        Array.Find(columns, column => column.Equals(names[0], StringComparison.OrdinalIgnoreCase)) ?? (names.Length > 1 && ColumnNames.Find(columns, names) is >= 0 and int index ? columns[index] : null);

    private static object? CellOf(PSObject row, string[] names, string role)
    {
        string[] columns = NamesOf(row);
        string name = Find(columns, names) ?? throw CmdletErrors.UnsuitableInput.With(
            $"The {row.BaseObject.GetType().Name} has no property named {string.Join(", ", names.Take(4))}{(names.Length > 1 ? " or the like" : "")}, only {VisibleText.Quote(string.Join(", ", columns))}. Name one with -{role}Property, or pipe the output of Group-Object.");
        return Unwrap(row.BaseObject is IDictionary table ? table[name] : row.Properties[name].Value);
    }

    /// <summary>The value that Group-Object grouped by, which keeps its type where Name does not; null for other rows.</summary>
    private static object? KeyOfGroup(PSObject row, int number, ReadContext context)
    {
        if (!row.TypeNames[0].Contains("Commands.GroupInfo", StringComparison.Ordinal) || Unwrap(row.Properties["Values"]?.Value) is not IList { Count: 1 } values)
        {
            return null;
        }

        string key = TextOf(values[0]);
        if (Unwrap(row.Properties["Group"]?.Value) is IEnumerable members
            && members.Cast<object>().Select(Unwrap).Where(member => member is string or char).Select(TextOf).FirstOrDefault(member => member != key && member.Equals(key, StringComparison.OrdinalIgnoreCase)) is { } other)
        {
            context.Warn($"The group {VisibleText.Quote(key)} also counts {VisibleText.Quote(other)}, which gets no codeword. Use Group-Object -CaseSensitive.", number);
        }

        return Unwrap(values[0]);
    }
}
