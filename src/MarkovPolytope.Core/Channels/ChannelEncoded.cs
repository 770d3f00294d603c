using System.Text;
using MarkovPolytope.Channels.Coding;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Channels;

/// <summary>A message in the letters of a channel.</summary>
public sealed class ChannelEncoded : EncodedMessage
{
    private readonly Lazy<double> cost;

    // Checking letters decodes them. The result goes to the first caller, who then owns the array.
    private byte[]? decoded;

    internal ChannelEncoded(ChannelCode code, string letters, int symbolCount, byte[]? decoded)
        : base(code.Source, symbolCount)
    {
        (Code, Letters, this.decoded) = (code, letters, decoded);
        cost = new(() => new LetterTable(code.Channel).CostOf(letters));
    }

    /// <summary>The code that the message is in.</summary>
    public ChannelCode Code { get; }

    /// <summary>The codewords, and then as many closing letters as the code's delay.</summary>
    public string Letters { get; }

    /// <summary>What all the letters cost.</summary>
    public double Cost => cost.Value;

    /// <summary>Two letters are packed as bits, the first at the top, and padded with ones. More letters are in UTF-8.</summary>
    /// <remarks>Unless the letters are 0 and 1, the channel's first one plays 0. The array is made on each call.</remarks>
    public byte[] Bytes => LetterBytes.Of(this);

    internal override double TotalCost => Cost;

    internal override ReadOnlySpan<byte> Packed => Encoding.UTF8.GetBytes(Letters);

    /// <summary>The letters.</summary>
    public override string ToString() => Letters;

    private protected override byte[] DecodeSymbols() =>
        Interlocked.Exchange(ref decoded, null) ?? Code.Decoder.Decode(Letters, SymbolCount);
}
