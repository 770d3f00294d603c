using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests;

public sealed class RoundTripTests
{
    private static readonly string[] Awkward =
    [
        "no",
        "null",
        "a",
        "A",
        "01",
        "1e3",
        "~",
        "<<",
        "",
        " ",
        " x ",
        "\n",
        "\r\n",
        "\t",
        "\0",
        "\u001B[0m",
        "\u007F",
        "\u0085",
        "\u00A0",
        "\u2028",
        "\uFEFF",
        "\uFFFF",
        "😀",
        "é",
        "e\u0301",
        "<b>&",
        "#",
        "a: b",
        "- x",
        "'",
        "\"",
        "\\",
        "*x",
        "!",
        "=1+1",
        "---",
        new string('k', 2000),
        string.Concat(Enumerable.Repeat("long words ", 200)),
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Awkward_symbols_and_exact_weights_survive(bool asJson)
    {
        var code = AifvCode.Design(
            AifvSource.FromWeights(
                Awkward.Select((symbol, i) => KeyValuePair.Create(symbol, new Fraction(1 + i, 3 + (i * i))))
            )
        );
        byte[] file = Files.Write(code, asJson);
        Assert.Equal(code, new Input(file).Code());
        Assert.True(new Input(file).Code().IsOptimal);
        Assert.NotEqual(0xEF, file[0]);
        var problem = new AifvProblem(code.Source, 5);
        Assert.Equal(problem, new Input(Files.Write(problem, asJson)).Problem());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_character_and_byte_survives(bool asJson)
    {
        string text = string.Concat(
            Enumerable.Range(0, 0x3000).Concat(Enumerable.Range(0xFF00, 0x200)).Select(char.ConvertFromUtf32)
        );
        foreach (
            AifvSource source in new[]
            {
                AifvSource.FromText(text),
                AifvSource.FromByteCounts([.. Enumerable.Range(1, 256).Select(count => (long)count)]),
            }
        )
        {
            var code = AifvCode.Design(source, 2);
            Assert.Equal(code, new Input(Files.Write(code, asJson)).Code());
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Problems_survive_with_their_names_and_fractions(bool asJson)
    {
        var random = new Random(1);
        var builder = new ListedProblemBuilder(Awkward);
        for (int state = 0; state < 3 * Awkward.Length; state++)
        {
            int[] weights =
            [
                1,
                .. Awkward.Skip(1).Select(_ => state % 2 == 0 ? random.Next(1, 9) : random.Next(9) / 8),
            ];
            builder.AddState(
                state % Awkward.Length,
                new Fraction(random.Next(-99, 99), random.Next(1, 9)),
                [.. weights.Select(weight => new Fraction(weight, weights.Sum()))],
                state % 3 == 0 ? null : Awkward[state / 3]
            );
        }

        builder.AddState(0, -1e-120, [0.1, 0.2, 0.7, .. new double[Awkward.Length - 3]], null);
        ListedProblem problem = builder.Build();
        Assert.Equal(problem, new Input(Files.Write(problem, asJson)).Problem());
    }

    [Theory]
    [InlineData("yaml")]
    [InlineData("json")]
    public void The_frozen_files_of_version_1_open(string extension)
    {
        Input Sample(string kind) => new(File.ReadAllBytes($"Samples/{kind}-1.{extension}"), $"{kind}.{extension}");
        Assert.Equal(
            "0 1 000 1000|1 010 011 1000| 0010 00110 00111",
            string.Join(
                '|',
                Sample("aifv-code")
                    .Code()
                    .Trees.Select(tree => string.Join(' ', tree.Codewords.Select(word => word.Bits)))
            )
        );
        Assert.Equal("a=9/20|b=3/10|c=1/5|d=1/20", Sample("aifv-code").Weights());
        Assert.Equal("10=7|255=1/3", Sample("aifv-source").Weights());
        Assert.Equal(
            (SymbolKind.Byte, 4),
            (Sample("aifv-source").Source().SymbolKind, Sample("aifv-source").Problem().TypeCount)
        );
        MarkovSolution solution = ChainSolver.Solve(Sample("markov-problem").Problem());
        Assert.Equal(new Fraction(5000, 3), solution.ExactCost);
        Assert.Equal(
            ["new run", "used run", "worn overhaul", "broken replace"],
            solution.States.Select(state => $"{solution.Problem.TypeNames[state.Type]} {state.Name}")
        );
    }

    [Fact]
    public void What_could_not_be_read_back_is_not_written()
    {
        var builder = new ListedProblemBuilder(1);
        builder.AddState(0, 0.0, [1.0], "half \uD83D");
        Expect.Error("NotExportable", () => Files.Write(builder.Build(), asJson: false), @"\uD83D");
        Assert.Contains(
            "\"no\": 1",
            Encoding.UTF8.GetString(
                Files.Write(new AifvProblem(new Input("symbols: {no: 1}").Source(), 1), asJson: false)
            ),
            StringComparison.Ordinal
        );
    }
}
