using System.IO.Compression;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Compression;

/// <summary>AifvStream beside Huff0, order-1 rANS and zstd.</summary>
internal sealed class CompressionSuite : IBenchmarkSuite
{
    private const string HowToInstall = "On Debian or Ubuntu: apt-get install gcc libzstd-dev libhtscodecs-dev";

    // Programs, source code, data and text that nothing was tuned on. They are from Debian 12 and .NET, and missing ones are left out.
    private static readonly string[] SystemFiles =
    [
        "/usr/bin/bash",
        "/usr/lib/x86_64-linux-gnu/libsqlite3.so.0",
        "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf",
        "/usr/lib/python3/dist-packages/scipy/stats/tests/data/levy_stable/stable-Z1-pdf-sample-data.npy",
        "/usr/share/locale/ru/LC_MESSAGES/iso_3166-2.mo",
        "/usr/include/c++/12/bits/stl_algo.h",
        "/usr/share/javascript/jquery/jquery.js",
        "/usr/share/postgresql/15/information_schema.sql",
        "/usr/share/iso-codes/json/iso_639-3.json",
        "/usr/share/dotnet/packs/Microsoft.AspNetCore.App.Ref/10.0.12/ref/net10.0/System.Runtime.Serialization.Xml.xml",
        "/usr/share/perl/5.36.0/Unicode/Collate/allkeys.txt",
        "/usr/share/zoneinfo/tzdata.zi",
        "/var/log/dpkg.log",
        "/usr/share/doc/nodejs/api/errors.md",
        "/usr/share/common-licenses/GPL-3",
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
        List<(CompressionLevel Level, string Name, ICoder Peer)> pairs = [(CompressionLevel.Fastest, "Huff0", huff0)];
        if (Rans.IsInstalled && Zstd.IsInstalled)
        {
            pairs.Add((CompressionLevel.Optimal, "order-1 rANS", new Rans()));
            pairs.Add((CompressionLevel.SmallestSize, "order-1 rANS", new Rans()));
            pairs.Add((CompressionLevel.Optimal, "zstd -3", new Zstd()));
        }
        else
        {
            Console.WriteLine($"rANS and zstd are left out, as htscodecs or zstd was not found. {HowToInstall}");
        }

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
        Sample[] others = [.. SystemFiles.Where(File.Exists).Select(path => Sample.Of(new FileInfo(path)))];
        foreach (var (level, name, peer) in pairs)
        {
            Compare($"Corpus: {level} beside {name}", samples, level, peer);
            if (others.Length > 0)
            {
                Compare($"Other files: {level} beside {name}", others, level, peer);
            }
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

    private static void Compare(string title, Sample[] samples, CompressionLevel level, ICoder peer)
    {
        // SmallestSize is so slow to compress that one run has to do.
        const double Budget = 0.12;
        bool isSlow = level == CompressionLevel.SmallestSize;
        ICoder[] coders = [StreamCoder.Aifv(new() { CompressionLevel = level }), peer];

        // This pass only lets the runtime finish compiling.
        Array.ForEach(isSlow ? [] : samples, sample => Figures(sample.Data, Budget / 3));
        Header(title, "File", "Bytes", "Size", "÷ peer", "Compress, MB/s", "÷ peer", "Expand, MB/s", "÷ peer");
        List<double[]> ratios = [];
        foreach (var (name, data) in samples)
        {
            double[][] figures = Figures(data, Budget);
            ratios.Add(Array.ConvertAll(figures, pair => pair[0] / pair[1]));
            Row([name, $"{data.Length:N0}", .. figures.SelectMany(pair => Cells(pair[0], pair[0] / pair[1]))]);
        }

        Row([
            "Median",
            "",
            .. Enumerable.Range(0, 3).SelectMany(column => Cells(null, Median(ratios.Select(row => row[column])))),
        ]);

        double[][] Figures(byte[] data, double seconds)
        {
            var packed = Array.ConvertAll(coders, coder => RoundTrip(coder, data));
            return
            [
                [.. packed.Select(bytes => bytes.Count)],
                CompressionSpeeds(data, isSlow ? 0 : seconds, coders),
                ExpansionSpeeds(data, packed, seconds, coders),
            ];
        }

        static string[] Cells(double? ours, double ratio) => [$"{ours:N0}", $"{ratio:0.000}"];
    }

    private static void CompareThreads(Sample[] samples)
    {
        var data = new byte[64 << 20];
        for (int at = 0, next = 0, count; at < data.Length; at += count)
        {
            byte[] part = samples[next++ % samples.Length].Data;
            part.AsSpan(0, count = Math.Min(part.Length, data.Length - at)).CopyTo(data.AsSpan(at));
        }

        ArraySegment<byte> packed = RoundTrip(StreamCoder.Aifv(new()), data);
        Header("These files in a row, repeated to 64 MiB: MB/s", "", "1 thread", "2 threads", "Ratio");
        foreach (var (how, pieceLength) in new[] { ("in one call", data.Length), ("1 MiB a call", 1 << 20) })
        {
            ICoder[] coders = [StreamCoder.Aifv(new(), 1, pieceLength), StreamCoder.Aifv(new(), 2, pieceLength)];
            Print($"Compress, {how}", CompressionSpeeds(data, 2, coders));
            Print($"Expand, {how}", ExpansionSpeeds(data, [packed, packed], 1, coders));
        }

        static void Print(string name, double[] speeds) =>
            Row(name, $"{speeds[0]:N0}", $"{speeds[1]:N0}", $"{speeds[1] / speeds[0]:0.00}");
    }

    private static double[] CompressionSpeeds(byte[] data, double budget, ICoder[] coders)
    {
        byte[] packed = RoomFor(data);
        return
        [
            .. Seconds(budget, [.. coders.Select(coder => (Action)(() => coder.Compress(data, packed)))])
                .Select(seconds => data.Length / seconds / 1e6),
        ];
    }

    private static double[] ExpansionSpeeds(byte[] data, ArraySegment<byte>[] packed, double budget, ICoder[] coders)
    {
        var output = new byte[data.Length];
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
