using System.Diagnostics;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Reference;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Solvers;

/// <summary>Goals and horizons: on published models beside policy iteration in SciPy, and at the largest sizes.</summary>
internal sealed class QuestionSuite : IBenchmarkSuite
{
    // The answers are those of the Quantitative Verification Benchmark Set (Hartmanns and others, 2019; CC-BY 4.0).
    private static readonly (string Model, Question Question, double Answer)[] Published =
    [
        ("consensus", new() { Reach = ["heads"], Maximize = false }, 0.40627527236938477),
        ("consensus", new() { Reach = ["disagree"], Maximize = true }, 0.15607306398806395),
        ("consensus", new() { Until = ["finished"], Maximize = true }, 1083),
        ("consensus", new() { Until = ["finished"], Maximize = false }, 768),
        (
            "csma",
            new()
            {
                Reach = ["all_delivered"],
                Avoid = ["collision_max_backoff"],
                Maximize = true,
            },
            0.8596150364756961
        ),
        (
            "csma",
            new()
            {
                Reach = ["all_delivered"],
                Avoid = ["collision_max_backoff"],
                Maximize = false,
            },
            0.43496662487687193
        ),
        ("csma", new() { Until = ["all_delivered"], Maximize = true }, 105.21135384074029),
        ("csma", new() { Until = ["all_delivered"], Maximize = false }, 93.62411801295093),
        ("zeroconf", new() { Reach = ["clash"], Maximize = true }, 0.001060796942774321),
        ("zeroconf", new() { Reach = ["clash"], Maximize = false }, 0.0001071202246404347),
    ];

    public string Name => "questions";

    /// <param name="corpus">consensus.drn.gz, csma.drn.gz and zeroconf.drn.gz, as the performance page describes them.</param>
    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        Header("Published models", "Model", "Question", "Auto", "Policy iteration in SciPy", "Ratio");
        foreach (var (model, question, answer) in Published)
        {
            if (corpus.FirstOrDefault(file => file.Name == $"{model}.drn.gz") is { } file)
            {
                Compare(model, file, question, answer);
            }
        }

        Header("Large questions", "Shape", "States", "Question", "Time", "Peak of the process so far");
        SolveLarge("inventory", 100_000, "10,000 steps", new() { Horizon = 10_000 });
        SolveLarge("queue", 1_000_000, "until empty", new() { Until = ["0"] });
        SolveLarge("random", 1_000_000, "until one state", new() { Until = ["0"] });
        SolveLarge("tandem", 1_000_000, "until empty", new() { Until = ["0"] });
    }

    private static void Compare(string model, FileInfo file, Question question, double answer)
    {
        using FileStream stream = file.OpenRead();
        var problem = (ListedProblem)Files.ReadProblem(stream, new ReadContext(file.Name, _ => { }));
        double found = 0,
            seconds = SciPyPeer.Least(() => found = DecisionSuite.Proved(problem, new() { Question = question }).Cost);
        string asked = $"{(question.Maximize == true ? "max" : "min")}-{(question.Until is null ? "reach" : "until")}";
        Require(Math.Abs((Math.Abs(found) / answer) - 1) < 1e-9, $"{asked} of {model}");
        var goals = Goals.Of(problem, question.Until ?? question.Reach!, question.Avoid);
        double? peer = SciPyPeer.Quickest(problem.Rows, asked, answer, problem.Start!.Value, goals)?.Seconds;
        Row(model, asked, Time(seconds), peer is null ? "does not finish" : Time(peer.Value), $"{peer / seconds:0.0}");
    }

    private static void SolveLarge(string shape, int stateCount, string title, Question question)
    {
        ListedProblem problem = DecisionModels.Shapes[shape](stateCount);
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        double seconds = Once(() =>
            DecisionSuite.Proved(problem, new() { Question = question, Start = problem.TypeCount / 2 })
        );
        Row(
            shape,
            $"{problem.TypeCount:N0}",
            title,
            Time(seconds),
            $"{Process.GetCurrentProcess().PeakWorkingSet64 / 1e9:0.00} GB"
        );
    }
}
