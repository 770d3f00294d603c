using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Coding;

namespace MarkovPolytope.Compression.Container;

/// <summary>What follows the table in a coded block: the sizes of three streams, the four streams, and the bytes that fill no symbol.</summary>
internal static class CodedBody
{
    private const int SizeBytes = 3;
    private const int SizesLength = SizeBytes * (ContainerFormat.StreamCount - 1);

    /// <summary>The most that a body takes beyond its codewords.</summary>
    public const int Overhead = SizesLength + ContainerFormat.StreamCount;

    /// <returns>The number of bytes written, or −1 if they do not fit.</returns>
    public static int Write<TSymbol>(
        CodeBook book,
        ReadOnlySpan<TSymbol> symbols,
        ReadOnlySpan<byte> rest,
        Span<byte> output
    )
        where TSymbol : unmanaged
    {
        var writer = new BitWriter(output) { Position = SizesLength };
        var sizes = new BitWriter(output);
        for (int stream = 0; stream < ContainerFormat.StreamCount; stream++)
        {
            int start = writer.Position;
            book.Encoder.Encode(symbols[ContainerFormat.StreamRange(symbols.Length, stream)], ref writer);

            // This one settles a final master node, whatever bytes follow the stream.
            writer.Write(1, 1);
            writer.PadWithOnes();
            if (stream < ContainerFormat.StreamCount - 1)
            {
                sizes.Write((ulong)(writer.Position - start), 8 * SizeBytes);
            }
        }

        return !writer.Overflowed && rest.TryCopyTo(output[writer.Position..]) ? writer.Position + rest.Length : -1;
    }

    public static void Read(CodeBook book, ReadOnlySpan<byte> body, Span<byte> output)
    {
        var (symbolCount, restLength) = Math.DivRem(output.Length, book.Width);
        Span<Lane> lanes = stackalloc Lane[ContainerFormat.StreamCount];
        var sizes = new BitReader(body);
        long start = SizesLength,
            last = body.Length - restLength;
        for (int stream = 0; stream < lanes.Length; stream++)
        {
            long end = stream < lanes.Length - 1 ? start + sizes.Read(8 * SizeBytes) : last;
            Range range = ContainerFormat.StreamRange(symbolCount, stream);
            lanes[stream] =
                start < end && end <= last
                    ? new Lane
                    {
                        Bit = 8 * start,
                        EndBit = 8 * end,
                        Output = range.Start.Value * book.Width,
                        EndOutput = range.End.Value * book.Width,
                    }
                    : throw CompressionErrors.Corrupt("the streams of a block do not fit in it");
            start = end;
        }

        bool isWhole = new SymbolDecoder(book, body, output).Decode(lanes) == DecodeFault.None;
        foreach (Lane lane in lanes)
        {
            if (!isWhole || !EndsInOnes(lane, body))
            {
                throw CompressionErrors.Corrupt("the bits of a block do not fit its code");
            }
        }

        body[^restLength..].CopyTo(output[^restLength..]);
    }

    private static bool EndsInOnes(Lane lane, ReadOnlySpan<byte> body) =>
        lane.EndBit - lane.Bit is >= 1 and <= 8 and long left
        && int.TrailingZeroCount(~body[(int)(lane.Bit / 8)]) >= left;
}
