using System.Text;
using MarkovPolytope.Chains;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Contexts;
using MarkovPolytope.Formats;
using MarkovPolytope.Formats.Exports;
using MarkovPolytope.Tests.Exports;

namespace MarkovPolytope.Tests;

public class ContextFileTests
{
    private const string Yaml = """
        format: context-code/1
        treeCount: 2
        symbols: { s: 5, r: 1 }
        contexts:
          dry: { s: { weight: 9, next: dry }, r: { weight: 1, next: wet } }
          wet: { s: { weight: 1, next: dry }, r: { weight: 1, next: wet } }
        trees:
          - { context: dry, mode: 0, codewords: { s: { bits: '', nextTree: 1 }, r: { bits: '00', nextTree: 2 } } }
          - { context: dry, mode: 1, codewords: { s: { bits: '1', nextTree: 0 }, r: { bits: '01', nextTree: 2 } } }
          - { context: wet, mode: 0, codewords: { s: { bits: '1', nextTree: 0 }, r: { bits: '0', nextTree: 2 } } }
        """;

    [Fact]
    public void A_code_that_is_typed_by_hand_is_measured_and_proved()
    {
        ContextCode code = Read(Yaml, "a.yaml");
        Assert.Equal((0.6885964912, true), (Math.Round(code.Cost, 10), code.IsOptimal));
        Assert.Equal("1001", ((ContextEncoded)code.EncodeText("ssrs")).Bits);
    }

    [Theory]
    [InlineData(
        "r: { weight: 1, next: wet } }\n  wet",
        "r: { weight: 1, next: damp } }\n  wet",
        "InvalidContext",
        "line 5",
        "'damp'"
    )]
    [InlineData("wet: { s:", "wet: { x:", "InvalidContext", "line 6", "'x'")]
    [InlineData("  wet: {", "  dry: {", "InvalidContext", "line 6", "twice")]
    [InlineData("weight: 9", "weight: -9", "InvalidWeight", "line 5", "negative")]
    [InlineData("r: 1 }", "r: 1, t: 1 }", "InvalidContext", "line 5", "'t'")]
    [InlineData("treeCount: 2", "treeCount: 1", "InvalidCode", "line 9", "mode 1")]
    [InlineData("treeCount: 2", "order: 9", "InvalidContextOption", "line 2", "not 9")]
    [InlineData("context: wet", "context: damp", "InvalidCode", "line 10", "'damp'")]
    [InlineData("'00', nextTree: 2", "'00', nextTree: 0", "InvalidCode", "line 8", "not 'wet'")]
    [InlineData("'00', nextTree: 2", "'00', nextTree: 3", "InvalidCode", "line 8", "last tree is 2")]
    [InlineData("dry, mode: 1", "dry, mode: 0", "InvalidCode", "line 9", "same context and mode")]
    public void A_fault_is_named_with_its_line(string part, string replacement, string id, string line, string cause) =>
        Expect.Error(
            id,
            () => Read(Yaml.ReplaceLineEndings("\n").Replace(part, replacement, StringComparison.Ordinal), "a.yaml"),
            line,
            cause
        );

    [Theory]
    [InlineData("a.yaml")]
    [InlineData("a.json")]
    [InlineData("a.csv")]
    public void Codes_come_back_whole(string file) =>
        Assert.All(
            [
                ContextSource.FromChain(
                    (ListedProblem)
                        new Input(",a,b,c,cost\na,0,3/4,1/4,0\nb,1/3,0,2/3,0\nc,1/7,6/7,0,0", "c.csv").Problem()
                ),
                ContextSource.FromText("abracadabra, 'é' =😀\n\0", new() { Order = 2 }),
                ContextSource.FromBytes(
                    new Random(1).GetItems("aaaaabb,\0\n"u8, 300),
                    new()
                    {
                        Order = 2,
                        ContextCount = 9,
                        AllPairs = true,
                    }
                ),
                ContextSource.FromNumbers([3, -1, 3, 3, 70_000]),
            ],
            source =>
            {
                ContextCode code = ContextCode.Design(new(source));
                ContextCode back = Read(Encoding.UTF8.GetString(CodeExport.Write(code, file)), file);
                Assert.Equal((code, code.Source.IsNumeric), (back, back.Source.IsNumeric));
                Assert.Equal(code.Problem, new Input(Files.Write(code.Problem, asJson: false)).Problem());
            }
        );

    [Fact]
    public void The_frozen_samples_open()
    {
        Assert.All(["context-code-1.yaml", "context-code-1.json", "context-code-1.csv"], name =>
        {
            ContextCode code = Read(File.ReadAllText($"Samples/{name}"), name);
            Assert.Equal(
                (0.6885964912, "100"),
                (Math.Round(code.Cost, 10), ((ContextEncoded)code.EncodeTokens(["sunny", "sunny", "rainy"])).Bits)
            );
            Assert.Equal(code.Problem, new Input(File.ReadAllBytes("Samples/context-problem-1.yaml")).Problem());
        });
    }

    [Theory]
    [InlineData("frames-1.fasta")]
    [InlineData("frames-1-short.fasta")]
    public void Frozen_frames_decode(string name)
    {
        using FileStream codeFile = File.OpenRead("Samples/frames-1-code.yaml");
        var code = (ChannelCode)Files.ReadCode(codeFile, new ReadContext(name, Assert.Fail));
        using StreamReader frames = File.OpenText($"Samples/{name}");
        Assert.Equal(
            string.Concat(Enumerable.Repeat("abracadabra", 30)),
            code.FromFrames(AifvFrame.ReadFasta(frames), Assert.Fail).DecodeText()
        );
    }

    [FactWith("gcc")]
    [Trait("Needs", "Tools")]
    public void The_C_coder_writes_our_bits_and_refuses_a_pair_that_the_sample_lacks()
    {
        byte[] sample = "she sells sea shells on the sea shore; zzzzzzzzzzzzzzzzzzzzzzzzzzzzzz."u8.ToArray();
        Dictionary<string, LosslessCode> codes = new()
        {
            ["shells"] = ContextCode.Design(new(ContextSource.FromBytes(sample, new() { Order = 2 }))),
        };
        var cases = (
            from start in Enumerable.Range(0, sample.Length)
            let part = sample[start..]
            let bytes = ((ContextEncoded)codes["shells"].EncodeBytes(part)).Bytes
            from each in new[]
            {
                (Request(0, bytes.Length, part), Success(bytes)),
                (Request(1, part.Length, bytes), Success(part)),
            }
            select each
        )
            .Append((Request(0, 9, "sz"u8.ToArray()), "1"))
            .ToArray();
        using var folder = new Consumer();
        string program = CDriver.Build(folder, codes, CDriver.ProgramFor(codes));
        Assert.Equal(
            cases.Select(each => each.Item2),
            folder.Run(program, [], string.Join('\n', cases.Select(each => each.Item1))).TrimEnd().Split('\n')
        );

        static string Request(int decodes, int room, byte[] input) =>
            string.Join(' ', [0, decodes, room, input.Length, .. input.Select(value => (object)value)]);

        static string Success(byte[] output) => string.Join(' ', output.Prepend((byte)0));
    }

    private static ContextCode Read(string text, string name) =>
        (ContextCode)Files.ReadCode(new MemoryStream(Encoding.UTF8.GetBytes(text)), new ReadContext(name, Assert.Fail));
}
