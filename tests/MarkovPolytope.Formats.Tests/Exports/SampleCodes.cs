using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Tests.Exports;

/// <summary>Codes of every family, for every kind of symbol.</summary>
internal static class SampleCodes
{
    /// <summary>Texts that mean something in TeX, DOT, XML, C, CSV, YAML or a spreadsheet.</summary>
    public static readonly string[] Awkward =
    [
        "a_b%",
        "\"}",
        "*/",
        "=A1",
        @"\N",
        "&amp;<b>",
        "??/",
        "x,y;z",
        "'-1",
        "é$#^~",
        "name_x",
    ];

    private static readonly Lazy<Dictionary<string, LosslessCode>> Codes = new(Design);

    public static IReadOnlyDictionary<string, LosslessCode> All => Codes.Value;

    public static TheoryData<string> Names => [.. All.Keys];

    public static AifvSource Tokens(params string[] tokens) =>
        AifvSource.FromWeights(
            tokens.Select((token, i) => KeyValuePair.Create(token, (Fraction)1 / (i + 1) / (i + 1)))
        );

    private static Dictionary<string, LosslessCode> Design()
    {
        AifvSource awkward = Tokens(Awkward),
            hidden = Tokens("symbols: x", "", " ", " a ", "\0", "␀", "\r\n", "\u00015", "01", "1", "a b", "\uFEFF"),
            text = AifvSource.FromText("aaaaaaaaaaaaaaaaaaaaaaaa  -\"é😀\n'"),
            numbers = Tokens("0", "-1", "1", "300", "-70000"),
            bytes = AifvSource.FromByteCounts([
                .. Enumerable.Range(0, 256).Select(value => 1L + (9_000 / ((value ^ 77) + 1))),
            ]),
            skewed = AifvSource.FromWeights([new("y", 98), new("n", 1), new("?", 1)]),
            single = Tokens("only");
        return new()
        {
            ["aifv_awkward"] = AifvCode.Design(awkward, 3),
            ["aifv_hidden"] = AifvCode.Design(hidden, 2),
            ["aifv_text"] = AifvCode.Design(text, 4),
            ["aifv_numbers"] = AifvCode.Design(numbers, 1),
            ["aifv_bytes"] = AifvCode.Design(bytes, 2),
            ["aifv_skewed"] = AifvCode.Design(skewed, 6),
            ["aifv_single"] = AifvCode.Design(single, 2),
            ["parsing_awkward"] = ParsingCode.Design(awkward, 12),
            ["parsing_hidden"] = ParsingCode.Design(hidden, 20, ParsingForm.NoEmptyWord),
            ["parsing_text"] = ParsingCode.Design(text, 3),
            ["parsing_numbers"] = ParsingCode.Design(numbers, 40, ParsingForm.Tunstall),
            ["parsing_bytes"] = ParsingCode.Design(AifvSource.FromBytes("abracadabra\0\0"u8), 300),
            ["parsing_skewed"] = ParsingCode.Design(skewed, 64),
            ["parsing_single"] = ParsingCode.Design(single, 5),
        };
    }
}
