using System.Globalization;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests;

public sealed class DocumentTests
{
    [Fact]
    public void Keys_are_text_as_typed()
    {
        Assert.Equal(2, AifvCode.Design(new Input("symbols: {no: 1, null: 1, a: 1, A: 1}").Source()).Cost);
        Assert.Equal(
            "01=1|1=1|1.0=1|<<=1|true=1|~=1",
            new Input("symbols: {01: 1, 1: 1, 1.0: 1, ~: 1, true: 1, <<: 1}").Weights()
        );
        Assert.Equal(
            "😀=2|/=1",
            new Input("""{"symbols": {"\ud83d\ude00": 2, "\/": 1,}} // note""", "a.json").Weights()
        );
        Assert.Equal("0=3|1=1", new Input("symbols: [3, 1]", "a.txt").Weights());
    }

    [Theory]
    [InlineData("""{"symbols": {"x": .5, /* rare */ "z": .25}}""", "x=1/2|z=1/4")]
    [InlineData("{'symbols': {'x': 0.5, // common\n 'z': 0.25/* rare */}}", "x=1/2|z=1/4")]
    [InlineData("// weights\n{symbols: {x: 1/2, //y: 1,\n z: +.25,},}", "x=1/2|z=1/4")]
    [InlineData("{symbols:{x:0.5,z:25%}} # end", "x=1/2|z=1/4")]
    [InlineData("""{symbols: {"/* a */": 2, /* it's "b" */ 'it\'s "b"': 1}}""", "/* a */=2|it's \"b\"=1")]
    [InlineData("{symbols: {//: 4, /*: 3, '*/': 2, a//b: 1}}", "//=4|/*=3|*/=2|a//b=1")]
    [InlineData("{symbols: {// : 2,\n a: 1}}", "//=2|a=1")]
    [InlineData("{symbols: {'it''s': 2, a b: 1}}", "it's=2|a b=1")]
    public void Almost_JSON_is_read_as_it_was_meant(string text, string expected)
    {
        foreach (string name in new[] { "a.json", "a.yaml", "a.txt" })
        {
            var input = new Input(text, name);
            Assert.Equal(expected, input.Weights());
            Assert.Empty(input.Warnings);
        }
    }

    [Theory]
    [InlineData(@"{'symbols': {'\n': 2, '\x41': 1}}", "a.json", "\n=2|A=1", null)]
    [InlineData(@"{'symbols': {'\n': 1}}", "a.yaml", @"\n=1", "backslash")]
    [InlineData(@"{'symbols': {'\': 1}}", "a.json", @"\=1", null)]
    [InlineData("symbols: {a // b: 1}", "a.yaml", "a // b=1", "one value")]
    [InlineData("symbols: {“a”: 1}", "a.yaml", "“a”=1", "curly")]
    public void Where_languages_disagree_the_name_decides_or_a_warning_comes(
        string text,
        string name,
        string expected,
        string? warning
    )
    {
        var input = new Input(text, name);
        Assert.Equal(expected, input.Weights());
        Assert.Equal(warning is null ? 0 : 1, input.Warnings.Count);
        Assert.All(input.Warnings, given => Assert.Contains(warning!, given, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(
        "a: 1\nb:\n- {c: [1, 'x, y', \"a\\\", b\"], d: e} # f, g\n- h: i, j\n  k:\n    - - 1\n      - 2\n- l\n",
        22
    )]
    [InlineData("---\r\na: &x [1, 2]\r\nb: *x\r\n", 7)]
    [InlineData("a: |\n  - 1\n\n  - [2\nb: >-\n 'c\nd:\n- |\n e: f\n- g\n", 9)]
    [InlineData("a: b\n  - c\n  - d\ne: f\n", 5)]
    [InlineData("&key a: |\n  - 1\n  - 2\nb: c\n", 5)]
    [InlineData("%YAML 1.2\n---\na: b\n", 3)]
    [InlineData("a: abcdefghijklmnopqrstuvwxyz012345 \nb: 'abcdefghijklmnopqrstuvwxyz01234'\n", 6)]
    [InlineData("a: [b\n  c, d]\n", 4)]
    public void The_quick_count_of_values_never_passes_the_true_one(string text, int expected) =>
        Assert.Equal(expected, YamlCensus.CountIn(text, new ReadContext(null, Assert.Fail)));

    [Fact]
    public void Schema_keys_match_in_any_case_even_in_Turkish()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("tr-TR");
        Assert.Equal(
            7,
            ChainSolver.Solve(new Input("TYPES: [{STATES: [{Reward: 7, TRANSITIONS: [1]}]}]").Problem()).Reward
        );
        Assert.Equal([(byte)10, (byte)1], new Input("SYMBOLKIND: BYTE\nSymbols: {0x0A: 2, 1: 1}").Source().Symbols);
        CultureInfo.CurrentCulture = before;
    }

    [Fact]
    public void Anchors_and_merge_keys_mean_what_they_stand_for()
    {
        const string Merged = """
            shared:
              first: &first { cost: 1, transitions: &row [1/2, 1/2] }
              second: &second { cost: 5, name: s }
            types:
              - states: [*first, { COST: 2, <<: *first }]
              - states: [{ <<: [*second, *first] }, { cost: 3, transitions: *row }]
            """;
        const string Plain = """
            types:
              - states: [{ cost: 1, transitions: [.5, .5] }, { cost: 2, transitions: [.5, .5] }]
              - states: [{ name: s, cost: 5, transitions: [.5, .5] }, { cost: 3, transitions: { 0: 50%, 1: 50% } }]
            """;
        Assert.Equal(new Input(Plain).Problem(), new Input(Merged).Problem());
    }

    [Fact]
    public void A_row_near_1_is_rescaled_with_a_warning()
    {
        var input = new Input(WithRow("[0.333333, 0.333333, 0.333333]"));
        Assert.Equal(
            [new Fraction(1, 3), new Fraction(1, 3), new Fraction(1, 3)],
            ((ListedProblem)input.Problem()).GetStates(1)[0].Exact.Probabilities
        );
        Assert.Equal(
            "in.yaml, line 5, type 'b', state 'x': The transitions sum to 0.999999, and were rescaled to 1.",
            Assert.Single(input.Warnings)
        );
    }

    [Theory]
    [InlineData("[0.45, 0.9, 0.45]", "InvalidTransitions", "sum to 1.8")]
    [InlineData("[1.5, -0.5, 0]", "InvalidTransitions", "-0.5")]
    [InlineData("[0.5, 0.5]", "InvalidTransitions", "2 entries")]
    [InlineData("{a: 0.5, a: 0.5}", "InvalidTransitions", "twice")]
    [InlineData("{A: 1}", "UnknownType", "nearest name is 'a'")]
    [InlineData("{0: 1}", "UnknownType", "no type '0'")]
    [InlineData("[1, 0, x]", "InvalidNumber", "'x'")]
    [InlineData("1", "InvalidValue", "list")]
    [InlineData("[1, 0, 0], reward: 1", "InvalidCost", "not both")]
    public void A_bad_row_is_refused_with_its_place(string row, string id, string cause) =>
        Expect.Error(id, () => new Input(WithRow(row)).Problem(), "in.yaml, line 5, type 'b', state 'x'", cause);

    [Theory]
    [InlineData("types:\n- states:\n  - cost: 1\n    transitons: [1]", "UnknownKey", "line 4", "'transitions'")]
    [InlineData("tpyes:\n- states: []", "UnknownKey", "line 1", "'types'")]
    [InlineData("symbols: {a: 1}\ntreeCuont: 2", "UnknownKey", "line 2", "'treeCount'")]
    [InlineData("types:\n- states:\n  - {cost: 1, Cost: 2}", "DuplicateKey", "line 3", "'cost'")]
    [InlineData("types:\n- states:\n  - {transitions: [1]}", "MissingKey", "line 3", "'cost'")]
    [InlineData("types:\n- {name: idle, states: []}", "TypeWithoutStates", "line 2", "'idle'")]
    [InlineData("types:\n- name: a\n- name: a", "DuplicateName", "line 3", "'a'")]
    [InlineData("types: []", "TypeCountOutOfRange", "line 1", "not 0")]
    [InlineData("symbols:\n  a: 1\n  b: 1\n  a: 1", "DuplicateSymbol", "line 4", "line 2")]
    [InlineData("{\"symbols\": {\n\"a\": 1,\n\"a\": 1}}", "DuplicateSymbol", "line 3", "line 2")]
    [InlineData("symbols: {a: 0,5, b: 0,5}", "InvalidWeight", "line 1", "missing")]
    [InlineData("symbols:\n  a: .nan", "InvalidWeight", "line 2", "'a'")]
    [InlineData("symbols:\n  !: 1\n  a: 1", "InvalidSyntax", "in.yaml, line", "YAML")]
    [InlineData("symbols:\n  a: 1\n  #: 2\n  b: 1", "InvalidSyntax", "line 3", "quotes")]
    [InlineData("symbols:\n\ta: 1", "InvalidSyntax", "line 2", "tabs")]
    [InlineData("symbols:\n  a:\u00A01\n  b: 1", "InvalidSyntax", "line 2", "non-breaking")]
    [InlineData("```yaml\nsymbols: {a: 1}\n```", "InvalidSyntax", "line 1", "pasted")]
    [InlineData("symbols: {a: 1}\n---\nsymbols: {b: 1}", "InvalidSyntax", "line 3", "second")]
    [InlineData("symbols: &s {a: *s}", "InvalidSyntax", "line 1", "alias")]
    [InlineData("symbols:\n  a: 1\n  /* rare */ b: 1", "InvalidSyntax", "line 3", "comment")]
    [InlineData("symbols: {a: &w 1, // rare\n b: *w}", "InvalidSyntax", "line 1", "comment")]
    [InlineData("{symbols: { // all\n a: 1\n b: 1}}", "InvalidSyntax", "line 3", "comma")]
    [InlineData("# nothing", "InvalidSyntax", "in.yaml", "empty")]
    [InlineData("symbols: {a: 1}\ntreeCount: 2.5", "TreeCountOutOfRange", "line 2", "2.5")]
    [InlineData("symbolKind: byte\nsymbols: {256: 1}", "InvalidSymbol", "line 2", "'256'")]
    [InlineData("format: markov-problem/3\nnews: 1", "NewerFormat", "line 1", "Update")]
    [InlineData("format: other/1", "WrongKindOfFile", "line 1", "aifv-code/1")]
    public void A_fault_is_named_with_its_line(string text, string id, string place, string cause) =>
        Expect.Error(id, () => new Input(text).Problem(), place, cause);

    [Theory]
    [InlineData("{a: '0', b: '01'}", "Tree 0, node '0'", "1-child")]
    [InlineData("{a: '0', b: '1'}\n- {a: '00', b: '1'}", "Tree 1, node '0'", "intermediate-1")]
    [InlineData("{a: '0'}", "Tree 0", "no codeword for 'b'")]
    [InlineData("{a: '0', b: '10', c: '11'}", "Tree 0", "'c'")]
    [InlineData("{a: '0', b: '2'}", "Tree 0", "0 and 1")]
    public void A_code_that_breaks_the_definition_is_refused(string trees, string place, string cause) =>
        Expect.Error(
            "InvalidCode",
            () => new Input($"symbols: {{a: 1, b: 1}}\ntrees:\n- {trees}").Code(),
            "in.yaml, line",
            place,
            cause
        );

    private static string WithRow(string row) =>
        $$"""
            types:
            - {name: a, states: [{cost: 0, transitions: {b: 1} }]}
            - name: b
              states:
              - {name: x, cost: 1, transitions: {{row}} }
            - {name: c, states: [{cost: 0, transitions: {a: 1} }]}
            """;
}
