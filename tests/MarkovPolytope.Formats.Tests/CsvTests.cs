namespace MarkovPolytope.Tests;

public sealed class CsvTests
{
    [Theory]
    [InlineData("a,0.75\nb,0.25")]
    [InlineData("symbol,weight\na,0.75\nb,0.25\n\n,\n")]
    [InlineData("a;0,75\nb;0,25")]
    [InlineData("a\t0,75\nb\t0,25")]
    [InlineData("sep=;\na;0.75\nb;0.25")]
    [InlineData("a,\"0,75\"\nb,\"0,25\"")]
    [InlineData("a, 75%\nb, 25 %")]
    [InlineData("Letters of 2024\n\nLetter;Share (%);\na;75,0%;\n;;\nb;1/4;")]
    [InlineData("#TYPE Selected.GroupInfo\n\"Count\",\"Name\",\"Group\"\n\"0.75\",\"a\",\"x\"\n\"0.25\",\"b\",\"y\"")]
    [InlineData("Zeichen,Count\na,0.75\nb,0.25\nc,0")]
    public void Ordinary_files_read_as_the_clean_one_without_a_warning(string text)
    {
        var input = new Input(text, "a.csv");
        Assert.Equal("a=3/4|b=1/4", input.Weights());
        Assert.Empty(input.Warnings);
    }

    [Theory]
    [InlineData("Zeichen;Anteil\na;0,75\nb;0,25", "header")]
    [InlineData("My letters\na,0.75\nb,0.25", "title")]
    [InlineData("Letters, 2024\nSymbol,Weight\na,0.75\nb,0.25", "above the header")]
    [InlineData(" a ,0.75\n b ,0.25", "Spaces")]
    [InlineData("a,0.75\nb,0.25\nTotal,1", "sum of the others")]
    public void A_guess_comes_with_a_warning(string text, string warning)
    {
        var input = new Input(text, "a.csv");
        Assert.Equal("a=3/4|b=1/4", input.Weights());
        Assert.Contains(warning, Assert.Single(input.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\",\",6\n\" \",5\n\"\"\"\",4\n\"\n\",3\n;,2\n#,1", ",=6| =5|\"=4|\n=3|;=2|#=1")]
    [InlineData(" ,2\nx,1", " =2|x=1")]
    [InlineData("Symbol,Weight\n,%\na,2\nx,1", "a=2|x=1")]
    [InlineData("Count,Name\n2, \n1,x", " =2|x=1")]
    [InlineData("the,2\n the,1", "the=2| the=1")]
    [InlineData("&amp;,2\n&lt;,1", "&amp;=2|&lt;=1")]
    [InlineData("1,2\n01,1", "1=2|01=1")]
    [InlineData("a,3\nb,2\ntotal,1", "a=3|b=2|total=1")]
    [InlineData("a;1,234\nb;0,5", "a=617/500|b=1/2")]
    [InlineData("a;1,234\nb;0.5", "a=1234|b=1/2")]
    [InlineData("a;1.234.567\nb;1.234", "a=1234567|b=1234")]
    [InlineData("a;1 234,5\nb;1'000", "a=2469/2|b=1000")]
    [InlineData("a,1.234\nb,1", "a=617/500|b=1")]
    public void Symbols_and_separators_are_read_as_meant(string text, string expected) =>
        Assert.Equal(expected, new Input(text, "a.csv").Weights());

    [Theory]
    [InlineData("a;1,234\nb;5", "AmbiguousNumber", "line 1", "1234 or 1.234")]
    [InlineData("a,5\nb,\"1,234\"", "AmbiguousNumber", "line 2", "1,234")]
    [InlineData("a;1.234\nb;5", "AmbiguousNumber", "line 1", "1.234")]
    [InlineData("a;0,5\nb;0.5", "AmbiguousNumber", "line 2", "decimal mark")]
    [InlineData("a,0,75\nb,0,25", "InvalidTable", "line 1", "quotes")]
    [InlineData("a,1\n\",2\nb,3", "InvalidTable", "line 2", "quote")]
    [InlineData("a,1\n,2", "InvalidTable", "line 2", "no symbol")]
    [InlineData("a,\nb,1\nc,1", "InvalidWeight", "line 1", "'a'")]
    [InlineData("a,0.4x\nb,1", "InvalidWeight", "line 1", "0.4x")]
    [InlineData("a,NaN\nb,1", "InvalidWeight", "line 1", "NaN")]
    [InlineData("a,1\nb,-1", "InvalidWeight", "line 2", "negative")]
    [InlineData("a,1\nb,1\n\na,2", "DuplicateSymbol", "line 4", "line 1")]
    [InlineData("Symbol,Weight\n", "NoSymbols", "a.csv", "no symbols")]
    [InlineData("", "NoSymbols", "a.csv", "empty")]
    [InlineData("```csv\nSymbol,Weight\na,1\n```", "InvalidTable", "line 4", "pasted")]
    public void What_cannot_be_read_for_sure_is_refused_with_its_line(
        string text,
        string id,
        string place,
        string cause
    ) => Expect.Error(id, () => new Input(text, "a.csv").Source(), place, cause);
}
