using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Formats.Families;
using MarkovPolytope.Parsing;
using nietras.SeparatedValues;

namespace MarkovPolytope.Tests.Exports;

public sealed class CodeTableTests
{
    // The code of the YAML below. In tree 0, 00 goes on from the empty codeword, which so has degree 1.
    private const string Table = """
        Tree,Symbol,Codeword,NextTree,Length,Weight,Format,SymbolKind
        0,a,"",1,0,0.9,aifv-code/1,character
        0,b,00,0,2,0.1,,
        1,a,1,0,1,0.9,,
        1,b,01,0,2,0.1,,

        """;

    private const string Counted = """
        Tree,Symbol,Codeword,NextTree,Length,Weight,Format,SymbolKind,RowCount
        0,a,"",1,0,0.9,aifv-code/1,character,
        0,b,00,0,2,0.1,,,
        1,a,1,0,1,0.9,,,
        1,b,01,0,2,0.1,,,4

        """;

    private const string Yaml = "symbols: {a: 0.9, b: 0.1}\ntrees: [{a: '', b: '00'}, {a: '1', b: '01'}]";

    private const string Words =
        "Tree,Index,Symbols,LastSymbolWeight\n0,0,a,6\n0,1,aa,6\n0,2,b,3\n0,3,c,1\n1,0,b,3\n1,1,ba,6\n1,2,c,1\n1,3,ca,6";

    private readonly List<string> warnings = [];

    [Fact]
    public void A_table_has_a_row_for_each_tree_and_codeword() =>
        Assert.Equal(Counted, Encoding.UTF8.GetString(CodeExport.Write(Read(Yaml), "a.CSV")));

    [Theory]
    [MemberData(nameof(SampleCodes.Names), MemberType = typeof(SampleCodes))]
    public void A_table_is_refused_at_every_cut_that_loses_data(string name)
    {
        byte[] table = CodeExport.Write(SampleCodes.All[name], "a.csv");
        IEnumerable<int> cuts = Enumerable
            .Range(0, table.Length - 1)
            .Where(length => length < 160 || length > table.Length - 40 || (length < 2_000 && table[length] == '\n'));
        Assert.All(cuts, length => Assert.Throws<MarkovPolytopeException>(() => Read(table[..length])));
        AssertSame(SampleCodes.All[name], Read(table[..^1]));
    }

    [Theory]
    [InlineData("1,b,01,0,2,0.1,,,4\n", "", "line 4", "cut short")]
    [InlineData("0,b,00,0,2,0.1,,,\n", "", "line 4", "has 3 rows, but its RowCount is 4")]
    public void A_table_that_has_lost_rows_says_so(string part, string replacement, string place, string cause) =>
        Expect.Error(
            "InvalidTable",
            () => Read(Counted.Replace(part, replacement, StringComparison.Ordinal)),
            place,
            cause
        );

    [Theory]
    [InlineData("RowCount\n", "RowCount\n,,bits,,bits,%,-,-,rows\n", "row of units")]
    [InlineData("1,b,", "1, b ,", "Spaces around")]
    [InlineData("0,b,00", "0,b, 00", "Spaces around")]
    public void Units_and_stray_spaces_are_passed_over_with_a_warning(string part, string replacement, string warning)
    {
        AssertSame(Read(Yaml), Read(Counted.Replace(part, replacement, StringComparison.Ordinal)));
        Assert.Contains(warning, Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(SampleCodes.Names), MemberType = typeof(SampleCodes))]
    public void A_code_comes_back_whole_even_if_its_rows_are_shuffled(string name)
    {
        LosslessCode code = SampleCodes.All[name];
        byte[] table = CodeExport.Write(code, "a.csv");
        AssertSame(code, Read(table));

        string[][] rows = CellsOf(table);
        new Random(1).Shuffle(rows.AsSpan(1));
        AssertSame(code, Read(string.Join("\r\n", rows.Select(row => string.Join(';', row.Select(Quoted).Reverse())))));
        Assert.Empty(warnings);

        static string Quoted(string cell) => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    [Theory]
    [MemberData(nameof(SampleCodes.Names), MemberType = typeof(SampleCodes))]
    public void No_cell_is_a_formula(string name) =>
        Assert.DoesNotContain(CellsOf(CodeExport.Write(SampleCodes.All[name], "a.csv")).SelectMany(row => row), cell =>
            cell.TrimStart() is ['=' or '+' or '-' or '@', ..]
        );

    [Theory]
    [MemberData(nameof(SampleCodes.Names), MemberType = typeof(SampleCodes))]
    public void A_table_gives_its_source_and_its_problem_as_a_code_file_does(string name)
    {
        LosslessCode code = SampleCodes.All[name];
        var input = new Input(CodeExport.Write(code, "a.csv"), "a.csv");
        Assert.Equal(code.Source, input.Source());
        Assert.Equal(
            Files.Write(CodeFamily.Of(code).ProblemOf(code), asJson: true),
            Files.Write(input.Problem(), asJson: true)
        );
    }

    [Theory]
    [MemberData(nameof(SampleCodes.Names), MemberType = typeof(SampleCodes))]
    public void Yaml_saved_as_csv_is_still_read(string name) =>
        AssertSame(SampleCodes.All[name], Read(Files.Write(SampleCodes.All[name], asJson: false)));

    [Fact]
    public void A_table_of_the_users_own_with_weights_is_still_a_source() =>
        Assert.Equal("a=3|b=1", new Input("Tree,Symbol,Codeword,Weight\noak,a,x,3\nelm,b,y,1", "a.csv").Weights());

    [Theory]
    [InlineData("tree, symbol, codeword, weight\n0, a, , 0.9\n0, b, 00, 0.1\n1, a, 1\n1, b, 01", 0)]
    [InlineData(
        "Tree;Symbol;Codeword;Length;Weight\r\n0;a;;0;0,9\r\n0;b;0;2;0,1\r\n1;a;1;1;0,9\r\n1;b;1;2;0,1\r\n;;;;\r\n",
        1
    )]
    [InlineData("#TYPE Row\n" + Table, 0)]
    [InlineData("Our code\n\n# checked\n" + Table, 1)]
    [InlineData("```csv\n" + Table + "```", 0)]
    [InlineData("Tree,Symbol,Code word,next_tree,Weight\n0.0,a,,1.0,0.9\n0E+00,b,00,0,0.1\n1.0,a,1,0\n1,b,01,0", 0)]
    [InlineData("# Our columns, Tree, Symbol, Codeword\n" + Yaml, 0)]
    public void A_table_is_read_as_people_and_spreadsheets_save_it(string text, int warningCount)
    {
        AssertSame(Read(Yaml), Read(text));
        Assert.Equal(warningCount, warnings.Count);
    }

    [Theory]
    [InlineData("1,a,1,0", "1,a,1,1", "InvalidCode", "line 4", "leads to tree 0")]
    [InlineData("1,a,1,0", "0.5,a,1,0", "InvalidTable", "line 4", "The Tree is '0.5'")]
    [InlineData("1,a,1,0", "-1,a,1,0", "InvalidTable", "line 4", "The Tree is '-1'")]
    [InlineData("1,a,1,0", "x,a,1,0", "InvalidTable", "line 4", "The Tree is 'x'")]
    [InlineData("\n1,", "\n2000000000,", "InvalidTable", "a.csv", "no rows for tree 1")]
    [InlineData("1,b,01,0,2,0.1,,\n", "", "InvalidCode", "line 4", "no codeword for 'b'")]
    [InlineData("1,b,01", "1,a,01", "InvalidTable", "line 5", "weight of 'a' differs from that on line 2")]
    [InlineData("1,b,01", "1,b,1E+1", "InvalidTable", "line 5", "import that column as text")]
    [InlineData("1,b,01,0,2", "1,b,1.11111E+11,0,12", "InvalidTable", "line 5", "import that column as text")]
    [InlineData("1,b,01", "1,b,11", "InvalidCode", "line 4", "Tree 1")]
    [InlineData("1,b,01", "1,b\"\"x,01", "InvalidTable", "line 5", "quote")]
    [InlineData("2,0.1,,\n1,a", "2,0.1,,,x\n1,a", "InvalidTable", "line 3", "more cells")]
    [InlineData("0,1,0.9,,", "0,1,0.9,,byte", "InvalidTable", "line 4", "SymbolKind differs")]
    [InlineData("Codeword", "Bits", "WrongKindOfFile", "a.csv", "one of Codeword, Letters,")]
    [InlineData("Weight", "Mass", "InvalidTable", "line 1", "needs the column Weight")]
    [InlineData("code/1", "code/2", "NewerFormat", "line 2", "Update")]
    [InlineData("code/1", "source/1", "InvalidTable", "line 2", "that of a source")]
    public void A_fault_is_named_with_its_line(
        string part,
        string replacement,
        string id,
        string place,
        string cause
    ) => Expect.Error(id, () => Read(Table.Replace(part, replacement, StringComparison.Ordinal)), place, cause);

    [Fact]
    public void A_parsing_table_typed_by_hand_needs_only_its_words_and_weights()
    {
        var code = (ParsingCode)Read(Words);
        Assert.Equal(["a", "aa", "b", "c"], code.Trees[0].Words.Select(word => word.ToString()));
        Assert.Equal("aabac", code.EncodeText("aabac").DecodeText());

        // Tree 0 parses 1.36 symbols, and is left with the chance 0.24. Tree 1 parses 1.6, and is left with 0.6.
        Assert.Equal(((0.6 * 1.36) + (0.24 * 1.6)) / 0.84, code.ParseLength, 1e-12);
    }

    [Theory]
    [InlineData("0,1,aa,6", "0,1,ab,3", "line 3, tree 0", "out of order")]
    [InlineData("0,1,aa", "0,1,a", "line 3, tree 0", "out of order")]
    [InlineData("0,1,aa", "0,0,aa", "line 3, tree 0", "Index 0 is given twice")]
    [InlineData("0,3,c", "0,4,c", "line 5, tree 0", "no word with the Index 3")]
    [InlineData("0,3,c,1", "0,3,ba,6", "line 2, tree 0, the root", "no node may lack exactly one")]
    [InlineData("0,0,a,6", "0,0,aaa,6", "line 3, tree 0", "out of order")]
    [InlineData(
        "1,0,b,3\n1,1,ba,6\n1,2,c",
        "1,0,ba,6\n1,1,baa,6\n1,2,c",
        "line 6, tree 1, the node at depth 1",
        "must be a word"
    )]
    [InlineData("\n1,3,ca,6", "", "line 6, tree 1", "3 words")]
    public void A_list_of_words_that_is_no_parsing_tree_is_refused(
        string part,
        string replacement,
        string place,
        string cause
    ) =>
        Expect.Error(
            "InvalidCode",
            () => Read(Words.Replace(part, replacement, StringComparison.Ordinal)),
            place,
            cause
        );

    [Theory]
    [MemberData(nameof(SampleCodes.Names), MemberType = typeof(SampleCodes))]
    public void A_mutated_table_is_read_or_refused_with_our_own_error(string name)
    {
        byte[] table = CodeExport.Write(SampleCodes.All[name], "a.csv");
        var random = new Random(2);
        Assert.All(Enumerable.Range(0, 150_000 / (table.Length + 500)), _ =>
        {
            byte[] changed = [.. table];
            changed[random.Next(changed.Length)] = random.GetItems("0129,\"\n a-"u8, 1)[0];
            Exception? error = Record.Exception(() => Read(changed));
            Assert.True(error is null or MarkovPolytopeException, $"{error}");
        });
    }

    [Theory]
    [InlineData("aifv")]
    [InlineData("channel")]
    public void The_frozen_table_of_version_1_holds_the_code_of_the_frozen_yaml(string family) =>
        AssertSame(
            Read(File.ReadAllBytes($"Samples/{family}-code-1.yaml")),
            Read(File.ReadAllBytes($"Samples/{family}-code-1.csv"))
        );

    [Fact]
    public void The_frozen_parsing_table_of_version_1_has_the_published_parse_length() =>
        Assert.Equal(
            (Fraction)703 / 334,
            ((ParsingCode)Read(File.ReadAllBytes("Samples/parsing-code-1.csv"))).ExactParseLength
        );

    [Theory]
    [InlineData("1,b,01,1,2,2,0.3,any", "1,b,01,1,2,2,0.3,other", "InvalidTable", "line 7", "State differs")]
    [InlineData("1,b,01,1", "1,b,01,2", "InvalidCode", "line 7", "Tree 1")]
    [InlineData("1,b,01,1", "1,b,0x,1", "InvalidCode", "line 7", "Tree 1")]
    [InlineData("\"[\"\"01", "\"[[\"\"01", "InvalidTable", "line 6", "under Mode is not valid JSON")]
    [InlineData("\"[\"\"01", "\"[\"\"011", "InvalidCode", "line 6", "not a path of 2 letters")]
    [InlineData("\"\"letter\"\": \"\"1", "\"\"letter\"\": \"\"0", "DuplicateLetter", "line 2", "'0' twice")]
    [InlineData(",Channel", ",Notes", "InvalidTable", "line 1", "needs a Channel")]
    public void A_fault_in_a_channel_table_is_named_with_its_line(
        string part,
        string replacement,
        string id,
        string place,
        string cause
    )
    {
        string table = File.ReadAllText("Samples/channel-code-1.csv");
        Expect.Error(id, () => Read(table.Replace(part, replacement, StringComparison.Ordinal)), place, cause);
    }

    [Fact]
    public void A_table_is_known_by_its_header_even_if_its_first_row_is_very_long()
    {
        var channel = Channel.FromLetters(
            Enumerable.Range(0x100, 256).Select(letter => KeyValuePair.Create((char)letter, (Fraction)1))
        );
        var code = ChannelCode.Design(new ChannelProblem(AifvSource.FromText("aab"), channel));
        AssertSame(code, Read(CodeExport.Write(code, "a.csv")));
    }

    private static void AssertSame(LosslessCode expected, LosslessCode actual) =>
        Assert.Equal(
            Encoding.UTF8.GetString(Files.Write(expected, asJson: true)),
            Encoding.UTF8.GetString(Files.Write(actual, asJson: true))
        );

    private static string[][] CellsOf(byte[] table)
    {
        using SepReader reader = new Sep(',')
            .Reader(options => options with { HasHeader = false, Unescape = true })
            .From(new MemoryStream(table));
        return [.. reader.Enumerate(row => row[..].ToStringsArray())];
    }

    private LosslessCode Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private LosslessCode Read(byte[] bytes) =>
        Files.ReadCode(new MemoryStream(bytes), new ReadContext("a.csv", warnings.Add));
}
