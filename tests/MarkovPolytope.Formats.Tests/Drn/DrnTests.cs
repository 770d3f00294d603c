using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Drn;

namespace MarkovPolytope.Tests.Drn;

public class DrnTests
{
    private const string Queue = """
        state 0 !3 [0, 1] init
        	action 0 [0.5, 0]
        		1 : 3
        state 1 !4.5 [1, 0] "in use" busy
        	action 0 [0.1, 0]
        		0 : 4
        		2 : 1/2
        state 2 !0 [7, 0] busy
        	action 0 [9, 9]
        """;

    private static readonly string Sample = File.ReadAllText("Samples/decisions-1.drn");

    private readonly List<string> warnings = [];

    [Fact]
    public void The_frozen_sample_opens_whole_and_is_written_back_as_it_was()
    {
        ListedProblem problem = Read(Sample);

        Assert.Equal(["as new", "worn", "broken"], problem.TypeNames);
        Assert.Equal("run 0:9/10 1:1/10|run 1:2/3 2:1/3|call out 0:1|repair 0:1", RowsOf(problem));
        Assert.Equal("cost 0 1 5/2 10|downtime 0 0 1 1", MeasuresOf(problem));
        Assert.Equal("init 0|out of order 2", LabelsOf(problem));
        Assert.Equal((null, 0), (problem.Annotations.CostName, problem.Annotations.InitialState));
        Assert.Equal([0.0, 0, 0, 0], problem.Rows.Costs);
        Assert.Equal(Sample, Write(problem));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Rates_become_chances_and_an_action_is_paid_at_each_jump()
    {
        ListedProblem problem = Read(Model("CTMC", "power idle ", 3, Queue));

        foreach (ListedProblem read in new[] { problem, Read(Write(problem)) })
        {
            Assert.Equal("0 1:1|0 0:8/9 2:1/9|0 2:1", RowsOf(read));
            Assert.Equal([3, 4.5, 1], read.Annotations.ExitRates!.Values);
            Assert.Equal(new Fraction(9, 2), read.Annotations.ExitRates.ExactOf(1));
            Assert.Equal("power 3/2 29/20 7|idle 1 0 0", MeasuresOf(read));
            Assert.Equal([1.5, 1.45, 7], read.Annotations.Measures[0].Values);
            Assert.Equal([1, 8 / 9.0, 1 / 9.0, 1], read.Rows.Probabilities);
            Assert.Equal("init 0|in use 1|busy 1 2", LabelsOf(read));
        }

        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("time", "time", 1)]
    [InlineData("", "cost", 1)]
    [InlineData(" ", "cost", 1)]
    [InlineData("profit ", "profit", -1)]
    public void The_only_reward_model_gives_the_costs(string declared, string name, int sign)
    {
        ListedProblem problem = Read(
            Model("MDP", declared, 1, "state 0 [0.1]\n action a [0.2]\n 0 : 1\n action b\n 0 : 1")
        );

        Assert.Equal((name, sign < 0), (problem.Annotations.CostName, problem.UsesRewards));
        Assert.Empty(problem.Annotations.Measures);
        Assert.Equal(
            [sign * new Fraction(3, 10), sign * new Fraction(1, 10)],
            problem.GetStates(0).Select(state => state.Exact.Cost)
        );
        Assert.Equal(sign * 0.3, problem.Rows.Costs[0], 1e-15);
        Assert.Equal(problem, Read(Write(problem)));
    }

    [Theory]
    [InlineData(" time ", "rew0 1|time 2")]
    [InlineData("time ", "time 1|rew1 2")]
    [InlineData("", "rew0 1|rew1 2")]
    [InlineData("  a \t b", "a 1|b 2")]
    public void A_reward_model_without_a_name_keeps_its_place(string declared, string expected) =>
        Assert.Equal(expected, MeasuresOf(Read(Model("DTMC", declared, 1, "state 0 [1,2]\naction 0 []\n0 : 1"))));

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void The_freedoms_of_the_format_are_read(string lineEnd)
    {
        const string Text = """

            // By hand
            @type: mdp
            @value_type: rational
            @placeholders
            $0 : 1/3
            $rest:2/3
            @nr_states
            2
            @model
            state 0 init // the start
            //[x=0	& y=1]
              action __NOLABEL__
                1 : $0
                0:$rest // out of order

              action send
                1 : 0.25
                0 : 0
                1 : 7.5e-1
              action send
                0 : 0.333
                1 : 0.6666
              action 3 "go on"
                0 : 1
            state 1
            """;

        ListedProblem problem = Read(Text.ReplaceLineEndings(lineEnd));

        Assert.Equal("0 0:2/3 1:1/3|send 1:1|send#2 0:555/1666 1:1111/1666|go on 0:1|0 1:1", RowsOf(problem));
        Assert.Equal(
            [
                "in.drn, line 21, state 0: The transitions sum to 0.9996, and were rescaled to 1.",
                "in.drn, line 26, state 1: The state has no action, so it stays where it is.",
            ],
            warnings
        );
    }

    [Fact]
    public void Of_several_initial_states_the_first_is_the_start_and_a_warning_says_so()
    {
        const string States =
            "state 0\naction 0\n0 : 1\nstate 1 init\naction 0\n0 : 1\nstate 2 init init\naction 0\n0 : 1";

        ListedProblem problem = Read(Model("DTMC", "", 3, States));

        Assert.Equal((1, "init 1 2"), (problem.Annotations.InitialState, LabelsOf(problem)));
        Assert.Contains("2 states have the label init", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("@type: MDP", "@type: Markov Automaton", "line 3: The file holds a Markov automaton.")]
    [InlineData("@type: MDP", "@type: POMDP", "a POMDP")]
    [InlineData("@type: MDP", "@type: SMG", "a stochastic game (SMG)")]
    [InlineData("@type: MDP", "@type: LTS", "of the kind 'LTS'")]
    [InlineData("@type: MDP", "@type: MDP\n@value_type: double-interval", "intervals")]
    [InlineData("@parameters\n", "@parameters\np q", "a parametric model, with the parameters 'p q'")]
    [InlineData("0 : 0.9", "0 : [0.8, 0.9]", "line 16: The file holds a model with intervals")]
    [InlineData("state 1 ", "state 1 {4} ", "a POMDP")]
    [InlineData("state 1 ", "state 1 !2 ", "a Markov automaton")]
    [InlineData("@type: MDP", "@type: DTMC", "line 23: A state of a DTMC has just one action.")]
    [InlineData("@type: MDP\n", "", "@type must come before @model")]
    [InlineData("@nr_choices", "@nr_states", "@nr_states is given twice")]
    [InlineData("@nr_choices", "@nr_choice", "no section '@nr_choice'")]
    [InlineData("states\n3", "states\n99999999999", "the most is 2,000,000")]
    [InlineData("choices\n4", "choices\n5", "4 actions, not the 5")]
    [InlineData("state 1 ", "state 2 ", "line 18: State 1 is due here")]
    [InlineData("2 : 1/3", "3 : 1/3", "line 22: There is no state 3")]
    [InlineData("2 : 1/3", "2 : 1/4", "line 20, state 1: The transitions sum to 0.916")]
    [InlineData("2 : 1/3", "2 : -1/3", "line 22: The probability -0.33")]
    [InlineData("2 : 1/3", "2 : 0,333", "'0,333' is not a finite number")]
    [InlineData("2 : 1/3", "2 : $7", "no placeholder '$7'")]
    [InlineData("2 : 1/3", "2 1/3", "'2 1/3' is no state, action or transition")]
    [InlineData("[10, 1]", "[10, inf]", "'inf' is not a finite number")]
    [InlineData("[10, 1]", "[10, 1e200]", "within ±1e150")]
    [InlineData("[10, 1]", "[10]", "hold 1 numbers, and those above 2")]
    [InlineData("[10, 1]", "[10, 1", "The closing ] is missing")]
    [InlineData("cost downtime", "a b c", "each of the 3 reward models")]
    [InlineData("cost downtime", "a a", "Two reward models are named 'a'")]
    [InlineData("\"broken\"", "\"worn\"", "Two states are named 'worn'")]
    [InlineData("\"broken\"", "\"\\ud800\"", "must be a JSON string")]
    public void What_cannot_be_read_is_named_with_its_place(string old, string replacement, string expected)
    {
        var error = Assert.Throws<MarkovPolytopeException>(() => Read(Sample.Replace(old, replacement)));

        Assert.StartsWith("in.drn, line ", error.Message);
        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused()
    {
        string rates = Model(
            "CTMC",
            "",
            2,
            "state 0 !1\naction 0\n1 : 1\nstate 1 !25\naction 0\n0 : 12\n1 : 13",
            choices: 2
        );
        foreach (string whole in new[] { Sample.TrimEnd(), rates })
        {
            Read(whole);
            Assert.All(Enumerable.Range(0, whole.Length), length =>
                Assert.Throws<MarkovPolytopeException>(() => Read(whole[..length]))
            );
        }
    }

    [Fact]
    public void Lines_may_span_the_pieces_of_a_long_file()
    {
        const int Count = 5_000;
        string label = new('x', 200_000);
        var states = new StringBuilder();
        for (int state = 0; state < Count; state++)
        {
            states.Append(
                FormattableString.Invariant(
                    $"state {state} [{state}] {(state == 7 ? label : "")}\naction 0\n{(state + 1) % Count} : 1\n"
                )
            );
        }

        string text = Model("DTMC", "n", Count, states.ToString()).ReplaceLineEndings("\r\n");
        ListedProblem problem = Read(text);

        Assert.Equal(Enumerable.Range(0, Count).Select(state => (double)state), problem.Rows.Costs);
        Assert.Equal(Enumerable.Range(1, Count).Select(state => state % Count), problem.Rows.Targets);
        Assert.Equal($"{label} 7", LabelsOf(problem));
        Assert.StartsWith(
            "in.drn, line 15010:",
            Assert.Throws<MarkovPolytopeException>(() => Read(text + "?")).Message
        );
    }

    [Fact]
    public void Any_problem_returns_with_its_names_and_exact_numbers()
    {
        string[] names = ["1", "0", "a b", "[x", "__NOLABEL__", "//", "line\nend", "\"", "é😀", "", " "];
        var random = new Random(20);
        for (int round = 0; round < 200; round++)
        {
            random.Shuffle(names);
            int count = random.Next(1, 5);
            var builder = new ListedProblemBuilder(names[..count]) { UsesRewards = round % 3 == 0 };
            for (int state = 0; state < count; state++)
            {
                random.Shuffle(names);
                foreach (string action in names[..random.Next(1, 2 + (round % 3))])
                {
                    int[] weights = [.. Enumerable.Range(0, count).Select(to => random.Next(to == state ? 1 : 0, 9))];
                    Fraction[] row = Array.ConvertAll(weights, weight => new Fraction(weight, weights.Sum()));
                    builder.AddState(
                        state,
                        new Fraction(random.Next(-9, 9), round % 2 == 0 ? 7 : 100_000_000),
                        row,
                        action
                    );
                }
            }

            ListedProblem problem = builder.Build(),
                read = Read(Write(problem));
            Assert.Equal((problem, problem.UsesRewards), (read, read.UsesRewards));
        }

        Assert.Empty(warnings);
    }

    [Fact]
    public void Labels_of_transitions_are_written_only_where_they_mark_states()
    {
        ListedProblem read = Read(Sample);
        Label[] labels = [new("fails", [], [3]), new("serviced", [], [4]), new("say \"no\"", [1], [])];
        var problem = new ListedProblem(read.TypeNames, read.Rows)
        {
            Annotations = new() { Labels = labels, InitialState = 1 },
        };

        Assert.Equal("say _no_ 1|init 1|fails 2", LabelsOf(Read(Write(problem))));
        Assert.Collection(
            warnings,
            first => Assert.Contains("'serviced'", first),
            second => Assert.Contains("'say _no_'", second)
        );
    }

    [Theory]
    [InlineData("in.txt", "// a\n\n@type: MDP", true)]
    [InlineData("in.DRN.gz", "@typo", true)]
    [InlineData("in.drn", "state,next,probability", false)]
    [InlineData("in.csv", "@type,3\nb,4", false)]
    public void The_content_tells_the_format(string name, string head, bool isDrn) =>
        Assert.Equal(isDrn, DrnReader.Recognizes(head, new ReadContext(name, warnings.Add)));

    private static string Model(string kind, string rewards, int count, string states, int? choices = null) =>
        FormattableString.Invariant($"@type: {kind}\n@parameters\n\n@reward_models\n{rewards}\n@nr_states\n{count}\n")
        + FormattableString.Invariant($"{(choices is null ? "" : "@nr_choices\n")}{choices}\n@model\n{states}");

    private static string RowsOf(ListedProblem problem) =>
        string.Join(
            '|',
            from type in Enumerable.Range(0, problem.TypeCount)
            from state in problem.GetStates(type)
            select $"{state.Name} {string.Join(' ', state.Targets.Zip(state.Exact.Probabilities, (to, chance) => $"{to}:{chance}"))}"
        );

    private static string MeasuresOf(ListedProblem problem) =>
        string.Join(
            '|',
            problem.Annotations.Measures.Select(column =>
                $"{column.Name} {string.Join(' ', column.Values.Select((_, row) => column.ExactOf(row)))}"
            )
        );

    private static string LabelsOf(ListedProblem problem) =>
        string.Join('|', problem.Annotations.Labels.Select(label => $"{label.Name} {string.Join(' ', label.States)}"));

    private ListedProblem Read(string text) =>
        DrnReader.Read(new StringReader(text), new ReadContext("in.drn", warnings.Add));

    private string Write(ListedProblem problem)
    {
        var text = new StringWriter();
        DrnWriter.Write(problem, text, warnings.Add);
        return text.ToString();
    }
}
