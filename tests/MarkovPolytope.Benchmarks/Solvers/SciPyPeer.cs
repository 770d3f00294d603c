using System.Diagnostics;
using System.Globalization;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Benchmarks.Solvers;

/// <summary>Runs the plain solvers of decision_peers.py.</summary>
internal static class SciPyPeer
{
    public const double MostSeconds = 7;

    /// <summary>The quickest method that comes near the optimum; null if none does so in time.</summary>
    /// <param name="rows">The problem, with the costs that are asked about.</param>
    /// <param name="question">As the script takes it.</param>
    /// <param name="optimum">The answer from the start.</param>
    /// <param name="start">Where the chain starts.</param>
    /// <param name="goals">The goal, if the question has one.</param>
    public static (string Method, double Seconds)? Quickest(
        StateRows rows,
        string question,
        double optimum,
        int start = 0,
        Goals? goals = null
    )
    {
        string path = Path.GetTempFileName();
        try
        {
            Write(rows, start, goals, path);
            string script = Path.Combine(AppContext.BaseDirectory, "Solvers", "decision_peers.py");
            using Process python = Process.Start(
                new ProcessStartInfo(Measure.Python, [script, path, question, $"{optimum:R}", $"{MostSeconds}"])
                {
                    RedirectStandardOutput = true,
                }
            )!;
            string output = python.StandardOutput.ReadToEnd();
            python.WaitForExit();
            return python.ExitCode != 0
                    ? throw new InvalidOperationException(
                        $"The peer failed. It needs SciPy 1.10 or later in {Measure.Python}; the variable PYTHON can name another."
                    )
                : output.Split('\t') is [string method, string seconds]
                    ? (method, double.Parse(seconds, CultureInfo.InvariantCulture))
                : null;
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>Times our own solve as the peers are timed: the best of three runs, or one run if that takes long.</summary>
    public static double Least(Action solve)
    {
        double Run()
        {
            GC.Collect();
            return Measure.Once(solve);
        }

        double first = Run();
        return first < 1.5 ? Math.Min(first, Math.Min(Run(), Run())) : first;
    }

    private static void Write(StateRows rows, int start, Goals? goals, string path)
    {
        using var file = new BinaryWriter(File.Create(path));
        Array.ForEach<int>(
            [rows.TypeCount, rows.Count, rows.EntryCount, start, .. rows.FirstRows, .. rows.Starts, .. rows.Targets],
            file.Write
        );
        Array.ForEach<double>([.. rows.Costs, .. rows.Probabilities], file.Write);
        Array.ForEach<bool>([.. goals?.IsGoal ?? [], .. goals?.IsAvoided ?? []], file.Write);
    }
}
