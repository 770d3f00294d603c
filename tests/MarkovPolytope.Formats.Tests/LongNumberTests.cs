using System.Numerics;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Tests;

/// <summary>Numbers of thousands of digits, which are within the readers' limit.</summary>
public class LongNumberTests
{
    private static readonly string Digits = new('7', 3000);
    private static readonly Fraction Decimal = new(7 * (BigInteger.Pow(10, 3000) / 9), BigInteger.Pow(10, 3000));

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    public void An_error_shows_only_the_start_of_one(string sign)
    {
        var input = new Input($"wordCount: {sign}{Digits}\nsymbols: [2, 1]");
        var error = Assert.Throws<MarkovPolytopeException>(input.Problem);

        Assert.Equal("WordCountOutOfRange", error.ErrorId);
        Assert.Matches($"^in.yaml, line 1: .+, not {sign}7{{59,60}}…", error.Message);
    }

    [Fact]
    public void A_long_decimal_in_a_problem_survives_being_saved_as_a_fraction()
    {
        var problem = (ListedProblem)
            new Input($"types: [{{states: [{{cost: 0.{Digits}, transitions: [1]}}]}}]").Problem();
        var table = new MemoryStream();
        TableWriter.Write(problem, table);

        Assert.All(
            [new(Files.Write(problem, false)), new(Files.Write(problem, true)), new Input(table.ToArray(), "a.csv")],
            saved => Assert.Equal(Decimal, ((ListedProblem)saved.Problem()).Tables[0][0].Exact.Cost)
        );
    }

    [Fact]
    public void A_code_table_with_too_long_a_weight_is_refused_by_name()
    {
        Expect.Error("InputTooLarge", () => CodeTableWith($"0.{Digits}e-1000").Code(), "a.csv, line 3");
        var error = Assert.Throws<MarkovPolytopeException>(CodeTableWith($"0.{Digits}").Code);
        Assert.Matches("^a.csv: .+ the weights need more than", error.Message);
    }

    private static Input CodeTableWith(string weight) =>
        new($"Tree,Symbol,Codeword,NextTree,Weight\n0,a,0,0,1\n0,b,1,0,{weight}\n", "a.csv");
}
