using System.Globalization;
using MarkovPolytope.Aifv;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>The keys that give a source, in the files of every family.</summary>
internal static class SourceSchema
{
    public static readonly string[] Keys = ["format", "symbolKind", "symbols"];

    public static AifvSource Read(Fields fields, ReadContext context) =>
        ReadSymbols(fields.Required("symbols"), KindOf(fields), context);

    /// <summary>Reads a map of symbols to weights, or a list of weights, whose symbols are the tokens 0, 1, ….</summary>
    public static AifvSource ReadSymbols(Node symbols, SymbolKind? kind, ReadContext context)
    {
        var builder = new SourceBuilder(symbols is ListNode ? kind ?? SymbolKind.Token : kind, context);
        IEnumerable<Pair> pairs = symbols switch
        {
            MapNode map => map.Pairs,
            ListNode list => list.Items.Select(
                (item, index) => new Pair(index.ToString(CultureInfo.InvariantCulture), item, item.Line)
            ),
            _ => throw context.Locate(
                FormatErrors.InvalidValue.With($"Expected a map of symbols to weights, or a list of weights."),
                symbols.Line
            ),
        };
        foreach (Pair pair in pairs)
        {
            builder.Add(pair.Key, pair.Line, () =>
                pair.Value is TextNode weight
                    ? NumberText.Parse(weight.Text)
                    : throw FormatErrors.InvalidNumber.With($"Expected a number, not a list or a map.")
            );
        }

        return builder.Build();
    }

    public static Pair[] PairsOf(AifvSource source) =>
        [
            new("symbolKind", new TextNode(source.SymbolKind.ToString().ToLowerInvariant())),
            new(
                "symbols",
                new MapNode([
                    .. source.Symbols.Zip(source.Weights, (symbol, weight) =>
                        new Pair(KeyOf(symbol), NumberNode(weight))
                    ),
                ])
            ),
        ];

    public static string KeyOf(object symbol) => Convert.ToString(symbol, CultureInfo.InvariantCulture)!;

    public static TextNode NumberNode(Fraction value) => new(NumberText.Format(value)) { IsNumber = true };

    private static SymbolKind? KindOf(Fields fields) =>
        fields.OptionalText("symbolKind")?.Trim() switch
        {
            null => null,
            string name when Enum.GetNames<SymbolKind>().Contains(name, StringComparer.OrdinalIgnoreCase) =>
                Enum.Parse<SymbolKind>(name, ignoreCase: true),
            string name => throw fields.Error(
                FormatErrors.InvalidValue,
                fields["symbolKind"]!.Line,
                $"The symbolKind {VisibleText.Quote(name)} is none of byte, character and token."
            ),
        };
}
