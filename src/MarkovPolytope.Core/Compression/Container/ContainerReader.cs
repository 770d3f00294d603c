using System.Buffers;

namespace MarkovPolytope.Compression.Container;

/// <summary>Hands out the bytes of checked blocks. On a long file it decodes ahead on other threads.</summary>
internal sealed class ContainerReader(Stream input, int threadCount)
{
    private const int BytesBeforeThreads = 2 << 20;

    private readonly BlockReader blocks = new(input);
    private readonly Queue<Task<ArraySegment<byte>>> ahead = [];
    private ArraySegment<byte> current = ArraySegment<byte>.Empty;
    private long decoded;
    private bool isAtEnd;

    public int Read(Span<byte> output)
    {
        if (current.Count == 0 && !output.IsEmpty)
        {
            // Reading ahead on a pipe or a socket could wait for bytes that are sent only after these are answered.
            if (threadCount > 1 && decoded >= BytesBeforeThreads && input.CanSeek)
            {
                ReadAhead();
                current = ahead.TryDequeue(out var next) ? next.GetAwaiter().GetResult() : current;
            }
            else if (NextBlock() is { } block)
            {
                decoded += block.Length;
                if (block.Length <= output.Length)
                {
                    block.DecodeTo(output);
                    return block.Length;
                }

                current = block.Decode();
            }
        }

        int count = Math.Min(current.Count, output.Length);
        current.AsSpan(0, count).CopyTo(output);
        current = current[count..];
        if (count > 0 && current.Count == 0)
        {
            ArrayPool<byte>.Shared.Return(current.Array!);
            current = ArraySegment<byte>.Empty;
        }

        return count;
    }

    private Block? NextBlock()
    {
        Block? block = isAtEnd ? null : blocks.Next();
        isAtEnd = block is null;
        return block;
    }

    private void ReadAhead()
    {
        try
        {
            while (ahead.Count < 2 * threadCount && NextBlock() is { } block)
            {
                ahead.Enqueue(Task.Run(block.Decode));
            }
        }
        catch (MarkovPolytopeException error)
        {
            // The blocks before the fault are sound, and come out first.
            isAtEnd = true;
            ahead.Enqueue(Task.FromException<ArraySegment<byte>>(error));
        }
    }
}
