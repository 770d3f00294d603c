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
        object[] keys = [.. (EntriesOf(weight) ?? []).Select(entry => entry.Key)];
        return SourceSchema.ReadSymbols(
            node is TextNode ? new ListNode([node]) : node,
            KindOf(keys),
            readsNumbers: !Array.Exists(keys, key => key is string or char),
            sample: null,
            context
        );
    }

    public static AifvSource FromRows(
        List<PSObject> piped,
        string? symbolProperty,
        string? weightProperty,
        ReadContext context
    )
    {
        var (symbols, weights) = (
            new Column("Symbol", symbolProperty, ColumnNames.Symbol),
            new Column("Weight", weightProperty, ColumnNames.Weight)
        );
        List<PipedRow> rows = [.. piped.Select((row, index) => new PipedRow(row, index + 1, context))];
        if (piped is [{ BaseObject: IDictionary table }] && !(rows[0].Has(symbols) && rows[0].Has(weights)))
        {
            return FromWeight(table, context);
        }

        var cells = rows.ConvertAll(row => (row.Number, Symbol: row.SymbolIn(symbols), Weight: row.CellIn(weights)));
        Func<string, Fraction> readText = WeightColumn.ReaderFor(
            cells.Select(cell => cell.Weight).OfType<string>(),
            trustsPoint: true
        );
        var builder = new SourceBuilder(KindOf([.. cells.Select(cell => cell.Symbol)]), context)
        {
            ReadsNumbers = !cells.Exists(cell => cell.Symbol is char),
        };
        foreach (var (number, symbol, weight) in cells)
        {
            builder.Add(TextOf(symbol), number, () =>
                weight is string text ? readText(text) : NumberText.Parse(TextOf(weight))
            );
        }

        return builder.Build();
    }

    private static SymbolKind? KindOf(object[] symbols) =>
        Array.TrueForAll(symbols, symbol => symbol is string or char) ? null
        : Array.TrueForAll(symbols, symbol => symbol is byte) ? SymbolKind.Byte
        : SymbolKind.Token;
}
