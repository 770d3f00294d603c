using System.IO.Compression;
using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Benchmarks;

/// <summary>Bytes to DNA strands of 150 letters and back, beside one endless strand, and beside compressing first.</summary>
internal sealed class StrandSuite : IBenchmarkSuite
{
    private const int FrameLength = 150;

    private static readonly ChannelRules Runs = new() { Letters = "ACGT", MaxRun = 3 };

    public string Name => "strands";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        var noise = new byte[1 << 20];
        new Random(1).NextBytes(noise);
        Measure.Header(
            "1 MiB of random bytes; bits a letter",
            "Rules",
            "Capacity",
            "Endless",
            "In strands",
            "There and back",
            "÷ endless"
        );
        ChannelCode anyBytes = ShowNoise(noise, "runs ≤ 3", Runs);
        ShowNoise(noise, "runs ≤ 3, no GAATTC or GGATCC", Runs with { Forbid = ["GAATTC", "GGATCC"] });
        ShowNoise(noise, "runs ≤ 3, GC within 4", Runs with { Balance = "GC", MaxImbalance = 4 });

        Measure.Header(
            "Strands for a file, with runs ≤ 3",
            "File",
            "Code for any bytes",
            "Its own code",
            "With that code's file",
            "Brotli first"
        );
        foreach (FileInfo file in corpus)
        {
            byte[] data = File.ReadAllBytes(file.FullName);
            ChannelCode own = ChannelCode.Design(new(AifvSource.FromBytes(data), anyBytes.Channel));
            int strands = Frames(own, data).Count;

            // The code file travels compressed, in the code for any bytes.
            int withCode = strands + Frames(anyBytes, Compressed(Files.Write(own, asJson: false))).Count;
            Measure.Row(
                file.Name,
                $"{Frames(anyBytes, data).Count:N0}",
                $"{strands:N0}",
                $"{withCode:N0}",
                $"{Frames(anyBytes, Compressed(data)).Count:N0}"
            );
        }
    }

    private static IReadOnlyList<AifvFrame> Frames(ChannelCode code, byte[] data) =>
        code.ToFrames(code.EncodeBytes(data), FrameLength);

    private static byte[] Compressed(byte[] data)
    {
        var packed = new MemoryStream();
        using (var brotli = new BrotliStream(packed, new BrotliCompressionOptions { Quality = 9 }))
        {
            brotli.Write(data);
        }

        return packed.ToArray();
    }

    private static ChannelCode ShowNoise(byte[] noise, string name, ChannelRules rules)
    {
        ChannelCode code = ChannelCode.Design(
            new(AifvSource.FromByteCounts([.. Enumerable.Repeat(1L, 256)]), Channel.FromRules(rules))
        );
        var (strands, letters) = (0, 0);
        double[] seconds = Measure.Seconds(
            2,
            () =>
            {
                IReadOnlyList<AifvFrame> frames = Frames(code, noise);
                Measure.Require(code.FromFrames(frames).DecodeBytes().AsSpan().SequenceEqual(noise), "a round trip");
                strands = frames.Count;
            },
            () =>
                letters = code.ParseLetters(
                    ((ChannelEncoded)code.EncodeBytes(noise)).Letters,
                    noise.Length
                ).Letters.Length
        );
        double bits = 8.0 * noise.Length;
        Measure.Row(
            name,
            $"{code.Capacity:F3}",
            $"{bits / letters:F3}",
            $"{bits / FrameLength / strands:F3}",
            Measure.Time(seconds[0]),
            $"{seconds[0] / seconds[1]:F0}"
        );
        return code;
    }
}
