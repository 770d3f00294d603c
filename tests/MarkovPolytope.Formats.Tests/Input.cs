using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Tests;

/// <summary>A file in memory, and the warnings that reading it gave.</summary>
internal sealed class Input(byte[] bytes, string name = "in.yaml")
{
    public Input(string text, string name = "in.yaml")
        : this(Encoding.UTF8.GetBytes(text), name) { }

    public List<string> Warnings { get; } = [];

    public TableOptions Options { get; init; } = TableOptions.None;

    private ReadContext Context => new(name, Warnings.Add) { Options = Options };

    public AifvSource Source() => Files.ReadSource(new MemoryStream(bytes), Context).Source;

    public MarkovProblem Problem() => Files.ReadProblem(new MemoryStream(bytes), Context);

    public AifvCode Code() => (AifvCode)Files.ReadCode(new MemoryStream(bytes), Context);

    /// <summary>The source as "symbol=weight" items, likeliest first, between bars.</summary>
    public string Weights()
    {
        AifvSource source = Source();
        return string.Join('|', source.Symbols.Zip(source.Weights, (symbol, weight) => $"{symbol}={weight}"));
    }
}
