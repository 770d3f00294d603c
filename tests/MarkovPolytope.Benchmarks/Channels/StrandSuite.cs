using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Benchmarks;

/// <summary>Bytes to DNA strands of 150 letters and back, beside the same code as one endless strand.</summary>
internal sealed class StrandSuite : IBenchmarkSuite
{
    private const int FrameLength = 150;

    public string Name => "strands";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        var noise = new byte[1 << 20];
        new Random(1).NextBytes(noise);
        var runs = new ChannelRules { Letters = "ACGT", MaxRun = 3 };
        Measure.Header(
            "Strands of 150 letters; bits a letter",
            "Data",
            "Rules",
            "Capacity",
            "Endless",
            "In strands",
            "With the code file",
            "Design",
            "There and back",
            "÷ endless"
        );
        Show("1 MiB at random", noise, "runs ≤ 3", runs);
        Show("1 MiB at random", noise, "and two sites", runs with { Forbid = ["GAATTC", "GGATCC"] });
        Show("1 MiB at random", noise, "runs ≤ 3, GC within 4", runs with { Balance = "GC", MaxImbalance = 4 });
        foreach (FileInfo file in corpus)
        {
            Show(file.Name, File.ReadAllBytes(file.FullName), "runs ≤ 3", runs);
        }
    }

    private static void Show(string name, byte[] data, string ruleNames, ChannelRules rules)
    {
        ChannelCode code = null!;
        double design = Measure.Once(() =>
            code = ChannelCode.Design(new(AifvSource.FromBytes(data), Channel.FromRules(rules)))
        );
        var (strands, letters) = (0, 0);
        double[] seconds = Measure.Seconds(
            1,
            () =>
            {
                IReadOnlyList<AifvFrame> frames = code.ToFrames(code.EncodeBytes(data), FrameLength);
                Measure.Require(code.FromFrames(frames).DecodeBytes().AsSpan().SequenceEqual(data), "a round trip");
                strands = frames.Count;
            },
            () =>
                letters = code.ParseLetters(
                    ((ChannelEncoded)code.EncodeBytes(data)).Letters,
                    data.Length
                ).Letters.Length
        );

        // The code file would travel compressed, in a code for any bytes, at the 5 letters a byte of random data.
        var packed = new MemoryStream();
        using (
            var zip = new System.IO.Compression.BrotliStream(
                packed,
                System.IO.Compression.CompressionLevel.SmallestSize,
                leaveOpen: true
            )
        )
        {
            zip.Write(Formats.Files.Write(code, asJson: false));
        }

        double bits = 8.0 * data.Length;
        Measure.Row(
            name,
            ruleNames,
            $"{code.Capacity:F3}",
            $"{bits / letters:F3}",
            $"{bits / FrameLength / strands:F3}",
            $"{bits / ((FrameLength * strands) + (5 * packed.Length)):F3} ({packed.Length:N0} B)",
            $"{Measure.Time(design)}{(code.IsOptimal ? "" : $", gap {100 * code.Gap / code.Cost:G2}%")}",
            Measure.Time(seconds[0]),
            $"{seconds[0] / seconds[1]:F0}"
        );
    }
}
