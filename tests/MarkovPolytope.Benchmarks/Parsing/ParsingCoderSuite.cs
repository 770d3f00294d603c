using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Parsing;
using MarkovPolytope.Reference;
using static MarkovPolytope.Benchmarks.Measure;

namespace MarkovPolytope.Benchmarks.Parsing;

/// <summary>The cost and the speed of parsing codes beside those of Tunstall, Huffman and AIFV codes.</summary>
internal sealed class ParsingCoderSuite : IBenchmarkSuite
{
    private const int SampleLength = 1 << 20;

    public string Name => "parsing-coder";

    public void Run(IReadOnlyList<FileInfo> corpus)
    {
        Message[] messages =
        [
            .. (
                corpus.Count > 0
                    ? corpus.Select(file => new Message(file.Name, File.ReadAllBytes(file.FullName)))
                    : KnownOptima.All.Large.Select(Sampled)
            ).Where(message => message.Source.Count > 1),
        ];
        ReportCosts(messages);
        ReportSpeeds(messages);
    }

    private static Message Sampled(KnownOptima.LargeSource large) =>
        new(large.Name, SampledMessage.Bytes(AifvSource.FromByteCounts(large.Weights), SampleLength, new Random(1)));

    private static void ReportCosts(Message[] messages)
    {
        Header(
            "Bits a symbol. Parsing codes have 4,096 words unless marked.",
            "File",
            "Symbols",
            "Entropy",
            "Huffman",
            "AIFV-2",
            "Tunstall",
            "AIVF",
            "AIVF, 65,536",
            "Tunstall on the file",
            "AIVF on the file"
        );
        foreach (Message message in messages)
        {
            var (source, aifv) = (message.Source, AifvCode.Design(message.Source, treeCount: 2));
            ParsingCode tunstall = ParsingCode.Design(source, form: ParsingForm.Tunstall),
                aivf = ParsingCode.Design(source);
            double[] costs =
            [
                source.Entropy,
                aifv.HuffmanCost,
                aifv.Cost,
                tunstall.Cost,
                aivf.Cost,
                ParsingCode.Design(source, 65_536).Cost,
                message.CostIn(tunstall),
                message.CostIn(aivf),
            ];
            Row([message.Name, source.Count, .. costs.Select(cost => $"{cost:0.000}")]);
        }
    }

    private static void ReportSpeeds(Message[] messages)
    {
        Header(
            "MB/s at 4,096 words",
            "File",
            "Encode",
            "AIFV",
            "Ratio",
            "Decode",
            "AIFV",
            "Ratio",
            "Tunstall encode",
            "Tunstall decode"
        );

        // The first pass only lets the runtime finish compiling.
        _ = SpeedsOf(messages[0]);
        List<double[]> rows = [];
        foreach (Message message in messages)
        {
            rows.Add(SpeedsOf(message));
            Print(message.Name, rows[^1]);
        }

        Print("Median", rows[0].Select((_, column) => Median(rows.Select(row => row[column]))));

        static void Print(string name, IEnumerable<double> row) =>
            Row([name, .. row.Select((value, column) => column is 2 or 5 ? $"{value:0.00}" : $"{value:0}")]);
    }

    private static double[] SpeedsOf(Message message)
    {
        LosslessCode[] codes =
        [
            ParsingCode.Design(message.Source),
            AifvCode.Design(message.Source, treeCount: 2),
            ParsingCode.Design(message.Source, form: ParsingForm.Tunstall),
        ];
        EncodedMessage[] encoded = Array.ConvertAll(codes, code => code.EncodeBytes(message.Bytes));
        Require(
            Array.TrueForAll(encoded, each => each.DecodeBytes().AsSpan().SequenceEqual(message.Bytes)),
            "a round trip changed the data"
        );
        double[] encode = Speeds(codes, code => code.EncodeBytes(message.Bytes)),
            decode = Speeds(encoded, each => each.DecodeBytes());
        return
        [
            encode[0],
            encode[1],
            encode[0] / encode[1],
            decode[0],
            decode[1],
            decode[0] / decode[1],
            encode[2],
            decode[2],
        ];

        double[] Speeds<T>(T[] subjects, Action<T> work) =>
            Array.ConvertAll(Seconds(0.8, [.. subjects.Select(subject => (Action)(() => work(subject)))]), seconds =>
                message.Bytes.Length / seconds / 1e6
            );
    }

    private sealed record Message(string Name, byte[] Bytes)
    {
        public AifvSource Source { get; } = AifvSource.FromBytes(Bytes);

        /// <summary>A file's bytes are not independent, so this differs from the code's own cost.</summary>
        public double CostIn(ParsingCode code) =>
            (double)((ParsingEncoded)code.EncodeBytes(Bytes)).BitCount / Bytes.Length;
    }
}
