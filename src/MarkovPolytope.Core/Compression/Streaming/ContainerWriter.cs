using System.Buffers;
using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using MarkovPolytope.Compression.Container;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Compression.Streaming;

/// <summary>Gathers bytes into chunks, has them coded on several threads, and writes their blocks in order.</summary>
/// <remarks>A call that fails or is cancelled leaves a gap in the output, so the writer is of no use after it.</remarks>
[SuppressMessage("Design", "CA1001", Justification = "A token source without a timer or a link holds nothing.")]
internal sealed class ContainerWriter
{
    private const int ChunkLength = 2 * ContainerFormat.MaxBlockLength;

    private readonly Stream output;
    private readonly AifvCompressionOptions options;
    private readonly Effort[] efforts;
    private readonly BlockCode? givenCode;
    private readonly JobQueue<Coding> jobs;
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenRegistration optionsLink;

    // The jobs that may still be running when a write returns.
    private readonly int backlog;

    private BlockCode? latestCode;
    private byte[]? chunk;
    private int filled;
    private long accepted;
    private uint checksum = Crc32C.Append(0, ContainerFormat.FileHeader);
    private bool hasHeader;

    public ContainerWriter(Stream output, AifvCompressionOptions options)
    {
        if (options is { Code: { } code, TreeCount: { } treeCount } && code.TreeCount != treeCount)
        {
            throw SolverErrors.InvalidOption.With(
                $"The tree count is {treeCount}, but the code has {code.TreeCount} trees."
            );
        }

        this.output = output;
        this.options = options;
        Effort[] ofLevel = Effort.Of(options.CompressionLevel, options.TreeCount);
        givenCode = options.Code is null ? null : BlockCode.FromCode(options.Code);

        // With a given code every effort would write the same blocks.
        efforts = givenCode is null ? ofLevel : ofLevel[..1];
        jobs = new JobQueue<Coding>(options.ThreadCount);
        backlog = options.ThreadCount == 1 ? 0 : options.ThreadCount + 1;
        optionsLink = StopOn(options.Cancellation);
    }

    /// <summary>Takes the bytes if they do not fill the current chunk, so that nothing needs to be written.</summary>
    public bool TryGather(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length >= ChunkLength - filled)
        {
            return false;
        }

        Accept(bytes);
        Gather(bytes);
        return true;
    }

    public async ValueTask Write(ReadOnlyMemory<byte> bytes, Call call)
    {
        Accept(bytes.Span);
        while (!bytes.IsEmpty)
        {
            // A chunk that will be written out before this call returns needs no copy.
            int count = Math.Min(bytes.Length, ChunkLength - filled);
            if (filled == 0 && bytes.Length / ChunkLength > backlog)
            {
                jobs.Add(new Coding(this, bytes[..count], null, null), callsForHelp: true);
            }
            else
            {
                Gather(bytes.Span[..count]);
                if (filled == ChunkLength)
                {
                    jobs.Add(TakeChunk(null), callsForHelp: true);
                }
            }

            bytes = bytes[count..];
            await WriteChunks(backlog, call).ConfigureAwait(false);
        }
    }

    /// <summary>Writes out all bytes so far, so that a reader can decode them, and the end mark if they are the last.</summary>
    public async ValueTask Flush(bool isLast, Call call)
    {
        // What follows a flush is often short, and gains by the code before it. What follows a full chunk starts anew.
        if (filled > 0)
        {
            jobs.Add(TakeChunk(jobs.Count == 0 ? latestCode : null), callsForHelp: jobs.Count > 0);
        }

        await WriteChunks(0, call).ConfigureAwait(false);
        if (isLast)
        {
            byte[] end = [(byte)BlockKind.End, 0, 0, 0, 0];
            BinaryPrimitives.WriteUInt32LittleEndian(end.AsSpan(1), Crc32C.Append(checksum, end.AsSpan(0, 1)));
            await Put(end, end.Length, call).ConfigureAwait(false);
        }

        await call.Flush(output).ConfigureAwait(false);
    }

    /// <summary>Tells the jobs that are left to end soon.</summary>
    public void Stop()
    {
        stop.Cancel();
        optionsLink.Dispose();
    }

    private CancellationTokenRegistration StopOn(CancellationToken cancellation) =>
        cancellation.UnsafeRegister(source => ((CancellationTokenSource)source!).Cancel(), stop);

    private void Accept(ReadOnlySpan<byte> bytes)
    {
        if (options.Code is { } code)
        {
            MessageCoder.For(code).RequireCodewords(bytes, accepted);
        }

        accepted += bytes.Length;
    }

    private void Gather(ReadOnlySpan<byte> bytes)
    {
        chunk ??= ArrayPool<byte>.Shared.Rent(ChunkLength);
        bytes.CopyTo(chunk.AsSpan(filled));
        filled += bytes.Length;
    }

    private Coding TakeChunk(BlockCode? previous)
    {
        var job = new Coding(this, chunk.AsMemory(0, filled), chunk, previous);
        (chunk, filled) = (null, 0);
        return job;
    }

    private async ValueTask WriteChunks(int leave, Call call)
    {
        using CancellationTokenRegistration link = StopOn(call.Cancellation);
        try
        {
            while (jobs.Count > leave)
            {
                Coding job = await jobs.Take(call).ConfigureAwait(false);
                call.Cancellation.ThrowIfCancellationRequested();
                job.Failure?.Throw();
                using CodedChunk coded = job.Result!;
                latestCode = job.IsShort ? coded.LatestCode : null;
                checksum = coded.Seal(checksum);
                await Put(coded.Bytes, coded.Size, call).ConfigureAwait(false);
            }

            // A token that fired has stopped the jobs that are left.
            await link.DisposeAsync().ConfigureAwait(false);
            call.Cancellation.ThrowIfCancellationRequested();
        }
        catch
        {
            stop.Cancel();
            await jobs.Abandon(call).ConfigureAwait(false);
            throw;
        }
    }

    private async ValueTask Put(byte[] bytes, int count, Call call)
    {
        if (!hasHeader)
        {
            hasHeader = true;
            byte[] header = ContainerFormat.FileHeader.ToArray();
            await call.Write(output, header, header.Length).ConfigureAwait(false);
        }

        await call.Write(output, bytes, count).ConfigureAwait(false);
    }

    /// <summary>Codes a chunk with each effort, and keeps the smallest result.</summary>
    private sealed class Coding(ContainerWriter writer, ReadOnlyMemory<byte> data, byte[]? pooled, BlockCode? previous)
        : Job
    {
        private readonly CancellationToken cancellation = writer.stop.Token;

        public CodedChunk? Result { get; private set; }

        public bool IsShort => data.Length < ChunkLength;

        protected override void Work()
        {
            foreach (Effort effort in writer.efforts)
            {
                CodedChunk coded = new ChunkEncoder(effort, writer.givenCode, previous, cancellation).Encode(data.Span);
                (Result, CodedChunk? larger) = Result?.Size <= coded.Size ? (Result, coded) : (coded, Result);
                larger?.Dispose();
            }

            if (pooled is not null)
            {
                ArrayPool<byte>.Shared.Return(pooled);
            }
        }
    }
}
