using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Contexts;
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
            ["aifv_escape"] = AifvCode.Solve(new AifvProblem(numbers, 4).WithEscape(12, weight: 2).WithMaxLength(5)),
            ["aifv_escape_wide"] = AifvCode.Solve(new AifvProblem(numbers, 2).WithEscape(32)),
            ["aifv_escape_bytes"] = AifvCode.Solve(new AifvProblem(bytes, 3).WithEscape(8, maxSymbolCount: 5)),
            ["aifv_escape_text"] = AifvCode.Solve(new AifvProblem(text, 8).WithEscape(21)),
            ["aifv_digits"] = AifvCode.Design(new Input("Symbol,Weight\n0,9\n1,2\n2,1", "a.csv").Source()),
            ["context_awkward"] = ContextCode.Design(
                new(
                    ContextSource.FromTokens(
                        [.. Awkward, "", "\0", .. Awkward[..3]],
                        new() { ContextCount = 3, AllPairs = true }
                    )
                )
            ),
            ["context_bytes"] = ContextCode.Design(
                new(
                    ContextSource.FromBytes(
                        "aaaaaaaaaaaaaaaaaaaabracadabra\0\0"u8,
                        new() { Order = 2, AllPairs = true }
                    ),
                    4
                )
            ),
            ["context_single"] = ContextCode.Design(new(ContextSource.WithoutMemory(single))),
            ["parsing_awkward"] = ParsingCode.Design(awkward, 12),
            ["parsing_hidden"] = ParsingCode.Design(hidden, 20, ParsingForm.NoEmptyWord),
            ["parsing_text"] = ParsingCode.Design(text, 3),
            ["parsing_numbers"] = ParsingCode.Design(numbers, 40, ParsingForm.Tunstall),
            ["parsing_bytes"] = ParsingCode.Design(AifvSource.FromBytes("abracadabra\0\0"u8), 300),
            ["parsing_skewed"] = ParsingCode.Design(skewed, 64),
            ["parsing_single"] = ParsingCode.Design(single, 5),
            ["channel_awkward"] = Over(AwkwardChannel(), awkward, 0),
            ["channel_hidden"] = Over(Lettered("\0 é\n"), Tokens("", " ", "\0", "␀", "\r\n", "01"), 0),
            ["channel_text"] = Over(Dna(), AifvSource.FromText("aaaaaaaa  -é😀"), 0),
            ["channel_numbers"] = Over(Channel.Bits, numbers, 3),
            ["channel_bytes"] = ChannelCode.Design(
                ChannelProblem.WithTreeCount(AifvSource.FromBytes("aaaaaaaaaaaabra\0"u8), Lettered("10"), 3)
            ),
            ["channel_skewed"] = Over(AwkwardChannel(), skewed, 2),
            ["channel_single"] = Over(Dna(), single, 1),
        };
    }

    private static ChannelCode Over(Channel channel, AifvSource source, int delay) =>
        ChannelCode.Design(new ChannelProblem(source, channel, delay));

    /// <summary>The first letter costs 2, the next 1½, and so on down, so that the cheapest is not the first.</summary>
    private static Channel Lettered(string letters) =>
        Channel.FromLetters(letters.Select((letter, i) => KeyValuePair.Create(letter, 1 + ((Fraction)1 / (i + 1)))));

    private static Channel AwkwardChannel() =>
        new([
            new ChannelState("=A1", [new('=', 1, "=A1"), new('"', 2, "*/\"}")]),
            new ChannelState("*/\"}", [new('%', 1, "")]),
            new ChannelState("", [new('\\', 1, "=A1"), new('=', 3, "")]),
        ]);

    /// <summary>No base follows itself.</summary>
    private static Channel Dna() =>
        new(
            "ACGT".Select(last => new ChannelState(
                $"{last}",
                "ACGT".Where(next => next != last).Select(next => new ChannelLetter(next, 1, $"{next}"))
            ))
        );
}
