using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Reference;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Channels;

/// <summary>Channel codes for the bytes of real files: how far proofs reach, what longer delays gain, and coding speed.</summary>
internal sealed class LargeChannelSuite : IBenchmarkSuite
{
    private static readonly string[] HardSources = ["ptt5", "geo", "kennedy.xls"];

    public string Name => "channels-large";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        ChannelSuite.WarmUp();
        (string Name, AifvSource Source)[] sources =
        [
            .. HardSources.Select(name => (name, KnownOptima.Named(name).ToSource())),
            .. corpus
                .Where(file => file.Length > 0 && !HardSources.Contains(file.Name))
                .Select(file => (file.Name, AifvSource.FromBytes(File.ReadAllBytes(file.FullName)))),
        ];
        ShowProofs(sources);
        ShowDelays(KnownOptima.Named("alice29.txt").ToSource());
        ShowCoding(corpus);
    }

    private static void ShowProofs((string Name, AifvSource Source)[] sources)
    {
        ChannelOptima.Case[] cases = [.. ChannelOptima.All.Large.Where(known => known.Source == "english")];
        Header(
            "Time to a proof, one thread; a gap is shown where there is no proof",
            ["Source", "Symbols", .. cases.Select(known => $"{known.Channel}, {known.Rules}")]
        );
        foreach (var (name, source) in sources)
        {
            Row([name, source.Count, .. cases.Select(known => TimeAndGap(known.ProblemFor(source)))]);
        }

        static string TimeAndGap(ChannelProblem problem)
        {
            ChannelCode? code = null;
            string time = Time(Once(() => code = ChannelCode.Design(problem)));
            return code!.IsOptimal ? time : $"{time}, gap {code.Gap:0.0e0}";
        }
    }

    private static void ShowDelays(AifvSource source)
    {
        Header(
            "Longer delays for alice29.txt, with the default budget",
            "Channel",
            "Delay",
            "Cost",
            "Gap",
            "Efficiency",
            "Trees",
            "Design"
        );
        foreach (var (name, longest) in ((string, int)[])[("1,1", 4), ("dna3", 1), ("rll13", 3)])
        {
            for (int delay = 0; delay <= longest; delay++)
            {
                ChannelCode? code = null;
                double seconds = Once(() => code = ChannelCode.Design(new(source, ChannelOptima.Named(name), delay)));
                Row(
                    name,
                    delay,
                    $"{code!.Cost:0.00000}",
                    code.IsOptimal ? "proved" : $"{code.Gap:0.00000}",
                    $"{code.Efficiency:0.00%}",
                    code.Trees.Count,
                    Time(seconds)
                );
            }
        }
    }

    private static void ShowCoding(IReadOnlyList<FileInfo> corpus)
    {
        if (corpus.Count == 0)
        {
            Console.WriteLine("\nGive a corpus folder to measure the coding of files as DNA.");
            return;
        }

        Header(
            "Files as DNA with runs of at most 3, delay 0",
            "File",
            "Letters a byte",
            "To letters, MB/s",
            "From bare letters, MB/s"
        );
        foreach (FileInfo file in corpus.Where(file => file.Length > 0))
        {
            byte[] bytes = File.ReadAllBytes(file.FullName);
            ChannelCode code = ChannelCode.Design(new(AifvSource.FromBytes(bytes), ChannelOptima.Dna(3)));
            string letters = ((ChannelEncoded)code.EncodeBytes(bytes)).Letters;
            Require(
                !"ACGT".Any(letter => letters.Contains(new string(letter, 4), StringComparison.Ordinal)),
                $"a long run in {file.Name}"
            );
            Require(bytes.SequenceEqual(Decode()), $"{file.Name} did not come back");
            double[] seconds = Seconds(0.6, () => code.EncodeBytes(bytes), () => Decode());
            Row([
                file.Name,
                $"{letters.Length / (double)bytes.Length:0.000}",
                .. seconds.Select(time => $"{bytes.Length / time / 1e6:0}"),
            ]);

            byte[] Decode() => code.ParseLetters(letters, bytes.Length).DecodeBytes();
        }
    }
}
