using MarkovPolytope.Aifv;
using MarkovPolytope.Compression;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Tests;

public class NumberFileTests
{
    private const string Code = """
        maxLength: 2
        escapeBits: 4
        symbols: {0: 5, 1: 2}
        trees: [{0: '0', 1: '10', escape: '11'}]
        """;

    [Theory]
    [InlineData("Symbol,Weight\n0,3\n1,2\n2,1", "a.csv", true, SymbolKind.Character)]
    [InlineData("Symbol,Weight\n0,3\n-1,2\n10,1", "a.csv", true, SymbolKind.Token)]
    [InlineData("Symbol,Weight\n0,3\n01,2", "a.csv", false, SymbolKind.Token)]
    [InlineData("Symbol,Weight\n0,3\n1,2\nx,0", "a.csv", false, SymbolKind.Character)]
    [InlineData("symbols: {0: 3, 1: 2}", "a.yaml", true, SymbolKind.Character)]
    [InlineData("symbols: [3, 2]", "a.yaml", true, SymbolKind.Token)]
    [InlineData("symbolKind: character\nsymbols: {0: 3, 1: 2}", "a.yaml", false, SymbolKind.Character)]
    public void Whole_numbers_are_numbers_unless_the_file_says_otherwise(
        string text,
        string file,
        bool isNumeric,
        SymbolKind kind
    )
    {
        AifvSource source = new Input(text, file).Source(),
            stored = new Input(Files.Write(AifvCode.Design(source), asJson: false), "a.yaml").Source();
        Assert.Equal(
            (isNumeric, kind, isNumeric, kind),
            (source.IsNumeric, source.SymbolKind, stored.IsNumeric, stored.SymbolKind)
        );
    }

    [Theory]
    [InlineData("yaml")]
    [InlineData("json")]
    [InlineData("csv")]
    public void The_frozen_code_with_an_escape_and_a_limit_opens_whole(string extension)
    {
        string file = $"Samples/aifv-code-1-escape.{extension}";
        AifvCode code = Read(File.ReadAllBytes(file), file);
        Assert.Equal((4, 16, 2, true), (code.MaxLength, code.Escape!.Bits, code.Escape.Weight, code.Escape.IsSigned));
        Assert.True(code.IsOptimal);
        int[] message = [0, 0, -1, 1, -2];
        Assert.Equal(message, AifvEncoded.FromEncodedBits(code, "1001000000111111111111111110", 5).DecodeNumbers());
        Assert.Equal([-2], code.MeasureSample(new MemoryStream([0, 0, 0xFF, 0xFE])).UnknownSymbols);
    }

    [Theory]
    [InlineData("maxLength: 2", "maxLength: 1", "MaxLengthTooSmall", "line 1")]
    [InlineData("'11'", "'110'", "InvalidCode", "has 3 bits, but the limit is 2")]
    [InlineData("escapeBits: 4", "", "InvalidCode", "a codeword for 'escape'")]
    [InlineData("escapeBits: 4", "escapeWeight: 4", "MissingKey", "escapeBits")]
    [InlineData("escapeBits: 4", "escapeBits: 40", "InvalidEscape", "line 2")]
    [InlineData("maxLength: 2", "escapeSigned: maybe", "InvalidValue", "true or false")]
    [InlineData("maxLength: 2", "numberType: int7", "InvalidValue", "none of int32, int16")]
    [InlineData(", escape: '11'", "", "InvalidCode", "no codeword for 'escape'")]
    [InlineData(
        "{0: '0', 1: '10', escape: '11'}",
        "{0: '0', 1: '100', escape: '1'}, {0: '1', 1: '010', escape: '011'}",
        "InvalidCode",
        "not a leaf"
    )]
    public void A_fault_in_the_rules_is_named(string part, string replacement, string id, string cause) =>
        Expect.Error(
            id,
            () =>
                Read(
                    System.Text.Encoding.UTF8.GetBytes(Code.Replace(part, replacement, StringComparison.Ordinal)),
                    "a.yaml"
                ),
            cause
        );

    private static AifvCode Read(byte[] bytes, string file) =>
        (AifvCode)Files.ReadCode(new MemoryStream(bytes), new ReadContext(file, warning => Assert.Fail(warning)));
}
