using System.Globalization;
using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Tests;

public sealed class TransitionTableTests
{
    private const string Header = "state,action,next,probability,cost\n";
    private const string Rows =
        "good,run,good,0.875,0\ngood,run,worn,0.125,0\nworn,run,worn,1,10\nworn,repair,good,1,2500\n";
    private const string Clean = "good/run 0 good=7/8 worn=1/8; worn/run 10 worn=1; worn/repair 2500 good=1";

    /// <summary>Every state with its exact numbers.</summary>
    internal static string Listing(MarkovProblem problem) =>
        string.Join(
            "; ",
            from type in Enumerable.Range(0, problem.TypeCount)
            from state in ((ListedProblem)problem).GetStates(type)
            let moves = state.Targets.Zip(state.Exact.Probabilities, (next, q) => $"{problem.TypeNames[next]}={q}")
            select $"{problem.TypeNames[type]}/{state.Name} {state.Exact.Cost} {string.Join(' ', moves)}"
        );

    [Theory]
    [InlineData(Header + Rows)]
    [InlineData("Machine plan, 2024\n\n" + Header + "\n,,,,\n" + Rows + "\n# the end\n")]
    [InlineData("# " + Header + Rows)]
    [InlineData(Header + ",,,-,$\n" + Rows)]
    [InlineData(
        Header + "good,run,good,7/8,0\nworn,run,worn,1,10\n" + Header + "worn,repair,good,1,25e2\ngood,run,worn,1/8,"
    )]
    [InlineData(
        "FROM;Action;Next State;P;Cost (€)\ngood;run;good;0,875;0\ngood;run;worn;0,125;0\nworn;run;worn;1;10,0\nworn;repair;good;1;2.500,00 €"
    )]
    [InlineData(
        "sep=;\ncost;p;to;from;choice\r0;87,5 %;good;good;run\r;12,5%;worn;good;run\r10;100%;worn;worn;run\r2 500;100%;good;worn;repair\r"
    )]
    [InlineData(
        "s\ta\ts'\tProb (%)\tc\ngood\trun\tgood\t87.5\t0\ngood\trun\tworn\t12.5\t0\nworn\trun\tworn\t100\t10\nworn\trepair\tgood\t100\t2,500"
    )]
    [InlineData(
        ",state,action,next_state,prob,cost,note\n0,good,run,good,.875,0,\"a, b\"\n1,good,run,worn,.125,0,\n2,worn,run,worn,1.0,10,\n3,worn,repair,good,1.0,\"$2,500.00\","
    )]
    [InlineData(
        "type, state, next, p, cost\ngood, run, good, 0.875, 0\ngood, run, worn, 0.125, 0\n\"worn\", \"run\", \"worn\", \"1\", \"10\"\nworn, repair, good, 1, 2500"
    )]
    [InlineData(
        "state action next p cost\ngood run good 0.875 0\ngood run worn 0.125 0\nworn run worn 1 10\nworn repair good 1 2500"
    )]
    [InlineData(Header + Rows + "worn,repair,worn,-5.551115123125783e-17,2500\nworn,run,good,0,10")]
    [InlineData(
        Header
            + "good,run,good,0.5,-1\ngood,run,worn,0.125,4\ngood,run,good,0.375,0\nworn,run,worn,1,10\nworn,repair,good,1,2500"
    )]
    public void A_table_as_it_is_usually_saved_reads_as_the_clean_one_without_a_warning(string text)
    {
        var input = new Input(text, "a.csv");
        Assert.Equal(Clean, Listing(input.Problem()));
        Assert.Empty(input.Warnings);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("windows-1252")]
    public void Any_encoding_is_read_also_where_the_first_accent_comes_late(string name)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string padding = string.Concat(Enumerable.Repeat("good,run,good,0,0\n", 70_000));
        byte[] bytes = encoding.GetBytes(Header + padding + Rows.Replace("worn", "usé", StringComparison.Ordinal));
        Assert.Equal(
            Clean.Replace("worn", "usé", StringComparison.Ordinal),
            Listing(new Input([.. encoding.Preamble, .. bytes], "a.csv").Problem())
        );
    }

    [Theory]
    [InlineData(Header + Rows + "Source: our own logs", "line 6", "left out")]
    [InlineData(Header + Rows + "Total,,,3,2510", "line 6", "left out")]
    [InlineData(
        Header + "good,run,good,0.875,0\ngood,run,Worn,0.125,0\nworn,run,worn,1,10\nworn,repair,good,1,2500",
        "line 3",
        "taken for 'worn'"
    )]
    [InlineData(
        Header + "good,run,good,0.875,\ngood,run,worn,0.125,\nworn,run,worn,1,10\nworn,repair,good,1,2500",
        "line 2",
        "counts as 0"
    )]
    [InlineData(
        Header + "good,run,good,0.875,0\ngood,run,worn,0.125,0\nworn,run,worn,0.9999,10\nworn,repair,good,1,2500",
        "line 4",
        "rescaled"
    )]
    public void A_guess_comes_with_a_warning(string text, string place, string cause)
    {
        var input = new Input(text, "a.csv");
        Assert.Equal(Clean, Listing(input.Problem()));
        Assert.Matches($"^a.csv, {place}.*{cause}", Assert.Single(input.Warnings));
    }

    [Theory]
    [InlineData("Worn,repair,good,1,2500", "line 5: No row leads to the state 'Worn'. It was kept apart from 'worn'.")]
    [InlineData(
        "worn.,repair,good,1,2500",
        "line 5: No row leads to the state 'worn.'. It was kept apart from 'worn'."
    )]
    [InlineData("spare,repair,good,1,2500", null)]
    public void A_state_that_nothing_leads_to_is_pointed_out_if_it_looks_like_a_slip(string last, string? warning)
    {
        var input = new Input(
            Header + Rows.Replace("worn,repair,good,1,2500", last, StringComparison.Ordinal),
            "a.csv"
        );
        Assert.Equal(3, input.Problem().TypeCount);
        Assert.Equal(warning is null ? [] : [$"a.csv, {warning}"], input.Warnings);
    }

    [Theory]
    [InlineData("a,RUN,a,0.5,0\na,run,a,0.5,0", "line 3, state 'a', action 'run'")]
    [InlineData("1.0,run,1,0.5,0\n1,stop,1,1,0\n1,run,1,0.5,0", "line 4, state '1', action 'run'")]
    [InlineData("a,e\u0301,a,0.5,0\na,\u00e9,a,0.5,0", "line 3")]
    public void An_action_that_is_split_by_its_spelling_is_refused_with_the_other_part(string rows, string other) =>
        Expect.Error("InvalidTransitions", () => new Input(Header + rows, "a.csv").Problem(), "line 2", "spell", other);

    [Fact]
    public void Names_that_only_look_the_same_are_explained() =>
        Expect.Error(
            "UnknownType",
            () => new Input("types: [{name: \u00e9, states: {cost: 1, transitions: {e\u0301: 1}}}]").Problem(),
            "accents"
        );

    [Fact]
    public void Types_are_numbered_by_the_state_column_and_actions_and_costs_may_be_absent() =>
        Assert.Equal(
            "7/0 0 3=1; 5/0 0 7=1; 3/0 0 5=1",
            Listing(new Input("from,to,p\n7,3,1\n5,7,1\n3,5,1", "a.csv").Problem())
        );

    [Fact]
    public void Rewards_are_negated_costs_and_are_written_as_rewards()
    {
        var problem = (ListedProblem)new Input("state,next,p,reward\na,a,1/3,6\na,b,2/3,3\nb,a,1,0", "a.csv").Problem();
        Assert.Equal("a/0 -4 a=1/3 b=2/3; b/0 0 a=1", Listing(problem));
        Assert.Equal("state,action,next,probability,reward\na,0,a,1/3,4\na,0,b,2/3,4\nb,0,a,1,0\n", TableOf(problem));
        Assert.True(((ListedProblem)new Input(Files.Write(problem, asJson: false)).Problem()).UsesRewards);
    }

    [Theory]
    [InlineData(
        "a,x,a,0.5,1\na,x,b,0.4,1\nb,y,a,1,1",
        "InvalidTransitions",
        "line 2, state 'a', action 'x'",
        "sum to 0.9"
    )]
    [InlineData("a,x,a,50,1\na,x,b,50,1\nb,y,a,100,1", "InvalidTransitions", "line 2", "% sign")]
    [InlineData("a,x,a,1.001,1\na,x,a,-0.001,1", "InvalidTransitions", "line 3, state 'a', action 'x'", "negative")]
    [InlineData("a,x,a,0,1", "InvalidTransitions", "line 2", "sum to 0")]
    [InlineData("a,x,a,,1", "InvalidNumber", "line 2, state 'a', action 'x', probability", "missing")]
    [InlineData("a,x,a,1,#DIV/0!", "InvalidNumber", "line 2, state 'a', action 'x', cost", "#DIV/0!")]
    [InlineData("a,x,a,01-Mar,1", "InvalidNumber", "line 2", "date")]
    [InlineData("a,x,a,1,1e200", "InvalidCost", "line 2, state 'a', action 'x'", "1e150")]
    [InlineData("a,x,a,.5,1\na,x,a,.25,2\na,x,a,.25,", "InvalidCost", "line 2", "2 of its 3 rows")]
    [InlineData("a,x,a,0.5,1\n,,a,0.5,1", "InvalidTable", "line 3", "no state")]
    [InlineData("a,x,a,0,5,1\na,x,a,0,5,1", "InvalidTable", "line 2", "needs quotes")]
    [InlineData("a,x,a,1,1\nb,\"x,a,1,1\nc,x,a,1,1", "InvalidTable", "line 3", "quote")]
    [InlineData("a,x,a,1,\"1,234\"", "AmbiguousNumber", "line 2", "1234 or 1.234")]
    [InlineData("", "InvalidTable", "a.csv", "no rows")]
    public void A_faulty_row_is_named(string rows, string id, string place, string cause) =>
        Expect.Error(id, () => new Input(Header + rows, "a.csv").Problem(), place, cause);

    [Theory]
    [InlineData("state,action,folge,probability,cost\na,x,a,1,1", "No column is named next")]
    [InlineData("Zustand;Ziel;Anteil\na;a;1", "state or next or probability")]
    [InlineData("state,next,p,P\na,a,1,1", "Two columns")]
    [InlineData(Rows, "needs a header")]
    public void A_faulty_header_is_named(string text, string cause) =>
        Expect.Error("InvalidTable", () => new Input(text, "a.csv").Problem(), "a.csv", cause);

    [Fact]
    public void A_table_is_no_source_unless_its_header_names_one()
    {
        Expect.Error("WrongKindOfFile", () => new Input(Header + Rows, "a.csv").Source(), "transition table");
        var words = new Input("word,source,target,p\nle,fr,en,0.75\nder,de,en,0.25", "a.csv");
        Assert.Equal("le=3/4|der=1/4", words.Weights());
        Assert.IsType<AifvProblem>(words.Problem());
        Assert.Contains("read as a source", Assert.Single(words.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Names_and_numbers_read_back_unchanged_and_no_cell_is_a_formula()
    {
        const string Letters = "'=+-@ \t\r\n\",;|#a1é.:{";
        var random = new Random(1);
        for (int round = 0; round < 200; round++)
        {
            string Name() => new(random.GetItems(Letters.AsSpan(), random.Next(4)));
            string[] names = [.. new[] { Name(), Name(), "types: 1", "Total", "state", Name() }.Distinct()];
            var builder = new ListedProblemBuilder(names) { UsesRewards = round % 2 == 0 };
            for (int type = 0; type < names.Length; type++)
            {
                double[] shares = [.. names.Select(_ => random.NextDouble() + 0.01)];
                int[] weights = [1, .. names.Skip(1).Select(_ => random.Next(3))];
                builder.AddState(type, random.NextDouble() - 0.5, [.. shares.Select(q => q / shares.Sum())], Name());
                builder.AddState(
                    type,
                    new Fraction(random.Next(-9, 9), 7),
                    [.. weights.Select(weight => new Fraction(weight, weights.Sum()))],
                    "long" + Name()
                );
            }

            ListedProblem problem = builder.Build();
            string table = TableOf(problem);
            var input = new Input(table, "a.csv");
            Assert.Equal(Listing(problem), Listing(input.Problem()));
            Assert.Empty(input.Warnings);
            var cells = Formats.Tables.CsvRows.FirstRows(
                table,
                ',',
                int.MaxValue,
                new ReadContext("a.csv", Assert.Fail)
            );
            Assert.All(cells.SelectMany(row => row.Texts[..3]), cell => Assert.DoesNotMatch(@"^\s*[=+\-@]", cell));
        }
    }

    [Fact]
    public void The_frozen_table_opens() =>
        Assert.Equal(
            "good/run 0 good=7/8 -1=1/8; -1/=wait 21/2 good=1/3 -1=2/3; -1/repair, fully 2500 good=1",
            Listing(new Input(File.ReadAllBytes("Samples/transitions-1.csv"), "a.csv").Problem())
        );

    [Fact]
    public void Names_of_any_length_and_script_are_numbered_apart()
    {
        var (random, table, expected) = (new Random(1), new NameTable(), new Dictionary<string, int>());
        for (int round = 0; round < 20_000; round++)
        {
            string name =
                new string('a', random.Next(26))
                + new string(random.GetItems("a\0é0\uD83D\uDE00".AsSpan(), random.Next(4)));
            expected.TryAdd(name, expected.Count);
            Assert.Equal(expected[name], table.NumberOf(name));
        }
    }

    [Fact]
    public void A_typed_number_gives_the_same_double_as_the_runtime()
    {
        var random = new Random(1);
        for (int round = 0; round < 50_000; round++)
        {
            string digits = random.NextInt64().ToString(CultureInfo.InvariantCulture);
            string text = $"{digits[..random.Next(1, digits.Length + 1)].Insert(1, ".")}e{random.Next(-40, 40)}";
            Assert.True(TypedNumber.TryParse(text, out TypedNumber number, out _));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), number.ToDouble());
        }
    }

    [Fact]
    public void Reading_reports_its_place_and_stops_when_asked()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(
            Header + string.Concat(Enumerable.Range(0, 200_000).Select(i => $"{i},a,0,1,1\n"))
        );
        using var stop = new CancellationTokenSource();
        var stream = new MemoryStream(bytes);
        var context = new ReadContext("a.csv", Assert.Fail, stop.Token)
        {
            Progress = (done, total) =>
            {
                Assert.Equal(bytes.Length, total);
                if (done > 0)
                {
                    stop.Cancel();
                }
            },
        };
        Assert.Throws<OperationCanceledException>(() => Files.ReadProblem(stream, context));
        Assert.True(stream.Position < bytes.Length);
    }

    private static string TableOf(ListedProblem problem)
    {
        var bytes = new MemoryStream();
        TableWriter.Write(problem, bytes);
        return Encoding.UTF8.GetString(bytes.ToArray()).TrimStart('\uFEFF');
    }
}
