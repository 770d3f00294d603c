using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Coding;

namespace MarkovPolytope.Compression.Container;

/// <summary>Writes the codewords of one stream, and may stop early if the writer overflows.</summary>
internal delegate void StreamEncoder<TSymbol>(ReadOnlySpan<TSymbol> symbols, ref BitWriter writer);

/// <summary>What follows the table in a coded block: the sizes of all streams but the last, the streams, and the bytes that fill no symbol.</summary>
internal static class CodedBody
{
    private const int SizeBytes = 3;

    // No size needs the top of its field. That of the first holds the number of streams beyond the fewest.
    private const int CountBits = 4;

    /// <summary>The most that a body of the fewest streams takes beyond its codewords.</summary>
    public const int Overhead = ((SizeBytes + 1) * ContainerFormat.FewestStreams) - SizeBytes;

    public static int StreamCountOf(ReadOnlySpan<byte> body) =>
        ContainerFormat.FewestStreams + (body.IsEmpty ? 0 : body[0] >> (8 - CountBits));

    /// <returns>The number of bytes written, or −1 if they do not fit.</returns>
    public static int Write<TSymbol>(
        StreamEncoder<TSymbol> encode,
        ReadOnlySpan<TSymbol> symbols,
        ReadOnlySpan<byte> rest,
        Span<byte> output,
        int streamCount
    )
    {
        var writer = new BitWriter(output) { Position = SizeBytes * (streamCount - 1) };
        var sizes = new BitWriter(output);
        sizes.Write((ulong)(streamCount - ContainerFormat.FewestStreams), CountBits);
        for (int stream = 0; stream < streamCount; stream++)
        {
            int start = writer.Position;
            encode(symbols[ContainerFormat.StreamRange(symbols.Length, stream, streamCount)], ref writer);

            // This one settles a final master node, whatever bytes follow the stream.
            writer.Write(1, 1);
            writer.PadWithOnes();
            if (stream < streamCount - 1)
            {
                sizes.Write((ulong)(writer.Position - start), SizeBits(stream));
            }
        }

        return !writer.Overflowed && rest.TryCopyTo(output[writer.Position..]) ? writer.Position + rest.Length : -1;
    }

    public static void Read(CodeBook book, ReadOnlySpan<byte> body, Span<byte> output)
    {
        Span<Lane> lanes = stackalloc Lane[StreamCountOf(body)];
        FindLanes(body, output.Length, book.Width, lanes);
        RequireEnds(new SymbolDecoder(book, body, output).Decode(lanes), lanes, body);
        int restLength = output.Length % book.Width;
        body[^restLength..].CopyTo(output[^restLength..]);
    }

    /// <summary>Sets a lane for each stream of a body that decodes to <paramref name="length"/> bytes.</summary>
    public static void FindLanes(ReadOnlySpan<byte> body, int length, int width, Span<Lane> lanes)
    {
        var (symbolCount, restLength) = Math.DivRem(length, width);
        var sizes = new BitReader(body);
        sizes.Read(CountBits);
        long start = SizeBytes * (lanes.Length - 1),
            last = body.Length - restLength;
        for (int stream = 0; stream < lanes.Length; stream++)
        {
            long end = stream < lanes.Length - 1 ? start + sizes.Read(SizeBits(stream)) : last;
            Range range = ContainerFormat.StreamRange(symbolCount, stream, lanes.Length);
            lanes[stream] =
                start < end && end <= last
                    ? new Lane
                    {
                        Bit = 8 * start,
                        EndBit = 8 * end,
                        Output = range.Start.Value * width,
                        EndOutput = range.End.Value * width,
                    }
                    : throw CompressionErrors.Corrupt("the streams of a block do not fit in it");
            start = end;
        }
    }

    /// <summary>Throws unless the lanes were decoded without a fault, and only their closing ones are left.</summary>
    public static void RequireEnds(DecodeFault fault, ReadOnlySpan<Lane> lanes, ReadOnlySpan<byte> body)
    {
        foreach (Lane lane in lanes)
        {
            if (fault != DecodeFault.None || !EndsInOnes(lane, body))
            {
                throw CompressionErrors.Corrupt("the bits of a block do not fit its code");
            }
        }
    }

    private static int SizeBits(int stream) => (8 * SizeBytes) - (stream == 0 ? CountBits : 0);

    private static bool EndsInOnes(Lane lane, ReadOnlySpan<byte> body) =>
        lane.EndBit - lane.Bit is >= 1 and <= 8 and long left
        && int.TrailingZeroCount(~body[(int)(lane.Bit / 8)]) >= left;
}
