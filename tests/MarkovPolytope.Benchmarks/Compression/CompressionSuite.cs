using System.IO.Compression;
using MarkovPolytope.Compression;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Compression;

/// <summary>AifvStream beside Huff0, rANS and Huffman-only Deflate.</summary>
internal sealed class CompressionSuite : IBenchmarkSuite
{
    private const string HowToInstall = "On Debian or Ubuntu: apt-get install gcc libzstd-dev libhtscodecs-dev";

    // Programs, source code, tables and text that nothing was tuned on. Debian 12 has them, and missing ones are left out.
    private static readonly string[] SystemFiles =
    [
        "/usr/bin/git",
        "/usr/bin/make",
        "/usr/lib/x86_64-linux-gnu/libz.so.1",
        "/usr/include/zstd.h",
        "/usr/lib/python3.11/_pydecimal.py",
        "/usr/lib/python3.11/random.py",
        "/etc/services",
        "/usr/share/perl/5.36/unicore/Name.pl",
        "/usr/share/zoneinfo/zone1970.tab",
        "/usr/lib/python3.11/pydoc_data/topics.py",
        "/usr/share/common-licenses/MPL-2.0",
    ];

    public string Name => "compression";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        var huff0 = new Huff0();
        Console.WriteLine(
            huff0.NativeVersion is { } version
                ? $"Huff0 is the C code of zstd {version}."
                : $"Huff0 is the slower port to C#, as the C code of zstd 1.5.4 or later was not found. {HowToInstall}"
        );
        Console.WriteLine(
            Rans.IsInstalled
                ? "rANS is the C code of htscodecs."
                : $"rANS is left out, as htscodecs was not found. {HowToInstall}"
        );
        (string, ICoder)[] peers = Rans.IsInstalled ? [("Huff0", huff0), ("rANS", new Rans())] : [("Huff0", huff0)];
        Sample[] samples =
            corpus.Count > 0
                ? [.. corpus.Select(Sample.Of)]
                :
                [
                    .. new[] { 0.2, 0.6, 0.9 }.Select(ratio => new Sample(
                        $"geometric {ratio}",
                        Geometric(1 << 20, ratio)
                    )),
                ];
        Compare("Corpus", samples, peers);
        Sample[] others = [.. SystemFiles.Where(File.Exists).Select(path => Sample.Of(new FileInfo(path)))];
        if (others.Length > 0)
        {
            Compare("Other files", others, peers);
        }

        CompareThreads([.. samples, .. others]);
        CostlyFiles.Report();
    }

    private static byte[] Geometric(int length, double ratio)
    {
        var random = new Random(1);
        var data = new byte[length];
        for (int at = 0; at < length; at++)
        {
            data[at] = (byte)Math.Min(255, Math.Log(1 - random.NextDouble()) / Math.Log(ratio));
        }

        return data;
    }

    private static void Compare(string title, Sample[] samples, (string Name, ICoder Coder)[] peers)
    {
        string[] names = [.. peers.Select(peer => peer.Name)],
            ratios = [.. names.Select(name => $"÷ {name}")];
        ICoder[] timed = [Level(CompressionLevel.Optimal), .. peers.Select(peer => peer.Coder)],
            others = [Level(CompressionLevel.Fastest), Level(CompressionLevel.SmallestSize), StreamCoder.Deflate];

        Header(
            $"{title}: compressed bytes",
            ["File", "Bytes", "Fastest", "SmallestSize", "Deflate", "Optimal", .. names, .. ratios]
        );
        Report(samples, "0.000", peers.Length, data =>
            [data.Length, .. others.Concat(timed).Select(coder => RoundTrip(coder, data).Count)]
        );

        // These passes only let the runtime finish compiling.
        Array.ForEach(samples, sample => CompressionSpeeds(sample.Data, 0.2, timed));
        Array.ForEach(samples, sample => ExpansionSpeeds(sample.Data, 0.2, timed));
        Header($"{title}: compressing at the default level, MB/s", ["File", "AIFV", .. names, .. ratios]);
        Report(samples, "0.00", peers.Length, data => CompressionSpeeds(data, 0.6, timed));
        Header($"{title}: expanding, MB/s", ["File", "AIFV", .. names, .. ratios]);
        Report(samples, "0.00", peers.Length, data => ExpansionSpeeds(data, 0.6, timed));
    }

    /// <summary>Prints each file's figures, of which the last are ours and the peers', then ours over each peer's.</summary>
    private static void Report(Sample[] samples, string format, int peerCount, Func<byte[], double[]> figuresOf)
    {
        List<double[]> ratios = [];
        double[] figures = [];
        foreach (var (name, data) in samples)
        {
            figures = figuresOf(data);
            ratios.Add(Array.ConvertAll(figures[^peerCount..], figure => figures[^(peerCount + 1)] / figure));
            Row([name, .. figures.Select(figure => $"{figure:N0}"), .. ratios[^1].Select(Show)]);
        }

        Row([
            "Median",
            .. figures.Select(_ => ""),
            .. ratios[0].Select((_, peer) => Show(Median(ratios.Select(row => row[peer])))),
        ]);

        string Show(double ratio) => ratio.ToString(format, provider: null);
    }

    private static void CompareThreads(Sample[] samples)
    {
        var data = new byte[64 << 20];
        for (int at = 0, next = 0, count; at < data.Length; at += count)
        {
            byte[] part = samples[next++ % samples.Length].Data;
            part.AsSpan(0, count = Math.Min(part.Length, data.Length - at)).CopyTo(data.AsSpan(at));
        }

        Header("These files in a row, repeated to 64 MiB: MB/s", "", "1 thread", "2 threads", "Ratio");
        foreach (var (how, pieceLength) in new[] { ("in one call", data.Length), ("1 MiB a call", 1 << 20) })
        {
            ICoder[] coders = [StreamCoder.Aifv(new(), 1, pieceLength), StreamCoder.Aifv(new(), 2, pieceLength)];
            Print($"Compress, {how}", CompressionSpeeds(data, 3, coders));
            Print($"Expand, {how}", ExpansionSpeeds(data, 2, coders));
        }

        static void Print(string name, double[] speeds) =>
            Row(name, $"{speeds[0]:N0}", $"{speeds[1]:N0}", $"{speeds[1] / speeds[0]:0.00}");
    }

    private static StreamCoder Level(CompressionLevel level) =>
        StreamCoder.Aifv(new AifvCompressionOptions { CompressionLevel = level });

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

    // rANS asks for room for its largest table, whatever the data.
    private static byte[] RoomFor(byte[] data) => new byte[data.Length + (data.Length / 4) + (1 << 20)];

    private static ArraySegment<byte> RoundTrip(ICoder coder, byte[] data)
    {
        byte[] room = RoomFor(data),
            output = new byte[data.Length];
        var packed = new ArraySegment<byte>(room, 0, coder.Compress(data, room));
        coder.Expand(packed, output);
        Require(output.AsSpan().SequenceEqual(data), "a round trip changed the data");
        return packed;
    }

    private sealed record Sample(string Name, byte[] Data)
    {
        public static Sample Of(FileInfo file) => new(file.Name, File.ReadAllBytes(file.FullName));
    }
}
