using System.Buffers;
using System.Runtime.ExceptionServices;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression.Streaming;

/// <summary>Hands out the bytes of checked blocks. On a long file it decodes ahead on other threads.</summary>
/// <remarks>A block that fits in the caller's buffer is decoded there, and the call then lasts until it is handed out.</remarks>
internal sealed class ContainerReader(Stream input, int threadCount)
{
    private const int BytesBeforeThreads = 1 << 20;
    private const int BytesAheadPerThread = 2 * ContainerFormat.MaxBlockLength;
    private const int BlocksAheadPerThread = 32;

    private readonly BlockReader blocks = new(input);
    private readonly JobQueue<Decoding> jobs = new(threadCount);

    // What is left of a block that was decoded into an array from the pool.
    private ArraySegment<byte> rest = ArraySegment<byte>.Empty;

    // The decoded lengths of all blocks that were read, and of those among them that are still jobs.
    private long totalLength;
    private int queuedLength;

    // The blocks before a fault are sound, and come out first.
    private ExceptionDispatchInfo? fault;
    private bool isAtEnd;

    public long? MaxOutputLength { get; set; }

    // Reading ahead on a pipe or a socket could wait for bytes that are sent only after these are answered.
    private bool ReadsAhead => threadCount > 1 && totalLength >= BytesBeforeThreads && input.CanSeek;

    /// <summary>Hands out bytes that are already decoded, if there are any.</summary>
    public int ReadDecoded(Span<byte> output)
    {
        int count = Math.Min(rest.Count, output.Length);
        rest.AsSpan(0, count).CopyTo(output);
        rest = rest[count..];
        if (count > 0 && rest.Count == 0)
        {
            ArrayPool<byte>.Shared.Return(rest.Array!);
            rest = ArraySegment<byte>.Empty;
        }

        return count;
    }

    /// <summary>Decodes more, once <see cref="ReadDecoded"/> has nothing. It returns 0 only at the end.</summary>
    public async ValueTask<int> Read(Memory<byte> output, Call call)
    {
        int count = 0;
        do
        {
            await QueueBlocks(output[count..], call).ConfigureAwait(false);
            if (jobs.Count == 0)
            {
                break;
            }

            Decoding job = await jobs.Take(call).ConfigureAwait(false);
            if (job.Failure is not null)
            {
                fault = job.Failure;
                await jobs.Abandon(call).ConfigureAwait(false);
                output.Span.Slice(count, Math.Min(queuedLength, output.Length - count)).Clear();
                break;
            }

            queuedLength -= job.Length;
            rest = job.Pooled is null ? rest : new ArraySegment<byte>(job.Pooled, 0, job.Length);
            count += job.Pooled is null ? job.Length : ReadDecoded(output.Span[count..]);
        } while (count < output.Length && jobs.Count > 0);

        if (count == 0)
        {
            fault?.Throw();
            call.Cancellation.ThrowIfCancellationRequested();
        }

        return count;
    }

    /// <param name="output">Where the oldest job's bytes will go.</param>
    /// <param name="call">If it is cancelled, no more blocks are queued, and nothing is lost.</param>
    private async ValueTask QueueBlocks(Memory<byte> output, Call call)
    {
        try
        {
            while (WantsBlock() && !call.Cancellation.IsCancellationRequested)
            {
                if (await blocks.Next(call).ConfigureAwait(false) is not { } block)
                {
                    isAtEnd = true;
                    return;
                }

                if ((totalLength += block.Length) > MaxOutputLength)
                {
                    throw CompressionErrors.OutputLimitExceeded.With(
                        $"The data expands to more than the limit of {MaxOutputLength:N0} bytes."
                    );
                }

                bool fits = block.Length <= output.Length - queuedLength;
                jobs.Add(
                    new Decoding(block, fits ? output.Slice(queuedLength, block.Length) : default),
                    jobs.Count > 0
                );
                queuedLength += block.Length;
            }
        }
        catch (OperationCanceledException) when (call.Cancellation.IsCancellationRequested) { }
        catch (Exception error)
        {
            fault = ExceptionDispatchInfo.Capture(error);
        }
    }

    private bool WantsBlock() =>
        !isAtEnd
        && fault is null
        && (
            jobs.Count == 0
            || (
                ReadsAhead
                && queuedLength < threadCount * BytesAheadPerThread
                && jobs.Count < threadCount * BlocksAheadPerThread
            )
        );

    /// <summary>Decodes a block into its place in the caller's buffer or, if it has none, an array from the pool.</summary>
    private sealed class Decoding(Block block, Memory<byte> place) : Job
    {
        public int Length => block.Length;

        public byte[]? Pooled { get; private set; }

        protected override void Work()
        {
            Pooled = place.IsEmpty ? ArrayPool<byte>.Shared.Rent(Length) : null;
            block.DecodeTo(Pooled is null ? place.Span : Pooled.AsSpan(0, Length));
        }
    }
}
