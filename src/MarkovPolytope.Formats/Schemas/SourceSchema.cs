using System.Globalization;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>The keys that give a source, in the files of every family.</summary>
internal static class SourceSchema
{
    public static readonly string[] Keys = ["format", "symbolKind", "numberType", "symbols"];

    private static readonly (string Name, SampleFormat? Sample)[] NumberTypes =
    [
        ("int32", null),
        ("int16", new(SampleType.Int16)),
        ("uint16", new(SampleType.UInt16)),
        ("int16be", new(SampleType.Int16, IsBigEndian: true)),
        ("uint16be", new(SampleType.UInt16, IsBigEndian: true)),
    ];

    /// <summary>Whole numbers are numbers, unless the file gives its symbols a kind and no numberType.</summary>
    public static AifvSource Read(Fields fields, ReadContext context)
    {
        var (symbols, kind, numberType) = (fields.Required("symbols"), KindOf(fields), NumberTypeOf(fields));
        AifvSource source = ReadSymbols(
            symbols,
            kind,
            kind is null || numberType is not null,
            numberType?.Sample,
            context
        );
        return source.IsNumeric || numberType is null
            ? source
            : throw fields.Error(
                FormatErrors.InvalidValue,
                fields["numberType"]!.Line,
                $"The file has a numberType, but not all of its symbols are whole numbers."
            );
    }

    /// <summary>Reads a map of symbols to weights, or a list of weights, whose symbols are the numbers 0, 1, ….</summary>
    public static AifvSource ReadSymbols(
        Node symbols,
        SymbolKind? kind,
        bool readsNumbers,
        SampleFormat? sample,
        ReadContext context
    )
    {
        var builder = new SourceBuilder(symbols is ListNode ? kind ?? SymbolKind.Token : kind, context)
        {
            ReadsNumbers = readsNumbers,
            Sample = sample,
        };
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
            .. NumberTypeOf(source) is { } type ? [new("numberType", new TextNode(type))] : Array.Empty<Pair>(),
            new(
                "symbols",
                new MapNode([
                    .. source.Symbols.Zip(source.Weights, (symbol, weight) =>
                        new Pair(KeyOf(symbol), NumberNode(weight))
                    ),
                ])
            ),
        ];

    /// <summary>Null unless the symbols are numbers.</summary>
    public static string? NumberTypeOf(AifvSource source) =>
        source.IsNumeric ? Array.Find(NumberTypes, type => type.Sample == source.Sample).Name : null;

    public static string KeyOf(object symbol) => Convert.ToString(symbol, CultureInfo.InvariantCulture)!;

    public static TextNode NumberNode(Fraction value) => new(NumberText.Format(value)) { IsNumber = true };

    private static (string Name, SampleFormat? Sample)? NumberTypeOf(Fields fields) =>
        fields.OptionalText("numberType")?.Trim() is not { } name ? null
        : Array.Find(NumberTypes, type => type.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            is { Name: not null } known
            ? known
        : throw fields.Error(
            FormatErrors.InvalidValue,
            fields["numberType"]!.Line,
            $"The numberType {VisibleText.Quote(name)} is none of {string.Join(", ", NumberTypes.Select(type => type.Name))}."
        );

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
