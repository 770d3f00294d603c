using System.Diagnostics;

namespace MarkovPolytope.Benchmarks;

/// <summary>Timing and tables for the suites.</summary>
internal static class Measure
{
    /// <summary>For the peers. Debian's SciPy serves only the system's Python, which need not be the first on the path.</summary>
    public static readonly string Python = Environment.GetEnvironmentVariable("PYTHON")
        ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python");

    /// <summary>Median seconds of each action. They take turns, so that a noisy moment hits all alike, and the first third of the time is warm-up.</summary>
    public static double[] Seconds(double budget, params Action[] actions)
    {
        var times = Array.ConvertAll(actions, _ => new List<double>());
        var clock = Stopwatch.StartNew();
        for (int round = 0; clock.Elapsed.TotalSeconds < budget || times[0].Count == 0; round++)
        {
            bool isWarm = round > 0 && clock.Elapsed.TotalSeconds > budget / 3;
            for (int i = 0; i < actions.Length; i++)
            {
                double seconds = Once(actions[i]);
                if (isWarm)
                {
                    times[i].Add(seconds);
                }
            }
        }

        return Array.ConvertAll(times, Median);
    }

    public static double Once(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static string Time(double seconds) =>
        seconds switch
        {
            < 0.01 => $"{1000 * seconds:0.00} ms",
            < 1 => $"{1000 * seconds:0} ms",
            _ => $"{seconds:0.0} s",
        };

    public static void Header(string title, params string[] columns)
    {
        Console.WriteLine($"\n{title}\n");
        Row(columns);
        Console.WriteLine("|---|" + string.Concat(Enumerable.Repeat("--:|", columns.Length - 1)));
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Require(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"Wrong result: {what}.");
        }
    }
}
