using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using static MarkovPolytope.Tests.TransitionTableTests;

namespace MarkovPolytope.Tests;

public sealed class MatrixTests
{
    private const string Numbered = "0/0 0 0=9/10 1=1/10; 1/0 0 0=1/2 1=1/2";
    private const string Named = "a/0 0 a=9/10 b=1/10; b/0 0 a=1/2 b=1/2";
    private const string WithCosts = "a/0 3 a=9/10 b=1/10; b/0 7 a=1/2 b=1/2";

    [Theory]
    [InlineData(",a,b\na,0.9,0.1\nb,0.5,0.5", Named)]
    [InlineData("Weather\n\nfrom\\to;a;b;\na;0,9;0,1;\n;;;\nb;50%;1/2;\n", Named)]
    [InlineData("a,0.9,0.1\nb,0.5,0.5", Named)]
    [InlineData(",b,a\na,0.1,0.9\nb,0.5,0.5", Named)]
    [InlineData(",,to a,to b,Total\n,a,0.9,0.1,1\n,b,0.5,0.5,1", Named)]
    [InlineData("\"a\" \"b\"\n\"a\" 0.9 0.1\n\"b\" 0.5 0.5", Named)]
    [InlineData(",0,1\n0,0.9,0.1\n1,0.5,0.5", Numbered)]
    [InlineData("0,0.9,0.1\n1,0.5,0.5", Numbered)]
    [InlineData("# saved by NumPy\n9.000e-01 1.000e-01\n5.000e-01 5.000e-01", Numbered)]
    [InlineData("state,a,b,cost\na,0.9,0.1,3\nb,0.5,0.5,7", WithCosts)]
    [InlineData("cost,b,a,\n3,0.1,0.9,a\n7,0.5,0.5,b", WithCosts)]
    [InlineData(",a,b,cost,Remarks\na,0.9,0.1,3,checked\nb,0.5,0.5,7,", WithCosts)]
    [InlineData("a,b,cost,Remarks\n0.9,0.1,3,checked\n0.5,0.5,7,new", WithCosts)]
    [InlineData(",a,b,cost\n,-,-,$\na,0.9,0.1,3\nb,0.5,0.5,7", WithCosts)]
    [InlineData("Reward,a,b\n-3,0.9,0.1\n-7,0.5,0.5", WithCosts)]
    [InlineData(",Profit,Loss\nProfit,,1\nLoss,1,-", "Profit/0 0 Loss=1; Loss/0 0 Profit=1")]
    [InlineData("0,1,0\n0,0,1\n1,0,0", "0/0 0 1=1; 1/0 0 2=1; 2/0 0 0=1")]
    [InlineData("0,1,2\n0,1,0\n0,0,1\n1,0,0", "0/0 0 1=1; 1/0 0 2=1; 2/0 0 0=1")]
    [InlineData("1,,\n,,1\n,1,", "0/0 0 0=1; 1/0 0 2=1; 2/0 0 1=1")]
    [InlineData(",to b,to a\na,0.1,0.9\nb,0.5,0.5", Named)]
    [InlineData(",B (next),A (next)\na,0.1,0.9\nb,0.5,0.5", Named)]
    [InlineData(",,To,\n,,a,b\nFrom,a,0.9,0.1\n,b,0.5,0.5", Named)]
    [InlineData("\"\",\"X1\",\"X0\"\n\"0\",0.1,0.9\n\"1\",0.5,0.5", Numbered)]
    [InlineData(",X1,X.1\n-1,0,1\n1,0,1", "-1/0 0 -1=1; 1/0 0 -1=1")]
    [InlineData(",very.wet,dry\ndry,1,0\nvery wet,1,0", "dry/0 0 very wet=1; very wet/0 0 very wet=1")]
    [InlineData(",to_dry,to_wet\nfrom_wet,1,0\nfrom_dry,1,0", "from_wet/0 0 from_dry=1; from_dry/0 0 from_dry=1")]
    [InlineData("before,a,b\nin,0,1\na,1,0\nb,1,0", "in/0 0 b=1; a/0 0 a=1; b/0 0 a=1")]
    [InlineData(",a,b,cost\nin,0,1,0\na,1,0,0\nb,1,0,0", "in/0 0 b=1; a/0 0 a=1; b/0 0 a=1")]
    [InlineData("a,b,before\n0,1,in\n1,0,a\n1,0,b", "in/0 0 b=1; a/0 0 a=1; b/0 0 a=1")]
    [InlineData(",a,b,c,cost\na,$-,$-,$1,$(2)\nb,1,0,0,$-\nc,0,1,0, - ", "a/0 -2 c=1; b/0 0 a=1; c/0 0 b=1")]
    [InlineData("0,S,To,N\nS,0,1,0\nTo,0,0,1\nN,1,0,0", "S/0 0 To=1; To/0 0 N=1; N/0 0 S=1")]
    [InlineData("S,To,N\n0,1,0\n0,0,1\n1,0,0", "S/0 0 To=1; To/0 0 N=1; N/0 0 S=1")]
    [InlineData("state,0,1,cost\n1,1,0,0\n0,1,0,0", "1/0 0 0=1; 0/0 0 0=1")]
    [InlineData(",All,b\nAll,0,1\nb,1,0", "All/0 0 b=1; b/0 0 All=1")]
    [InlineData(",0.5,1.5\n0.5,0,1\n1.5,1,0", "0.5/0 0 1.5=1; 1.5/0 0 0.5=1")]
    public void A_matrix_is_read_in_each_of_its_usual_layouts(string text, string expected)
    {
        var input = new Input(text, "a.csv");
        Assert.Equal(expected, Listing(input.Problem()));
        Assert.Empty(input.Warnings);
    }

    [Theory]
    [InlineData("0.9,0.1\n0.5,0.5", Numbered, "read as a transition matrix")]
    [InlineData("0,9;0,1\n0,5;0,5", Numbered, "read as a transition matrix")]
    [InlineData("a,b\n0.9,0.1\n0.5,0.5", Named, "read as a transition matrix")]
    [InlineData("a,0.9,0.1,3\nb,0.5,0.5,7", WithCosts, "taken as the costs")]
    [InlineData(",a,b\na,0.9,0.1\nb,0.5,0.5\nTotal,1.4,0.6", Named, "left out")]
    [InlineData(",a,b,cost\na,0.9,0.1,3\nb,0.5,0.5,7\nTotal,1.4,0.6,10", WithCosts, "left out")]
    [InlineData(",x,y\na,0.9,0.1\nb,0.5,0.5", Named, "by position")]
    [InlineData(",1,2\n0,0.9,0.1\n1,0.5,0.5", Numbered, "by position")]
    [InlineData(",V1,V2\n0,0.9,0.1\n1,0.5,0.5", Numbered, "by position")]
    [InlineData(
        ",to a,to won,to b\na,0,1,0\nb,1,0,0",
        "a/0 0 won=1; b/0 0 a=1; won/0 0 won=1",
        "end state, which is never left: 'won'"
    )]
    [InlineData(",b,out\nin,1,0\nb,0,1", "in/0 0 b=1; b/0 0 out=1; out/0 0 out=1", "'out'")]
    [InlineData(",0,1,2\n1,0.5,0,0.5", "1/0 0 0=1/2 2=1/2; 0/0 0 0=1; 2/0 0 2=1", "'0', '2'")]
    public void A_guess_comes_with_a_warning(string text, string expected, string warning)
    {
        var input = new Input(text, "a.csv");
        Assert.Equal(expected, Listing(input.Problem()));
        Assert.Contains(warning, Assert.Single(input.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0,0.5\n1,0.5", 0)]
    [InlineData("1,5\n2,3", 0)]
    [InlineData("a,1\nb,1", 0)]
    [InlineData("symbol,weight\n0,1\n1,0", 0)]
    [InlineData("symbol,count,share\n0,1,0.5\n1,1,0.5", 0)]
    [InlineData("symbols: { a: 1, b: 3 }", 0)]
    [InlineData("from, to, p\nSymbol;Weight\na;1\nb;3", 0)]
    [InlineData("0.9,0.2\n0.5,0.5", 1)]
    [InlineData("word,source,target,count\nle,fr,fr,3\nder,de,fr,1", 1)]
    public void A_source_stays_a_source(string text, int warningCount)
    {
        var input = new Input(text, "a.csv");
        Assert.IsType<AifvProblem>(input.Problem());
        Assert.Equal(warningCount, input.Warnings.Count);
    }

    [Theory]
    [InlineData(",a,b,c\na,-0.3,0.1,0.2\nb,2,-2,0\nc,0,0,0", "a/0 0 b=1/3 c=2/3; b/0 0 a=1; c/0 0 c=1", "3/10 2 1")]
    [InlineData(",b,a\na,0.1,-0.1\nb,-2,2", "a/0 0 b=1; b/0 0 a=1", "1/10 2")]
    [InlineData("-0.1,0.1\n2,-2", "0/0 0 1=1; 1/0 0 0=1", "1/10 2")]
    [InlineData("-3,1,2\n2,-2,0\n1,1,-2", "0/0 0 1=1/3 2=2/3; 1/0 0 0=1; 2/0 0 0=1/2 1=1/2", "3 2 2")]
    public void Rows_that_sum_to_0_are_rates(string text, string expected, string exitRates)
    {
        var input = new Input(text, "a.csv");
        var problem = (ListedProblem)input.Problem();
        Assert.Equal((expected, $"no costs; rate {exitRates}"), (Listing(problem), AnnotationTests.Further(problem)));
        Assert.Contains("read as rates", Assert.Single(input.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(",a,b\na,90,10\nb,2,2", Named, "100 4")]
    [InlineData("from;a;b;Total\na;1 800;200;2 000\nb;2;2;4\nTotal;1 802;202;2 004", Named, "2000 4")]
    [InlineData("before,a,b,All\na,9,1,10\nb,2,2,4\nAll,11,3,14", Named, "10 4")]
    [InlineData(",a,b,cost\na,4.5,0.5,3\nb,2,2,7", WithCosts, "5 4")]
    [InlineData("90,10\n2,2", Numbered, "100 4")]
    [InlineData(",0,1\n0,9,1\n1,2,2", Numbered, "10 4")]
    [InlineData(
        "90,7,3\n20,70,10\n0,1,1",
        "0/0 0 0=9/10 1=7/100 2=3/100; 1/0 0 0=1/5 1=7/10 2=1/10; 2/0 0 1=1/2 2=1/2",
        "100 100 2"
    )]
    [InlineData(",a,end\na,3,1", "a/0 0 a=3/4 end=1/4; end/0 0 end=1", "4 0")]
    [InlineData("[[9, 1], [2, 2]]", Numbered, "10 4")]
    [InlineData("from,to,weight\na,a,9\na,b,1\nb,a,2\nb,b,2", Named, "10 4")]
    [InlineData("from,to,trips\na,a,9\na,b,1\nb,a,2\nb,b,2", Named, "10 4")]
    [InlineData("from,to\na,b\nb,a\nfrom,to\na,b\nb,b", "a/0 0 b=1; b/0 0 a=1/2 b=1/2", "2 2")]
    public void Counts_are_divided_by_the_sum_of_their_row_and_kept(string text, string expected, string totals)
    {
        var problem = (ListedProblem)
            new Input(text, text[0] == '[' ? "a.json" : "a.csv") { Options = new() { Normalize = true } }.Problem();
        Assert.All(AnnotationTests.Copies(problem).Prepend(problem), copy =>
        {
            Assert.Equal(expected, Listing(copy));
            Assert.EndsWith($"; count {totals}", AnnotationTests.Further(copy), StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("[[0.9, 0.1], [0.5, 0.5]]", Numbered)]
    [InlineData("- [9/10, 10%]\n- [.5, .5]", Numbered)]
    [InlineData("a: [0.9, 0.1]\nb: [0.5, 0.5]", Named)]
    [InlineData("""{"a": {"b": 0.1, "a": 0.9}, "b": {"a": 0.5, "b": 0.5}}""", Named)]
    [InlineData("""[{"from": "'=a", "to": "'=a", "p": 1, "cost": 3}]""", "'=a/0 3 '=a=1")]
    public void A_document_may_hold_a_bare_matrix_or_rows(string text, string expected)
    {
        var input = new Input(text);
        Assert.Equal(expected, Listing(input.Problem()));
        Assert.Empty(input.Warnings);
    }

    [Theory]
    [InlineData("note {0}", ",a,b\na,0.9,0.1\nb,0.5,0.5")]
    [InlineData("note {0}", "from;to;p\na;a;0,9\na;b;0,1\nb;a;0,5\nb;b;0,5")]
    [InlineData("# note {0}, and more", "from to p\na a 0.9\na b 0.1\nb a 0.5\nb b 0.5")]
    [InlineData("setting {0},{0}", "from,to,p\na,a,0.9\na,b,0.1\nb,a,0.5\nb,b,0.5")]
    public void Many_lines_of_notes_may_stand_above(string note, string table)
    {
        foreach (int count in (int[])[11, 49, 50, 400])
        {
            string notes = string.Concat(
                Enumerable.Range(0, count).Select(index => string.Format(null, note + "\n", index))
            );
            Assert.Equal(Named, Listing(new Input(notes + table, "a.csv").Problem()));
        }
    }

    [Fact]
    public void Where_a_source_is_wanted_a_matrix_is_pointed_out()
    {
        var input = new Input("0.9,0.1\n0.5,0.5", "a.csv");
        Assert.Equal("0.5=1/2|0.9=1/10", input.Weights());
        Assert.Contains("matrix", Assert.Single(input.Warnings), StringComparison.Ordinal);
        Expect.Error("WrongKindOfFile", () => new Input("0,1,0\n0,0,1\n1,0,0", "a.csv").Source(), "matrix");
    }

    [Theory]
    [InlineData(",a,b\na,0.9,0.1\nb,0.5,0.6", "InvalidTransitions", "line 3, state 'b'", "sum to 1.1")]
    [InlineData(",a,b\na,0.9,0.5\nb,0.1,0.5", "InvalidTransitions", "line 2, state 'a'", "Transpose")]
    [InlineData(",a,b\na,90,10\nb,50,50", "InvalidTransitions", "line 2, state 'a'", "% sign")]
    [InlineData(",a,b\na,1,0\nb,0,0", "InvalidTransitions", "line 3, state 'b'", "sum to 0")]
    [InlineData(",a,b\na,1,0\nb,x,1", "InvalidNumber", "line 3, state 'b', column 'a'", "'x'")]
    [InlineData(",a,b\na,1,0\na,0,1", "DuplicateName", "line 3", "'a'")]
    [InlineData(",rainy,suny\nsunny,1,0\nrainy,0,1", "UnknownType", "'suny' has no row", "nearest name is 'sunny'")]
    [InlineData("a,b,c\n1,0,0\n0,0,1", "InvalidTable", "a.csv", "3 columns of probabilities and 2 rows")]
    [InlineData(",x,y,z\na,1,0,0\nb,0,0,1", "InvalidTable", "a.csv", "3 columns of probabilities and 2 rows")]
    [InlineData(",a,b\nin,?,??\na,1,0\nb,1,0", "InvalidNumber", "line 2, state 'in'", "'?'")]
    [InlineData("0.9,0.5\n0.1,0.5", "InvalidTransitions", "line 1", "Transpose")]
    [InlineData(",a,b\na,0.7,0.3\nb,NaN,NaN", "InvalidNumber", "line 3, state 'b'", "no data. If the process ends")]
    [InlineData(",a,b,c\na,NA,NA,NA\nb,1,0,0\nc,1,0,0", "InvalidNumber", "line 2, state 'a'", "no data")]
    [InlineData(",a,b\na,900,100\nb,5,5", "InvalidTransitions", "sum to 1000", "-Normalize")]
    [InlineData(",a,b,c\na,900,100,3\nb,5,5,0", "InvalidTransitions", "sum to 1003", "-Normalize")]
    [InlineData("9,1,3\n5,5,0\n7,7,7", "InvalidTransitions", "sum to 13", "-Normalize")]
    [InlineData(",a,b\na,,0.1\nb,2,", "InvalidTransitions", "sum to 0.1", "For rates")]
    [InlineData(",a,b\na,0.1,-0.1\nb,2,-2", "InvalidTransitions", "state 'a'", "only the diagonal")]
    [InlineData("a,.9,.1\nb,.5,.5\nc,.2,.8", "InvalidTable", "line 3", "more rows")]
    public void A_fault_is_named(string text, string id, string place, string cause) =>
        Expect.Error(id, () => new Input(text, "a.csv").Problem(), place, cause);

    [Theory]
    [InlineData(60, false, false, true)]
    [InlineData(60, true, true, false)]
    [InlineData(800, false, false, false)]
    [InlineData(800, true, true, true)]
    public void A_large_ring_is_read_in_any_layout(int size, bool hasHeader, bool hasLabels, bool hasCosts)
    {
        IEnumerable<int> types = Enumerable.Range(0, size);
        string Line(string label, IEnumerable<int> cells, string cost) =>
            $"{(hasLabels ? label + "," : "")}{string.Join(',', cells)}{(hasCosts ? "," + cost : "")}\n";
        var lines = types.Select(type =>
            Line($"{type}", types.Select(next => next == (type + 1) % size ? 1 : 0), type == size - 1 ? "5" : "0")
        );
        var problem = (ListedProblem)
            new Input((hasHeader ? Line("", types, "cost") : "") + string.Concat(lines), "a.csv").Problem();
        Assert.Equal(types.Select(type => (type + 1) % size), problem.Rows.Targets);
        Assert.Equal(hasCosts ? 5 : 0, problem.Rows.Costs.Sum());
    }
}
