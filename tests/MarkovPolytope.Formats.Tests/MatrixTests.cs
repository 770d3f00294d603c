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
    public void A_source_stays_a_source(string text, int warningCount)
    {
        var input = new Input(text, "a.csv");
        Assert.IsType<AifvProblem>(input.Problem());
        Assert.Equal(warningCount, input.Warnings.Count);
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
    [InlineData(",b,c\na,1,0\nb,0,1", "UnknownType", "a.csv", "'c'")]
    [InlineData(",a,b,c\na,1,0,0\nb,0,0,1", "InvalidTable", "a.csv", "3 columns of probabilities and 2 rows")]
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
