using System.Globalization;
using System.IO.Compression;
using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Drn;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Benchmarks;

/// <summary>Reads DRN, beside a plain reader that splits each line, parses its numbers and checks nothing.</summary>
internal sealed class DrnSuite : IBenchmarkSuite
{
    public string Name => "drn";

    /// <param name="corpus">Models whose names end in .drn.gz. Two made-up ones are always read.</param>
    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        Measure.Header(
            "From memory and unpacked, on one thread. Speeds are in MB a second.",
            "Model",
            "MB",
            "Read",
            "Plain reader",
            "Ratio",
            "Write"
        );
        Report("Random MDP, short decimals", Made(hasLongNumbers: false));
        Report("Random MDP, no number twice", Made(hasLongNumbers: true));
        foreach (FileInfo file in corpus.Where(file => file.Name.EndsWith(".drn.gz", StringComparison.Ordinal)))
        {
            using var packed = new GZipStream(file.OpenRead(), CompressionMode.Decompress);
            var text = new MemoryStream();
            packed.CopyTo(text);
            Report(file.Name, text.ToArray());
        }
    }

    private static void Report(string title, byte[] file)
    {
        ListedProblem problem = Read(file);
        Measure.Require(
            problem.Rows.Targets.Sum(target => (long)target) == ReadPlainly(file),
            "the sum of the targets"
        );
        double[] seconds = Measure.Seconds(
            3,
            () => Read(file),
            () => ReadPlainly(file),
            () => DrnWriter.Write(problem, new StreamWriter(Stream.Null), _ => { })
        );
        double[] speeds = Array.ConvertAll(seconds, time => file.Length / time / 1e6);
        Measure.Row(
            title,
            $"{file.Length / 1e6:0.00}",
            $"{speeds[0]:0}",
            $"{speeds[1]:0}",
            $"{speeds[0] / speeds[1]:0.00}",
            $"{speeds[2]:0}"
        );
    }

    private static ListedProblem Read(byte[] file)
    {
        var context = new ReadContext("model.drn", _ => { });
        using var text = new TextDecoder(new MemoryStream(file), context);
        return DrnReader.Read(text, context);
    }

    private static long ReadPlainly(byte[] file)
    {
        List<(int Target, double Number)> transitions = [];
        using var text = new StreamReader(new MemoryStream(file));
        while (text.ReadLine() is { } line)
        {
            if (line.Split(' ', StringSplitOptions.TrimEntries) is [string target, ":", string number])
            {
                transitions.Add(
                    (
                        int.Parse(target, CultureInfo.InvariantCulture),
                        double.Parse(number, CultureInfo.InvariantCulture)
                    )
                );
            }
        }

        return transitions.Sum(transition => (long)transition.Target);
    }

    private static byte[] Made(bool hasLongNumbers)
    {
        const int Count = 50_000;
        var random = new Random(23);
        var text = new StringBuilder($"@type: MDP\n@reward_models\ncost\n@nr_states\n{Count}\n@model\n");
        for (int state = 0; state < Count; state++)
        {
            text.Append(CultureInfo.InvariantCulture, $"state {state} [0]{(state % 10 == 0 ? " goal" : "")}\n");
            foreach (string action in (string[])["wait", "send", "reset"])
            {
                int target = random.Next(Count - 1);
                double chance = hasLongNumbers ? random.NextDouble() : random.Next(1, 16) / 16.0;
                text.Append(CultureInfo.InvariantCulture, $"\taction {action} [{random.Next(100)}]\n");
                text.Append(
                    CultureInfo.InvariantCulture,
                    $"\t\t{target} : {chance}\n\t\t{target + 1} : {1 - chance}\n"
                );
            }
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
