using MarkovPolytope.Channels;
using MarkovPolytope.Reference;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Channels;

/// <summary>Proved channel codes beside the same outer loop around an integer program.</summary>
internal sealed class ChannelSuite : IBenchmarkSuite
{
    private const double PeerSeconds = 12;

    public string Name => "channels";

    public static void WarmUp() =>
        Seconds(3, [.. ChannelOptima.All.Large.Select(known => (Action)(() => ChannelCode.Design(known.ToProblem())))]);

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        WarmUp();
        Header("Proved optimal, one thread", "Source", "Channel", "Rules", "Design", "Integer program", "Ratio");
        var rows = new List<(double Ours, double Theirs)>();
        foreach (ChannelOptima.Case known in ChannelOptima.All.Large)
        {
            var (source, code) = (known.ToSource(), default(ChannelCode));
            double ours = Seconds(0.3, () => code = ChannelCode.Design(known.ProblemFor(source)))[0];
            Require(code!.IsOptimal && Math.Abs(code.Cost - known.Cost) <= 1e-10, $"{code} is not the best");
            var (cost, theirs) = IntegerPeer.Solve(known.ToProblem(), code, PeerSeconds);
            Require(cost is null || Math.Abs(cost.Value - code.Cost) <= 1e-6, $"the peer found {cost} for {code}");
            string atLeast = cost is null ? "> " : "";
            Row(
                known.Source!,
                known.Channel,
                known.Rules,
                Time(ours),
                atLeast + Time(theirs),
                $"{atLeast}{theirs / ours:N0}"
            );
            rows.Add((ours, theirs));
        }

        Summarise(
            "Median",
            Median(rows.Select(row => row.Ours)),
            Median(rows.Select(row => row.Theirs)),
            Median(rows.Select(row => row.Theirs / row.Ours))
        );
        var (allOurs, allTheirs) = (rows.Sum(row => row.Ours), rows.Sum(row => row.Theirs));
        Summarise("Total", allOurs, allTheirs, allTheirs / allOurs);
    }

    private static void Summarise(string what, double ours, double theirs, double ratio) =>
        Row(what, "", "", Time(ours), Time(theirs), $"{ratio:N0}");
}
