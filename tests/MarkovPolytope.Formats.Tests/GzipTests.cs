using System.IO.Compression;
using System.Text;
using static MarkovPolytope.Tests.TransitionTableTests;

namespace MarkovPolytope.Tests;

public sealed class GzipTests
{
    private const string Table = "state,next,p\na,b,1\nb,a,1\n";

    [Theory]
    [InlineData(Table, "a.csv.gz")]
    [InlineData(Table, "a.csv")]
    [InlineData(
        "\"types\"\t: [{name: a, states: {cost: 0, transitions: [0, 1]}}, {name: b, states: {cost: 0, transitions: [1, 0]}}]",
        "a.YAML.GZ"
    )]
    public void A_packed_file_reads_as_the_plain_one(string text, string name) =>
        Assert.Equal("a/0 0 b=1; b/0 0 a=1", Listing(new Input(Packed(text), name).Problem()));

    [Fact]
    public void Packed_files_can_be_joined() =>
        Assert.Equal("a=3|b=1", new Input([.. Packed("a,3\n"), .. Packed("b,1\n")], "a.csv.gz").Weights());

    [Theory]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.NoCompression)]
    public void Every_cut_is_refused(CompressionLevel level)
    {
        byte[] whole = Packed(Table + "c,a,1\nd,a,1\n", level);
        for (int length = 2; length < whole.Length; length++)
        {
            Expect.Error("UnreadableText", () => new Input(whole[..length], "a.csv.gz").Problem(), "cut short");
        }
    }

    [Fact]
    public void A_file_that_unpacks_without_measure_is_refused()
    {
        byte[] piece = Packed(new string(' ', 1 << 20) + "\n");
        byte[] bomb = [.. Packed(Table), .. Enumerable.Repeat(piece, 5_000).SelectMany(bytes => bytes)];
        Expect.Error("InputTooLarge", () => new Input(bomb, "a.csv.gz").Problem(), "200 times");
    }

    internal static byte[] Packed(string text, CompressionLevel level = CompressionLevel.Optimal)
    {
        var bytes = new MemoryStream();
        using (var packer = new GZipStream(bytes, level))
        {
            packer.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }
}
