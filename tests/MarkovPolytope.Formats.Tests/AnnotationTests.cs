using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Transitions;
using static MarkovPolytope.Tests.TransitionTableTests;

namespace MarkovPolytope.Tests;

/// <summary>Further columns, labels, rates, counts and states without rows.</summary>
public sealed class AnnotationTests
{
    private const string Header = "state,action,next,probability,cost";

    /// <summary>All that a problem knows beyond its costs and transitions, with exact numbers.</summary>
    internal static string Further(ListedProblem problem)
    {
        Annotations known = problem.Annotations;
        IEnumerable<int> rows = Enumerable.Range(0, problem.StateCount);
        string?[] parts =
        [
            known.CostName ?? "no costs",
            .. known
                .Measures.Append(known.ExitRates)
                .Append(known.Counts)
                .OfType<MeasureColumn>()
                .Select(column =>
                    $"{column.Name}{(column.IsReward ? "+" : "")} {string.Join(' ', rows.Select(column.ExactOf))}"
                ),
            .. known.Labels.Select(label =>
                $"{label.Name} [{string.Join(' ', label.States)}] [{string.Join(' ', label.Entries)}]"
            ),
            known.InitialState is { } start ? $"start {start}" : null,
            .. known.RowlessStates.Select(state => $"rowless {state.State}"),
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    /// <summary>The problem as it is read back from each format that is written.</summary>
    internal static IEnumerable<ListedProblem> Copies(ListedProblem problem)
    {
        var table = new MemoryStream();
        TableWriter.Write(problem, table);
        Input[] inputs =
        [
            new(table.ToArray(), "a.csv"),
            new(Files.Write(problem, asJson: false)),
            new(Files.WriteCopy(problem), "a.json"),
        ];
        foreach (Input input in inputs)
        {
            yield return (ListedProblem)input.Problem();
            Assert.Empty(input.Warnings);
        }
    }

    [Theory]
    [InlineData(
        Header + ",duration,Profit (€),note\na,x,a,1/3,1,2,5,ok\na,x,b,2/3,1,4,,\nb,y,a,1,0,,0.1,7 days",
        "a/x 1 a=1/3 b=2/3; b/y 0 a=1",
        "cost; duration 10/3 0; Profit (€)+ 5 1/10"
    )]
    [InlineData(
        "state,action,probability,next_state,reward,terminated\n0,0,0.5,0,-1,False\n0,0,0.25,1,-1,True\n0,0,0.25,1,-1,True\n1,0,1.0,0,0,False",
        "0/0 1 0=1/2 1=1/2; 1/0 0 0=1",
        "reward; terminated [] [1]"
    )]
    [InlineData(
        ",from,to,p,done,down\n0,a,b,1,1,1\n1,b,a,1,0,0",
        "a/0 0 b=1; b/0 0 a=1",
        "no costs; down 1 0; done [] [0]"
    )]
    [InlineData(
        Header + ",state:down,initial state\na,x,b,1,1,no,no\nb,x,end,1,2,yes,yes\nend,,,none,,yes,",
        "a/x 1 b=1; b/x 2 end=1; end/0 0 end=1",
        "cost; down [1 2] []; start 1; rowless 2"
    )]
    [InlineData(
        Header + "\na,x,z,0.5,1\na,x,y,0.5,1",
        "a/x 1 z=1/2 y=1/2; z/0 0 z=1; y/0 0 y=1",
        "cost; rowless 1; rowless 2"
    )]
    [InlineData(
        "from,to,rate,cost\nup,up,-0.3,0\nup,down,0.1,0\nup,lost,0.2,0\ndown,up,2,5\nlost,lost,0,9",
        "up/0 0 down=1/3 lost=2/3; down/0 5 up=1; lost/0 9 lost=1",
        "cost; rate 3/10 2 1"
    )]
    [InlineData(
        "from,to,count\na,a,900\na,b,100\nb,a,3\nc,c,0",
        "a/0 0 a=9/10 b=1/10; b/0 0 a=1; c/0 0 c=1",
        "no costs; count 1000 3 0"
    )]
    [InlineData(
        "state,action,next,count\na,0,a,1\na,0,b,1\nb,0,a,1",
        "a/0 0 a=1/2 b=1/2; b/0 0 a=1",
        "no costs; count 2 1"
    )]
    [InlineData("state,action,next,count\n1,0,0,1\n0,0,1,1", "1/0 0 0=1; 0/0 0 1=1", "no costs; count 1 1")]
    [InlineData("from,to,p,rate,count\na,a,1,7,8", "a/0 0 a=1", "no costs; rate 7; count 8")]
    [InlineData("Reward:time,state,next,p,column:state\n3,a,a,1,4", "a/0 -3 a=1", "time; state 4")]
    [InlineData(
        "state,action,next,p,reward\nempty,eat,debt,1,-inf\nempty,save,full,1,0\nfull,eat,empty,1,4\nfull,eat,full,0,-inf\nfull,burn,,,-Infinity",
        "empty/save 0 full=1; full/eat -4 empty=1",
        "reward"
    )]
    [InlineData(
        Header + "\na,x,a,1,$-\na,y,a,1, € -  \na,z,a,1,$ (2.50)",
        "a/x 0 a=1; a/y 0 a=1; a/z -5/2 a=1",
        "cost"
    )]
    [InlineData(
        "start: b\ntypes:\n- {name: a, states: {cost: 1, rates: {a: -3, b: 1, c: 2}, measures: {t: 1/3}, labels: {won: c}}}\n"
            + "- {name: b, labels: down, states: [{cost: .inf, rates: {a: 1}}, {cost: 2, rates: {}}]}\n- {name: c, labels: [down]}",
        "a/0 1 b=1/3 c=2/3; b/1 2 b=1; c/0 0 c=1",
        "cost; t 1/3 0 0; rate 3 1 1; won [] [1]; down [1 2] []; start 1; rowless 2"
    )]
    [InlineData("start: &s {cost: 1, transitions: [1]}\ntypes: [{states: *s}]", "0/0 1 0=1", "cost")]
    public void What_a_file_gives_is_kept_through_every_format(string text, string listing, string further)
    {
        var input = new Input(text, "a.txt");
        var problem = (ListedProblem)input.Problem();
        Assert.Empty(input.Warnings);
        Assert.All(Copies(problem).Prepend(problem), copy =>
            Assert.Equal((listing, further), (Listing(copy), Further(copy)))
        );
    }

    [Fact]
    public void Columns_and_labels_of_any_name_read_back_as_they_were_built()
    {
        string[] words =
        [
            "state",
            "p",
            "Cost",
            "r",
            "rate",
            "count",
            "target",
            "done",
            "initial state",
            "state:x",
            "column:y",
            "cost:z",
            "H1",
            "=a",
            "é, \"b\"",
            " ",
            "type",
            "#",
        ];
        var random = new Random(1);
        for (int round = 0; round < 150; round++)
        {
            random.Shuffle(words);
            var builder = new ListedProblemBuilder(3)
            {
                UsesRates = round % 2 == 0,
                UsesRewards = round % 3 == 0,
                Start = round % 3,
            };
            builder.LabelTypes(words[0], [random.Next(3)]);
            builder.LabelTypes(words[1], []);
            foreach (int type in (int[])[2, 0, 1, 0])
            {
                double share = random.Next(1, 10) / 10.0;
                builder.AddState(
                    type,
                    random.Next(9) / 4.0,
                    [0, 2],
                    [share, builder.UsesRates ? 0.2 : 1 - share],
                    null
                );
                builder.SetMeasure(words[2], new Fraction(random.Next(2), 1));
                builder.SetMeasure(words[3], new Fraction(random.Next(9), 7));
                builder.LabelTransitions(words[random.Next(2)], [2 * random.Next(2)]);
            }

            ListedProblem problem = builder.Build();
            Assert.All(Copies(problem), copy =>
                Assert.Equal((Listing(problem), Further(problem)), (Listing(copy), Further(copy)))
            );
        }
    }

    [Fact]
    public void A_program_reads_back_what_it_built()
    {
        var builder = new ListedProblemBuilder(["up", "down"]) { UsesRates = true, Start = 1 };
        builder.AddState(1, 5.0, [0], [2.0], "repair");
        builder.SetMeasure("crew", 3.0);
        builder.LabelTransitions("mended", [0]);
        builder.AddState(0, 0.0, [1], [0.1], "run");
        builder.LabelTypes("off", [1]);
        ListedProblem problem = builder.Build();
        Assert.Equal((true, 1), (problem.UsesRates, problem.Start));
        Assert.Equal(["cost", "crew", "mended", "off"], problem.MeasureNames.Concat(problem.LabelNames));
        Assert.Equal(
            [0, 3, 5, 2],
            [
                .. problem.GetMeasure("crew", 0),
                .. problem.GetMeasure("crew", 1),
                .. problem.GetMeasure("cost", 1),
                .. problem.GetExitRates(1),
            ]
        );
        Assert.Equal([1], problem.GetLabelledTypes("off"));
        Assert.Equal([(1, 0, 0)], problem.GetLabelledTransitions("mended"));
    }

    [Theory]
    [InlineData("2\na,x,b,0.5,1,2\nb,y,a,1,1,n/a", "line 4.*'n/a'")]
    [InlineData("true\na,x,b,0.5,1,2\nb,y,a,1,1,false", "line 3.*'2'")]
    [InlineData("2\na,x,b,0.25,1,3\na,x,b,0.25,1,\nb,y,a,1,1,1", "line 2.*2 of its 3 rows")]
    [InlineData("1e200\na,x,b,0.5,1,\nb,y,a,1,1,1", "line 2.*1e150")]
    public void A_column_that_is_only_partly_numbers_is_left_out_with_a_warning(string rest, string cause)
    {
        var input = new Input($"{Header},time\na,x,a,0.5,1,{rest}", "a.csv");
        Assert.Equal("cost", Further((ListedProblem)input.Problem()));
        Assert.Matches(cause, Assert.Single(input.Warnings));
    }

    [Fact]
    public void Faults_that_matter_only_to_some_questions_are_kept_for_them()
    {
        var problem = (ListedProblem)
            new Input(
                $"{Header},won\nworn,x,worn,0.5,1,true\nworn,x,worn,0.25,1,false\nworn,x,wron,0.25,1,",
                "a.csv"
            ).Problem();
        Expect.Error(
            "UnknownType",
            () => throw problem.Annotations.RowlessStates[0].Fault(),
            "a.csv, line 4, state 'worn', action 'x'",
            "'wron' has no rows",
            "nearest name is 'worn'",
            "leads to itself"
        );
        Expect.Error("InvalidTable", () => problem.GetLabelledTransitions("won"), "line 2", "only one is 'won'");
    }

    [Theory]
    [InlineData(Header + "\na,x,b,1,1\nb,x,a,1,inf", "InvalidCost", "line 3, state 'b': Every action is forbidden")]
    [InlineData(Header + "\na,x,a,1,-inf", "InvalidNumber", "'-inf'")]
    [InlineData(Header + ",initial state\na,x,b,1,1,true\nb,x,a,1,1,true", "InvalidTable", "'a' and 'b'")]
    [InlineData("from,to,rate\na,a,-1\na,b,2\nb,a,1", "InvalidTransitions", "diagonal is -1")]
    [InlineData("from,to,rate\na,b,-1\nb,a,1", "InvalidTransitions", "rate '-1' is negative")]
    [InlineData(
        "from,to,count\na,b,1\nb,a,0",
        "InvalidTransitions",
        "state 'b': The counts sum to 0. The row has no data"
    )]
    [InlineData("from,to,weight\na,b,1\nb,a,2", "InvalidTable", "-Normalize")]
    [InlineData("from,to,p\na,b,7\nb,a,2", "InvalidTransitions", "-Normalize")]
    [InlineData("from,to,p\na,a,-1\na,b,1", "InvalidTransitions", "name the column rate")]
    [InlineData(
        "types: [{states: {cost: 1, rates: [1, 0]}}, {states: {cost: 1, transitions: [1, 0]}}]",
        "InvalidTransitions",
        "all must"
    )]
    public void A_fault_is_named(string text, string id, string cause) =>
        Expect.Error(id, () => new Input(text, "a.txt").Problem(), cause);

    [Theory]
    [InlineData("markov-problem-2.yaml")]
    [InlineData("transitions-2.csv")]
    public void The_frozen_samples_open(string name)
    {
        var problem = (ListedProblem)new Input(File.ReadAllBytes($"Samples/{name}"), name).Problem();
        Assert.Equal("up/run 0 down=1/3 lost=2/3; down/mend 5 up=1; lost/0 0 lost=1", Listing(problem));
        Assert.Equal(
            "power; crew 0 1/3 0; rate 3/10 2 1; off [1 2] []; mended [] [2]; start 1; rowless 2",
            Further(problem)
        );
    }

    [Fact]
    public void A_number_with_an_exponent_is_one_for_older_YAML_readers_too()
    {
        MarkovProblem problem = new Input(Header + "\na,x,a,1,0.00001", "a.csv").Problem();
        string yaml = Encoding.UTF8.GetString(Files.Write(problem, asJson: false));
        Assert.Matches(@"\Aformat: markov-problem/1\n[\s\S]*cost: 1\.0E-05,", yaml);
    }
}
