using System.Text;
using System.Text.RegularExpressions;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Reference;
using MarkovPolytope.Solvers;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Design;

/// <summary>Designs with a length limit or a long flat tail, and what a code with an escape gains once its tables are counted.</summary>
internal sealed partial class FirmwareSuite : IBenchmarkSuite
{
    private static readonly SolveOptions OneThread = new() { AllowParallel = false };

    public string Name => "firmware";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        FlatTail();
        if (corpus.Count > 0)
        {
            Limits(corpus);
            Gains(corpus);
        }
    }

    private static void FlatTail()
    {
        Header(
            "A smoothed histogram of 65,536 readings, first run, one thread",
            "Trees",
            "Design",
            "Ratio to Huffman",
            "Gap"
        );
        AifvSource source = SmoothedReadings.Source;
        double huffman = Once(() => AifvCode.Design(source, 1, OneThread));
        foreach (int treeCount in (int[])[2, 3, 4])
        {
            AifvCode code = null!;
            double seconds = Once(() => code = AifvCode.Design(source, treeCount, OneThread));
            Require(code.Gap <= 1e-6, $"{code} is not within a millionth");
            Row(treeCount, Time(seconds), $"{seconds / huffman:0.0}", $"{code.Gap:G2}");
        }
    }

    private static void Limits(IReadOnlyList<FileInfo> corpus)
    {
        Header(
            "Three trees within 9 to 15 bits, proved optimal, one thread",
            "File",
            "Median",
            "Slowest",
            "Ratio to no limit",
            "Ratio to package-merge"
        );
        List<double> all = [];
        foreach (FileInfo file in corpus)
        {
            AifvSource source = AifvSource.FromBytes(File.ReadAllBytes(file.FullName));
            long[] weights = [.. source.Weights.Select(weight => (long)weight.Numerator)];
            double[][] times =
            [
                .. Enumerable
                    .Range(9, 7)
                    .Select(limit =>
                        Seconds(
                            0.1,
                            () =>
                                Require(
                                    AifvCode
                                        .Solve(new AifvProblem(source, 3).WithMaxLength(limit), OneThread)
                                        .IsOptimal,
                                    $"{file.Name} is not proved"
                                ),
                            () => AifvCode.Design(source, 3, OneThread),
                            () => PlainPackageMerge.Cost(weights, limit)
                        )
                    ),
            ];
            all.AddRange(times.Select(each => each[0]));
            Row(
                file.Name,
                Time(Median(times.Select(each => each[0]))),
                Time(times.Max(each => each[0])),
                $"{Median(times.Select(each => each[0] / each[1])):0.0}",
                $"{Median(times.Select(each => each[0] / each[2])):0}"
            );
        }

        Row("All", Time(Median(all)), Time(all.Max()), "", "");
    }

    private static void Gains(IReadOnlyList<FileInfo> corpus)
    {
        Header(
            "Bytes for the second half of a file, with tables; designed on the first, for 64 symbols, an escape and 12 bits",
            "File",
            "Raw",
            "1 tree",
            "Its tables",
            "3 trees",
            "Their tables",
            "Gain"
        );
        foreach (FileInfo file in corpus)
        {
            byte[] bytes = File.ReadAllBytes(file.FullName),
                later = bytes[(bytes.Length / 2)..];
            AifvSource source = AifvSource.FromBytes(bytes.AsSpan(0, bytes.Length / 2));
            var (huffman, aifv) = (SizeOf(source, 1, later), SizeOf(source, 3, later));
            Row(
                file.Name,
                $"{later.Length:N0}",
                $"{huffman.Total:N0}",
                $"{huffman.Tables:N0}",
                $"{aifv.Total:N0}",
                $"{aifv.Tables:N0}",
                $"{1 - ((double)aifv.Total / huffman.Total):0.0%}"
            );
        }
    }

    private static (int Total, int Tables) SizeOf(AifvSource source, int treeCount, byte[] message)
    {
        AifvCode code = AifvCode.Solve(
            new AifvProblem(source, treeCount).WithEscape(8, maxSymbolCount: 64).WithMaxLength(12)
        );
        EncodedMessage encoded = code.EncodeBytes(message);
        Require(encoded.DecodeBytes().SequenceEqual(message), $"{code} does not give the message back");
        string header = Encoding.ASCII.GetString(CodeExport.Write(code, "a.h"));
        int tables = int.Parse(TableBytes().Match(header).Groups[1].Value, null);
        return (encoded.Packed.Length + tables, tables);
    }

    [GeneratedRegex(@"A_TABLE_BYTES (\d+)")]
    private static partial Regex TableBytes();
}
