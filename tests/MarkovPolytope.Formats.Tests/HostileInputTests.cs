using System.Text;

namespace MarkovPolytope.Tests;

public sealed class HostileInputTests
{
    // The variable lengthens the seeded run for fuzzing.
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("MARKOVPOLYTOPE_FUZZ_ROUNDS"),
        out int rounds
    )
        ? rounds
        : 5000;

    private static readonly string[] Pieces =
    [
        "[",
        "]",
        "{",
        "}",
        ":",
        ": ",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "\"",
        "'",
        "&a ",
        "*a",
        "<<: ",
        "!",
        "!!",
        "? ",
        "- ",
        "|",
        ">",
        "%",
        "#",
        "---\n",
        "\\u",
        "\\UFFFFFFFF",
        "\\ud800",
        "1e999",
        "-",
        "/0",
        "0",
        ".",
        "é",
        " ",
    ];

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        string aliases =
            "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
            + string.Concat(
                Enumerable
                    .Range(1, 20)
                    .Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 10))}]\n")
            );
        Expect.Error("InputTooLarge", () => new Input(aliases).Problem(), "aliases");
        Expect.Error("InputTooLarge", () => new Input("types: " + new string('[', 1_000_000)).Problem(), "nested");
        Expect.Error("InputTooLarge", () => new Input(new string('[', 1_000_000)).Problem(), "nested");
        Expect.Error("InputTooLarge", () => new Input("symbols: {a: 1e999999999}").Source(), "exponent");
        Expect.Error(
            "InputTooLarge",
            () => new Input("a,1\nb,1e-99999999999999999999", "a.csv").Source(),
            "line 2",
            "exponent"
        );
        Expect.Error(
            "InputTooLarge",
            () => new Input($"symbols: {{a: {new string('9', 1_000_000)}}}").Source(),
            "digits"
        );
        Expect.Error("InputTooLarge", () => new Input("a,1" + new string(',', 1000), "a.csv").Source(), "1,000 col");
        Expect.Error("InputTooLarge", () => new Input(new string(',', 20_000), "a.csv").Problem(), "20,000 col");
        Expect.Error("InputTooLarge", () => new Input(new string(' ', (64 << 20) + 1)).Source(), "64 MiB");
        Expect.Error(
            "InputTooLarge",
            () => new Input("from,to,p" + new string('\n', 50_000_002), "a.csv").Problem(),
            "50,000,000"
        );
        Expect.Error(
            "TypeCountOutOfRange",
            () =>
                new Input(
                    "from,to,p\n"
                        + string.Concat(Enumerable.Range(0, 1_000_001).Select(i => $"{2 * i},{(2 * i) + 1},1\n")),
                    "a.csv"
                ).Problem(),
            "2,000,000"
        );
        Expect.Error(
            "TooManySymbols",
            () => new Input($"symbols: [{string.Concat(Enumerable.Repeat("1,", 65_537))}]").Source(),
            "65,536"
        );
    }

    [Fact]
    public void A_mutated_file_is_read_or_gets_one_of_our_errors()
    {
        (string Name, string Text)[] files =
        [
            .. Directory.GetFiles("Samples").Order().Select(path => (path, File.ReadAllText(path))),
            ("a.csv", "Title\nSymbol;Weight\n\"a\";1.234,5\nb;45%\nTotal;1\n"),
            ("c.csv", "Title\nfrom;action;to;p;reward\na;x;a;0,5;1.234,5\na;x;\"b\";50%;\nb;;a;1/1;(3)\n"),
            ("d.csv", ",a,b,cost\na,0.9,0.1,3\nb,,1,7\nTotal,0.9,1.1\n"),
            ("e.csv", "0.9,0.1\n0.5,0.5\n"),
            ("f.json", "// c\n{symbols: {'a\\n': .5, /* c */ b:1/3, \"c\": 1,}}"),
            ("b.csv", "a,0.5\n\",\",1/3\n"),
        ];
        var random = new Random(1);
        for (int round = 0; round < Rounds; round++)
        {
            var (name, original) = files[round % files.Length];
            var text = new StringBuilder(original);
            for (int edit = random.Next(4); edit >= 0 && text.Length > 0; edit--)
            {
                int at = random.Next(text.Length);
                text.Remove(at, Math.Min(text.Length - at, random.Next(3) * random.Next(6)))
                    .Insert(at, Pieces[random.Next(Pieces.Length)], random.Next(3));
            }

            Exception? error = Record.Exception(new Input(text.ToString(), name).Problem);
            Assert.True(
                error is null
                    || (error is MarkovPolytopeException && error.Message.StartsWith(name, StringComparison.Ordinal)),
                $"{text}\n{error}"
            );
        }
    }
}
