using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Pictures;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests;

public sealed class DiagramTests
{
    private const string Machine = """
        state,action,next,probability,cost
        good,run,good,7/8,0
        good,run,worn,1/8,0
        worn,run,worn,1,10
        worn,repair,good,1,25
        """;

    [Fact]
    public void A_problem_shows_every_action_in_the_words_of_its_table()
    {
        StateDiagram diagram = DiagramBuilder.Of(Table(Machine));

        Assert.Equal("Problem of 2 states and 3 actions", diagram.Title);
        Assert.Equal(
            ["Start good|run, cost 0", "State worn", "Action run|cost 10", "Action repair|cost 25"],
            BoxesOf(diagram)
        );
        Assert.Equal(
            ["good 0.875 good", "good 0.125 worn", "worn  run", "run  worn", "worn  repair", "repair  good"],
            ArrowsOf(diagram)
        );
        Assert.Empty(diagram.Omissions);
    }

    [Fact]
    public void A_policy_marks_its_choices_and_draws_only_their_arrows()
    {
        // One day in nine is spent on a repair.
        StateDiagram diagram = DiagramBuilder.Of(ChainSolver.Solve(Table(Machine)));

        Assert.Equal("Optimal policy: mean cost 2.7778 a step", diagram.Title);
        Assert.Equal(
            [
                (LineKind.Name, "worn"),
                (LineKind.Chosen, "repair, cost 25"),
                (LineKind.Faint, "run, cost 10"),
                (LineKind.Plain, "share 0.11111"),
            ],
            diagram.Boxes[1].Lines
        );
        Assert.Equal(["good 0.875 good", "good 0.125 worn", "worn 1 good"], ArrowsOf(diagram));
        Assert.DoesNotContain("type", DiagramSvg.Draw(diagram), StringComparison.Ordinal);
    }

    [Fact]
    public void A_chain_in_continuous_time_shows_its_rates_and_names_no_action()
    {
        const string Rates =
            "@type: CTMC\n@nr_states\n2\n@model\nstate 0\naction 0\n0 : 5\n1 : 0.1\nstate 1 init\naction 0\n0 : 2";

        StateDiagram diagram = DiagramBuilder.Of((ListedProblem)new Input(Rates, "a.drn").Problem());

        Assert.Equal(["State 0", "Start 1"], BoxesOf(diagram));
        Assert.Equal(["0 0.1 1", "1 2 0"], ArrowsOf(diagram));
        Assert.Contains("rates", diagram.Legend[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_move_that_is_nearly_sure_does_not_look_sure_and_a_state_without_rows_is_an_end()
    {
        StateDiagram diagram = DiagramBuilder.Of(Table("state,next,probability\nwait,wait,0.999999\nwait,done,1e-6"));

        Assert.Equal(["Start wait", "End done"], BoxesOf(diagram));
        Assert.Equal(["wait 0.999999 wait", "wait 1E-06 done"], ArrowsOf(diagram));
    }

    [Fact]
    public void A_large_chain_is_cut_to_its_start_and_its_most_visited_states_and_says_so()
    {
        // The walk drifts upward, so each state has nine times the share of the one below.
        ListedProblem walk = Table(
            "state,next,probability\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 100)
                        .Select(k => $"s{k},s{Math.Min(99, k + 1)},0.9\ns{k},s{Math.Max(0, k - 1)},0.1\n")
                )
        );

        foreach (
            StateDiagram diagram in new[] { DiagramBuilder.Of(walk, 3), DiagramBuilder.Of(ChainSolver.Solve(walk), 3) }
        )
        {
            Assert.Equal(["s0", "s98", "s99", "97 other states"], diagram.Boxes.Select(box => box.Lines[0].Text));
            Assert.Superset(
                new HashSet<string> { "s0 0.9 97 other states", "s98 0.1 97 other states" },
                ArrowsOf(diagram).ToHashSet()
            );
            Assert.Contains(
                "Of 100 states, only the start and the 2 most visited are drawn.",
                PictureTests.Texts(DiagramSvg.Draw(diagram))
            );
        }
    }

    [Fact]
    public void A_dense_problem_loses_its_least_likely_arrows_and_last_actions_and_says_so()
    {
        // Each action moves to state k with a chance of (k + 1) / 55.
        var builder = new ListedProblemBuilder(10);
        for (int row = 0; row < 70; row++)
        {
            builder.AddState(row / 7, 0.0, [.. Enumerable.Range(1, 10).Select(weight => weight / 55.0)], null);
        }

        StateDiagram diagram = DiagramBuilder.Of(builder.Build());

        Assert.Equal(
            ["At most 5 actions of a state are drawn.", "330 arrows with chances of at most 0.12727 are left out."],
            diagram.Omissions
        );
        Assert.Equal(170, diagram.Arrows.Count(arrow => arrow.Chance > 0.127));
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(3, 3, 3)]
    [InlineData(10, 1, 4)]
    [InlineData(10, 2, 2)]
    [InlineData(30, 1, 3)]
    public void No_text_hides_another(int states, int actions, int moves)
    {
        var (random, table) = (new Random(states), new StringBuilder("state,action,next,probability,cost\n"));
        for (int row = 0; row < states * actions * moves; row++)
        {
            table.Append(
                FormattableString.Invariant(
                    $"s{row / moves / actions},a{row / moves % actions},s{random.Next(states)},1/{moves},{row / moves}\n"
                )
            );
        }

        PictureTests.AssertTidy(DiagramSvg.Draw(DiagramBuilder.Of(Table(table.ToString()))));
    }

    [Fact]
    public void A_long_line_of_states_winds_over_the_page_and_each_arrow_joins_its_boxes()
    {
        string rows = string.Concat(
            Enumerable.Range(0, 30).Select(k => $"s{k},s{Math.Min(29, k + 1)},0.5\ns{k},s{Math.Max(0, k - 1)},0.5\n")
        );
        StateDiagram diagram = DiagramBuilder.Of(Table($"state,next,probability\n{rows}"));

        var layout = DiagramLayout.Of(diagram, text => Canvas.WidthOf(text), default);

        Assert.InRange(layout.Width / layout.Height, 1, 2);
        Assert.All(diagram.Arrows.Zip(layout.Arrows), pair =>
        {
            Assert.InRange(DistanceOut(layout.Boxes[pair.First.From], pair.Second.Curve[0]), -2, 1);
            Assert.InRange(DistanceOut(layout.Boxes[pair.First.To], pair.Second.Tip[0]), -2, 1);
        });

        static double DistanceOut(Place box, (double X, double Y) point) =>
            Math.Max(Math.Abs(point.X - box.X) - (box.Width / 2), Math.Abs(point.Y - box.Y) - (box.Height / 2));
    }

    private static ListedProblem Table(string text) => (ListedProblem)new Input(text, "a.csv").Problem();

    private static IEnumerable<string> BoxesOf(StateDiagram diagram) =>
        diagram.Boxes.Select(box => $"{box.Kind} {string.Join('|', box.Lines.Select(line => line.Text))}");

    private static IEnumerable<string> ArrowsOf(StateDiagram diagram) =>
        diagram.Arrows.Select(arrow =>
            $"{diagram.Boxes[arrow.From].Lines[0].Text} {arrow.Label} {diagram.Boxes[arrow.To].Lines[0].Text}"
        );
}
