using System.Buffers;

namespace MarkovPolytope.Compression.Streaming;

/// <summary>Lends a caller's pinned span to other threads. They must be done with it before the call returns.</summary>
internal sealed unsafe class PinnedBytes : MemoryManager<byte>
{
    private byte* start;
    private int length;

    public Memory<byte> Lend(byte* bytes, int count)
    {
        start = bytes;
        length = count;
        return CreateMemory(count);
    }

    public override Span<byte> GetSpan() => new(start, length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

    public override void Unpin() { }

    protected override void Dispose(bool disposing) { }
}
