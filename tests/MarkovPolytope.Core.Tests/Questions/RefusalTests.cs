using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Tests.Questions;

public class RefusalTests
{
    private static readonly string[] Goal = ["1"];
    private static readonly Dictionary<string, double> Limits = new() { ["fuel"] = 100 };

    private static readonly Dictionary<string, (Question Question, double? Discount, string Id, string Text)> Cases =
        new()
        {
            ["two goals"] = (
                new() { Until = Goal, Reach = Goal },
                null,
                "InvalidQuestion",
                "-Reach cannot be combined with -Until"
            ),
            ["a discounted chance"] = (new() { Reach = Goal }, 0.5, "InvalidQuestion", "-Discount"),
            ["a limited chance"] = (new() { Reach = Goal, Limits = Limits }, null, "InvalidQuestion", "-Limit"),
            ["the chance of a column"] = (
                new() { Reach = Goal, Measure = "fuel" },
                null,
                "InvalidQuestion",
                "-Measure"
            ),
            ["avoiding alone"] = (new() { Avoid = Goal }, null, "InvalidQuestion", "-Avoid needs -Reach"),
            ["a ratio until a goal"] = (new() { Per = "units", Until = Goal }, null, "InvalidQuestion", "-Per cannot"),
            ["a discounted ratio"] = (new() { Per = "units" }, 0.5, "InvalidQuestion", "-Per cannot"),
            ["a limited horizon"] = (new() { Horizon = 3, Limits = Limits }, null, "InvalidQuestion", "-Horizon"),
            ["a negative horizon"] = (new() { Horizon = -1 }, null, "InvalidQuestion", "not -1"),
            ["an empty goal"] = (new() { Until = [] }, null, "InvalidQuestion", "at least one"),
            ["an unknown goal"] = (new() { Until = ["home[z-a"] }, null, "UnknownGoal", "'home[z-a'"),
            ["an unknown column"] = (new() { Measure = "time" }, null, "UnknownColumn", "'cost', 'units', 'fuel'"),
        };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_question_without_a_meaning_names_the_cause(string name)
    {
        var (question, discount, id, text) = Cases[name];
        ListedProblem problem = new RandomQuestions(1).Problem;
        Expect.Error(id, () => ChainSolver.Solve(problem, new() { Question = question, Discount = discount }), text);
        Expect.Error(
            id,
            () =>
                MarkovChain.Measure(
                    problem,
                    problem.ChooseStates(new int[problem.TypeCount]),
                    new MeasureOptions { Question = question, Discount = discount }
                ),
            text
        );
    }

    [Fact]
    public void An_option_that_does_not_apply_is_refused()
    {
        var (question, source) = (new Question { Until = Goal }, KnownOptima.SourceOf([5, 2, 1]));
        Expect.Error(
            "MethodNotApplicable",
            () =>
                ChainSolver.Solve(
                    new RandomQuestions(1).Problem,
                    new() { Question = question, Method = SolveMethod.Ellipsoid }
                ),
            "Use Auto"
        );
        Expect.Error(
            "InvalidQuestion",
            () => ChainSolver.Solve(new AifvProblem(source, 2), new() { Question = question }),
            "not listed"
        );
        Expect.Error(
            "InvalidQuestion",
            () =>
                ChainSolver.Solve(
                    new RandomQuestions(1, usesRates: true).Problem,
                    new() { Question = new() { Horizon = 2 } }
                ),
            "continuous"
        );
    }

    [Theory]
    [InlineData("room?", 1)]
    [InlineData("ROOM[2-3]", 3)]
    [InlineData("*3", 4)]
    [InlineData("room*", 1)]
    [InlineData("far", 3)]
    public void A_goal_is_a_name_before_it_is_a_label_or_a_pattern(string goal, int steps)
    {
        var builder = new ListedProblemBuilder(["hall", "room*", "room1", "room2", "room3"]);
        for (int state = 0; state < 5; state++)
        {
            builder.AddState(state, 1.0, [Math.Min(state + 1, 4)], [1.0], null);
        }

        builder.LabelTypes("far", [3, 4]);
        Assert.Equal(steps, ChainSolver.Solve(builder.Build(), new() { Question = new() { Until = [goal] } }).Cost);
    }
}
