using System.IO.Compression;
using System.Runtime.ExceptionServices;
using MarkovPolytope.Compression.Streaming;

namespace MarkovPolytope.Compression;

/// <summary>Compresses to, or expands from, the .aifv format. It is used like <see cref="DeflateStream"/>.</summary>
/// <remarks>
/// Disposing a compressing stream writes the end mark. Reading gives only bytes whose checksum holds, and throws
/// <see cref="MarkovPolytopeException"/> on foreign, truncated or altered data. Joined files expand to their joined
/// contents. After a failure the stream keeps failing, and writes no end mark. A write or a flush that is cancelled
/// on its way counts as a failure, but a cancelled read loses nothing and can be repeated.
/// </remarks>
public sealed partial class AifvStream : Stream
{
    private readonly bool leaveOpen;
    private readonly ContainerWriter? writer;
    private readonly ContainerReader? reader;
    private ExceptionDispatchInfo? failure;
    private PinnedBytes? pinned;
    private bool isDisposed;

    // 1 while a call is under way. Calls that overlapped would share buffers from the pool.
    private int busy;

#pragma warning disable RS0026 // The second parameter tells these apart, as it does for DeflateStream.
    /// <summary>Compresses at the default level, or expands.</summary>
    public AifvStream(Stream stream, CompressionMode mode, bool leaveOpen = false)
        : this(stream, mode, new AifvCompressionOptions(), leaveOpen) { }

    /// <summary>Compresses at a given level.</summary>
    public AifvStream(Stream stream, CompressionLevel compressionLevel, bool leaveOpen = false)
        : this(
            stream,
            CompressionMode.Compress,
            new AifvCompressionOptions { CompressionLevel = compressionLevel },
            leaveOpen
        ) { }

    /// <summary>Compresses with given options.</summary>
    public AifvStream(Stream stream, AifvCompressionOptions options, bool leaveOpen = false)
        : this(stream, CompressionMode.Compress, options, leaveOpen) { }

#pragma warning restore RS0026

    internal AifvStream(Stream stream, CompressionMode mode, AifvCompressionOptions options, bool leaveOpen)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(options);
        BaseStream = stream;
        this.leaveOpen = leaveOpen;
        switch (mode)
        {
            case CompressionMode.Compress:
                writer = stream.CanWrite
                    ? new ContainerWriter(stream, options)
                    : throw new ArgumentException("The stream cannot be written.", nameof(stream));
                break;
            case CompressionMode.Decompress:
                reader = stream.CanRead
                    ? new ContainerReader(stream, options.ThreadCount)
                    : throw new ArgumentException("The stream cannot be read.", nameof(stream));
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(mode));
        }
    }

    /// <summary>The stream of compressed bytes.</summary>
    public Stream BaseStream { get; }

    /// <summary>The most bytes that an expanding stream may yield, over all joined files; null for no limit.</summary>
    /// <remarks>
    /// A block that would pass the limit is not decoded. Reading then throws <see cref="MarkovPolytopeException"/>
    /// with the error id <c>OutputLimitExceeded</c>.
    /// </remarks>
    public long? MaxOutputLength
    {
        get => reader?.MaxOutputLength;
        init
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value ?? 0, nameof(MaxOutputLength));
            if (reader is not null)
            {
                reader.MaxOutputLength = value;
            }
            else if (value is not null)
            {
                throw new NotSupportedException("Only an expanding stream has a limit on its output.");
            }
        }
    }

    /// <inheritdoc/>
    public override bool CanRead => reader is not null && !isDisposed;

    /// <inheritdoc/>
    public override bool CanWrite => writer is not null && !isDisposed;

    /// <inheritdoc/>
    public override bool CanSeek => false;

    /// <inheritdoc/>
    public override long Length => throw CannotSeek();

    /// <inheritdoc/>
    public override long Position
    {
        get => throw CannotSeek();
        set => throw CannotSeek();
    }

    /// <summary>Ends the current block and writes it out. Frequent calls make the output larger.</summary>
    public override void Flush() => Call.End(Flush(isLast: false, Call.Blocking));

    /// <inheritdoc cref="Flush()"/>
    public override Task FlushAsync(CancellationToken cancellationToken) =>
        Flush(isLast: false, Call.Async(cancellationToken)).AsTask();

    /// <inheritdoc/>
    public override long Seek(long offset, SeekOrigin origin) => throw CannotSeek();

    /// <inheritdoc/>
    public override void SetLength(long value) => throw CannotSeek();

    /// <inheritdoc/>
    public override async ValueTask DisposeAsync()
    {
        await Close(Call.Async(CancellationToken.None)).ConfigureAwait(false);
        await base.DisposeAsync().ConfigureAwait(false);
    }

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Call.End(Close(Call.Blocking));
        }

        base.Dispose(disposing);
    }

    private static NotSupportedException CannotSeek() => new("An AifvStream cannot seek.");

    private async ValueTask Flush(bool isLast, Call call)
    {
        Enter(call);
        try
        {
            if (writer is not null)
            {
                await writer.Flush(isLast, call).ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            Remember(error);
            throw;
        }
        finally
        {
            Leave();
        }
    }

    private async ValueTask Close(Call call)
    {
        if (isDisposed)
        {
            return;
        }

        try
        {
            if (writer is not null && failure is null)
            {
                await Flush(isLast: true, call).ConfigureAwait(false);
            }
        }
        finally
        {
            isDisposed = true;
            writer?.Stop();
            if (!leaveOpen)
            {
                await call.Dispose(BaseStream).ConfigureAwait(false);
            }
        }
    }

    private void Enter(Call call, bool isSupported = true)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        failure?.Throw();
        if (!isSupported)
        {
            throw new NotSupportedException(
                reader is null ? "A compressing stream cannot be read." : "An expanding stream cannot be written."
            );
        }

        call.Cancellation.ThrowIfCancellationRequested();
        if (Interlocked.Exchange(ref busy, 1) == 1)
        {
            throw new InvalidOperationException("An AifvStream takes one call at a time, and one is still under way.");
        }
    }

    private void Leave() => Volatile.Write(ref busy, 0);

    private void Remember(Exception error) => failure ??= ExceptionDispatchInfo.Capture(error);
}
