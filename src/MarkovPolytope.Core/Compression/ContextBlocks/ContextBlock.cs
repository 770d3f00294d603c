using System.Buffers;
using MarkovPolytope.Codes;
using MarkovPolytope.Compression.Coding;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.ContextBlocks;

/// <summary>What a block with contexts holds: their table, its run marks if it has any, and a coded body.</summary>
internal static class ContextBlock
{
    /// <returns>The number of bytes written, or −1 if they do not fit.</returns>
    public static int Write(
        ContextTable table,
        RunMarks? runs,
        ReadOnlySpan<byte> symbols,
        Span<byte> output,
        int streamCount
    )
    {
        var writer = new BitWriter(output);
        table.Write(ref writer);
        RunMarks.Write(ref writer, runs);
        writer.PadWithOnes();
        if (writer.Overflowed)
        {
            return -1;
        }

        using var encoder = new ContextEncoder(table);
        int size = CodedBody.Write(encoder.Encode, symbols, [], output[writer.Position..], streamCount);
        return size < 0 ? -1 : writer.Position + size;
    }

    public static void Read(ReadOnlySpan<byte> stored, Span<byte> output)
    {
        var reader = new BitReader(stored);
        var table = ContextTable.Read(ref reader);
        var runs = RunMarks.Read(ref reader, output.Length);
        ReadOnlySpan<byte> body = CodeTable.After(ref reader, stored);
        if (runs is null)
        {
            Decode(table, body, output);
            return;
        }

        using var buffer = MemoryPool<byte>.Shared.Rent(runs.SymbolCount);
        Span<byte> symbols = buffer.Memory.Span[..runs.SymbolCount];
        Decode(table, body, symbols);
        runs.Unfold(symbols, output);
    }

    private static void Decode(ContextTable table, ReadOnlySpan<byte> body, Span<byte> symbols)
    {
        Span<Lane> lanes = stackalloc Lane[CodedBody.StreamCountOf(body)];
        CodedBody.FindLanes(body, symbols.Length, 1, lanes);
        CodedBody.RequireEnds(ContextDecoder.Decode(table, body, symbols, lanes), lanes, body);
    }
}
