using System.IO.Compression;
using MarkovPolytope.Aifv;
using MarkovPolytope.Compression;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Compression;

/// <summary>AifvStream beside Huff0, FSE and Huffman-only Deflate.</summary>
internal sealed class CompressionSuite : IBenchmarkSuite
{
    private static readonly ICoder[] Peers = [new Huff0(), new Fse(), StreamCoder.Deflate];
    private static readonly ICoder Default = StreamCoder.Aifv(new());

    public string Name => "compression";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        (string Name, byte[] Data)[] files =
            corpus.Count > 0
                ? [.. corpus.Select(file => (file.Name, File.ReadAllBytes(file.FullName)))]
                : [.. new[] { 0.2, 0.6, 0.9 }.Select(ratio => ($"geometric {ratio}", Geometric(1 << 20, ratio)))];
        Header("Compressed bytes", "File", "Bytes", "Fastest", "Optimal", "SmallestSize", "Huff0", "FSE", "Deflate");
        ICoder[] coders = [Level(CompressionLevel.Fastest), Default, Level(CompressionLevel.SmallestSize), .. Peers];
        foreach (var (name, data) in files)
        {
            Row([name, $"{data.Length:N0}", .. coders.Select(coder => $"{RoundTrip(coder, data).Count:N0}")]);
        }

        Header("Decoding, MB/s", "File", "AIFV", "Huff0", "FSE", "Deflate", "÷ Huff0", "÷ FSE");
        Report(files, Decoding, speeds => [speeds[0] / speeds[1], speeds[0] / speeds[2]]);
        Header("Encoding, MB/s", "File", "Given code", "Optimal", "Huff0", "FSE", "Deflate", "Given ÷ Huff0");
        Report(files, Encoding, speeds => [speeds[0] / speeds[2]]);

        byte[] steady = Geometric(64 << 20, 0.9);
        ICoder[] large = [Default, StreamCoder.Aifv(new(), threadCount: 2), .. Peers];
        Header("64 MiB of steady statistics, MB/s", "", "AIFV", "AIFV, 2 threads", "Huff0", "FSE", "Deflate");
        Row(["Compress", .. CompressionSpeeds(steady, 6, large).Select(speed => $"{speed:0}")]);
        Row(["Expand", .. ExpansionSpeeds(steady, 3, large).Select(speed => $"{speed:0}")]);
    }

    public static byte[] Geometric(int length, double ratio)
    {
        var random = new Random(1);
        var data = new byte[length];
        for (int at = 0; at < length; at++)
        {
            data[at] = (byte)Math.Min(255, Math.Log(1 - random.NextDouble()) / Math.Log(ratio));
        }

        return data;
    }

    private static StreamCoder Level(CompressionLevel level) =>
        StreamCoder.Aifv(new AifvCompressionOptions { CompressionLevel = level });

    private static double[] Decoding(byte[] data) => ExpansionSpeeds(data, 1.2, [Default, .. Peers]);

    private static double[] Encoding(byte[] data) =>
        CompressionSpeeds(
            data,
            1.5,
            [StreamCoder.Aifv(new() { Code = AifvCode.Design(AifvSource.FromBytes(data)) }), Default, .. Peers]
        );

    private static double[] CompressionSpeeds(byte[] data, double budget, ICoder[] coders)
    {
        byte[] packed = RoomFor(data);
        return
        [
            .. Seconds(budget, [.. coders.Select(coder => (Action)(() => coder.Compress(data, packed)))])
                .Select(seconds => data.Length / seconds / 1e6),
        ];
    }

    private static double[] ExpansionSpeeds(byte[] data, double budget, ICoder[] coders)
    {
        var output = new byte[data.Length];
        var packed = Array.ConvertAll(coders, coder => RoundTrip(coder, data));
        return
        [
            .. Seconds(budget, [.. coders.Select((coder, i) => (Action)(() => coder.Expand(packed[i], output)))])
                .Select(seconds => data.Length / seconds / 1e6),
        ];
    }

    private static void Report(
        (string Name, byte[] Data)[] files,
        Func<byte[], double[]> speedsOf,
        Func<double[], double[]> ratiosOf
    )
    {
        // The first pass only lets the runtime finish compiling.
        _ = speedsOf(files[^1].Data);
        List<(double[] Speeds, double[] Ratios)> rows = [];
        foreach (var (name, data) in files)
        {
            double[] speeds = speedsOf(data);
            rows.Add((speeds, ratiosOf(speeds)));
            Print(name, speeds, rows[^1].Ratios);
        }

        Print(
            "Median",
            rows[0].Speeds.Select((_, i) => Median(rows.Select(row => row.Speeds[i]))),
            rows[0].Ratios.Select((_, i) => Median(rows.Select(row => row.Ratios[i])))
        );

        static void Print(string name, IEnumerable<double> speeds, IEnumerable<double> ratios) =>
            Row([name, .. speeds.Select(speed => $"{speed:0}"), .. ratios.Select(ratio => $"{ratio:0.00}")]);
    }

    private static byte[] RoomFor(byte[] data) => new byte[data.Length + (data.Length / 4) + 4096];

    private static ArraySegment<byte> RoundTrip(ICoder coder, byte[] data)
    {
        byte[] room = RoomFor(data),
            output = new byte[data.Length];
        var packed = new ArraySegment<byte>(room, 0, coder.Compress(data, room));
        coder.Expand(packed, output);
        Require(output.AsSpan().SequenceEqual(data), "a round trip changed the data");
        return packed;
    }
}
