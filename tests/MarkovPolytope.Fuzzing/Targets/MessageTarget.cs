using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using MarkovPolytope.Aifv;
using MarkovPolytope.Channels;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression;
using MarkovPolytope.Contexts;
using MarkovPolytope.Parsing;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>
/// The message decoders of every family. An input is a byte that picks the code, a byte that picks the form of the
/// message, the count of symbols in four bytes, and the message.
/// </summary>
internal sealed class MessageTarget() : FuzzTarget("messages")
{
    // A code of one symbol, or a context that has one, rightly turns no bits into as many symbols as it is asked for.
    private const int MostSymbolsFromNothing = 1 << 16;
    private const int MostBytesOfEnding = 16;

    private static readonly Func<LosslessCode, byte[], int, EncodedMessage>[] Forms =
    [
        (code, bytes, count) => code.ReadBytes(bytes, count),
        (code, bytes, count) => code.ReadBits(string.Concat(bytes.Select(value => $"{value:B8}")), count),
        (code, bytes, count) => code.ReadBits(Encoding.UTF8.GetString(bytes), count),
        (code, bytes, count) => code.ReadLetters(Encoding.UTF8.GetString(bytes), count),
        (code, bytes, count) => code.ReadCodewords(MemoryMarshal.Cast<byte, int>(bytes), count),
    ];

    public override IEnumerable<byte[]> Seeds() =>
        from code in DesignedCodes.All.Index()
        from length in new[] { 3, 200, 6000 }
        from form in FormsOf(Messages.Encode(code.Item, Messages.Typical(code.Item, length)))
        where length < 1000 || form.Index == 0
        select (byte[])[(byte)code.Index, form.Index, .. BitConverter.GetBytes(length), .. form.Bytes];

    public override void Prepare() => _ = DesignedCodes.All;

    public override bool Run(byte[] input)
    {
        if (input is not [byte choice, byte form, _, _, _, _, .. byte[] bytes])
        {
            return false;
        }

        LosslessCode code = DesignedCodes.All[choice % DesignedCodes.All.Count];
        int count = BinaryPrimitives.ReadInt32LittleEndian(input.AsSpan(2)) & int.MaxValue;
        count = code is ContextCode or { SymbolCount: 1 } ? count % MostSymbolsFromNothing : count;
        if (
            UnlessRefused(() => Forms[form % Forms.Length](code, bytes, count)) is not { } received
            || UnlessRefused(() => Messages.Decode(code, received)) is not { } symbols
        )
        {
            return false;
        }

        Assert.Equal(count, symbols.Length);
        if (code.SymbolKind == SymbolKind.Character)
        {
            Assert.Equal(string.Concat(symbols), received.DecodeText());
        }

        EncodedMessage again = Messages.Encode(code, symbols);
        Assert.True(symbols.SequenceEqual(Messages.Decode(code, again)));

        // Only its ending can be written in two ways, so this shows that the decoder found the right symbols.
        int unlike = again.Packed.Length - again.Packed.CommonPrefixLength(received.Packed);
        Assert.InRange(unlike, 0, MostBytesOfEnding);
        return true;
    }

    private static IEnumerable<(byte Index, byte[] Bytes)> FormsOf(EncodedMessage message)
    {
        yield return (0, (message as ChannelEncoded)?.Bytes ?? message.Packed.ToArray());
        yield return message switch
        {
            AifvEncoded aifv => (2, Encoding.UTF8.GetBytes(aifv.Bits)),
            ContextEncoded context => (2, Encoding.UTF8.GetBytes(context.Bits)),
            ChannelEncoded channel => (3, Encoding.UTF8.GetBytes(channel.Letters)),
            ParsingEncoded parsing => (4, MemoryMarshal.AsBytes(parsing.Codewords.AsSpan()).ToArray()),
            _ => throw new NotSupportedException($"{message.GetType()} needs seeds."),
        };
    }
}
