using System.Diagnostics;
using System.Text.Json;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Benchmarks.Channels;

/// <summary>Runs integer_program.py. The peer is given the design's own rules, first point and depth, which all help it.</summary>
internal static class IntegerPeer
{
    /// <param name="problem">The problem.</param>
    /// <param name="best">Its optimal code, of which the peer learns only how deep it is.</param>
    /// <param name="seconds">The time limit.</param>
    public static Answer Solve(ChannelProblem problem, ChannelCode best, double seconds)
    {
        TreeGrammar grammar = problem.Grammar;
        var question = new
        {
            Weights = problem.Source.Weights.Select(weight => weight.ToDouble()),
            Rules = grammar.Regions.Select(region => RulesOf(grammar, region)),
            X = grammar.IdealPoint,
            Depth = best.Trees.Max(tree => tree.Codewords.Max(word => word.Cost)) + grammar.DearestLetter,
            Seconds = seconds,
        };
        using Process python = Process.Start(
            new ProcessStartInfo(
                Measure.Python,
                [Path.Combine(AppContext.BaseDirectory, "Channels", "integer_program.py")]
            )
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        python.StandardInput.Write(JsonSerializer.Serialize(question, JsonSerializerOptions.Web));
        python.StandardInput.Close();
        string output = python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        return python.ExitCode == 0
            ? JsonSerializer.Deserialize<Answer>(output.TrimEnd().Split('\n')[^1], JsonSerializerOptions.Web)!
            : throw new InvalidOperationException(
                $"The peer failed. It needs SciPy 1.10 or later in {Measure.Python}; the variable PYTHON can name another."
            );
    }

    private static IEnumerable<Rule> RulesOf(TreeGrammar grammar, RegionRules region)
    {
        foreach (Seat seat in region.Seats)
        {
            yield return new(
                seat.Type,
                seat.Rest == TreeGrammar.None
                    ? []
                    :
                    [
                        [0, seat.Rest],
                    ]
            );
        }

        yield return new(null, [.. grammar.ChildrenOf(region).Select(ToPair)]);

        static double[] ToPair((ClassLetter Letter, int Region) child) => [child.Letter.Cost, child.Region];
    }

    /// <param name="Cost">The least cost, or null if the time limit passed.</param>
    /// <param name="Seconds">The processor time within the integer solver alone.</param>
    internal sealed record Answer(double? Cost, double Seconds);

    private sealed record Rule(int? Type, double[][] Below);
}
