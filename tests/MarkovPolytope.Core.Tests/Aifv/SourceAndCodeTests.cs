using System.Numerics;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Tests.Aifv;

public class SourceAndCodeTests
{
    /// <summary>The AIFV-3 example of Golin and Patupat.</summary>
    internal static AifvCode PaperCode => CodeOf("0 1 000 1000", "1 010 011 1000", " 0010 00110 00111");

    [Fact]
    public void The_papers_code_has_the_papers_degrees_and_is_not_called_optimal()
    {
        AifvCode code = PaperCode;
        Assert.Equal(
            ["1200", "2000", "1000"],
            code.Trees.Select(tree => string.Concat(tree.Codewords.Select(codeword => codeword.Degree)))
        );
        Assert.Equal([0.25, 0.45, 0.3], code.Trees[0].Transitions);
        Assert.Equal(
            (AifvNodeKind.Master, AifvNodeKind.Intermediate0, AifvNodeKind.Intermediate1),
            (code.Trees[2].Root.Kind, code.Trees[2].Root.Zero!.Kind, code.Trees[2].Root.Zero!.Zero!.Kind)
        );
        Assert.False(code.IsOptimal);
        Assert.Equal(6553.0 / 3780, code.LowerBound, 1e-12);
    }

    [Theory]
    [InlineData("0 01 10 11", "01 10 110 111", "Tree 0, node '0'", "1-child")]
    [InlineData("0 00 10 11", "01 10 110 111", "Tree 0, node '0'", "intermediate-0")]
    [InlineData("0 0000 10 11", "01 10 110 111", "Tree 0, node '0'", "degree 2")]
    [InlineData("00 00 10 11", "01 10 110 111", "Tree 0, node '00'", "same codeword")]
    [InlineData("00 01 10 11", "00 01 10 11", "Tree 1, node '0'", "intermediate-1")]
    [InlineData("00 01 10 11", "100 101 110 111", "Tree 1, node '0'", "missing")]
    [InlineData("00 01 10 12", "01 10 110 111", "Tree 0", "'12'")]
    public void A_code_that_breaks_the_definition_is_refused_with_the_tree_and_the_node(
        string first,
        string second,
        string place,
        string cause
    ) => Expect.Error("InvalidCode", () => CodeOf(first, second), place, cause);

    [Fact]
    public void The_order_of_the_weights_does_not_matter_and_zeros_get_no_codeword()
    {
        AifvSource source = Source(("b", 1), ("z", 0), ("A", 1), ("a", 1), ("😀", 2));
        Assert.Equal(["😀", "A", "a", "b"], source.Symbols);
        Assert.Equal(SymbolKind.Character, source.SymbolKind);
        Assert.Equal(source, AifvSource.FromText("a😀b😀A"));
    }

    [Fact]
    public void Bad_sources_are_refused_with_their_cause()
    {
        Expect.Error("NoSymbols", () => Source(("a", 0)));
        Expect.Error("InvalidWeight", () => Source(("a", 1), ("b", -2)), "'b'", "-2");
        Expect.Error("DuplicateSymbol", () => Source(("a", 1), ("a", 2)), "'a'");
        Expect.Error("InvalidSymbol", () => AifvSource.FromText("a\ud800"), "index 1");
        Expect.Error("TooManySymbols", () => KnownOptima.SourceOf(Enumerable.Repeat(1L, int.MaxValue)), "65,536");
        Expect.Error("WeightsTooFine", () => Source(("a", 1), ("b", new Fraction(1, BigInteger.Pow(10, 400)))), "'b'");
        Expect.Error("TreeCountOutOfRange", () => AifvCode.Design(Source(("a", 1)), 9), "1 to 8");
    }

    private static AifvSource Source(params (string Symbol, Fraction Weight)[] weights) =>
        AifvSource.FromWeights(weights.Select(entry => KeyValuePair.Create(entry.Symbol, entry.Weight)));

    private static AifvCode CodeOf(params string[] trees) =>
        GivenCode.Of(Source(("a", 45), ("b", 30), ("c", 20), ("d", 5)), [.. trees.Select(tree => tree.Split(' '))]);
}
