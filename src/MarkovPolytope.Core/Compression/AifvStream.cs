using System.IO.Compression;
using System.Runtime.ExceptionServices;
using MarkovPolytope.Compression.Container;

namespace MarkovPolytope.Compression;

/// <summary>Compresses to, or expands from, the .aifv format. It is used like <see cref="DeflateStream"/>.</summary>
/// <remarks>
/// Disposing a compressing stream writes the end mark. Reading gives only bytes whose checksum holds, and throws
/// <see cref="MarkovPolytopeException"/> on foreign, truncated or altered data. After a failure the stream keeps failing, and writes no end mark.
/// </remarks>
public sealed class AifvStream : Stream
{
    private readonly bool leaveOpen;
    private readonly ContainerWriter? writer;
    private readonly ContainerReader? reader;
    private ExceptionDispatchInfo? failure;
    private bool isDisposed;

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

    /// <inheritdoc/>
    public override int Read(Span<byte> buffer)
    {
        ContainerReader source = Ready(reader);
        try
        {
            return source.Read(buffer);
        }
        catch (Exception error) when (Remember(error))
        {
            throw;
        }
    }

    /// <inheritdoc/>
    public override int Read(byte[] buffer, int offset, int count)
    {
        ValidateBufferArguments(buffer, offset, count);
        return Read(buffer.AsSpan(offset, count));
    }

    /// <inheritdoc/>
    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 1 ? value : -1;
    }

    /// <inheritdoc/>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        ContainerWriter target = Ready(writer);
        try
        {
            target.Write(buffer);
        }
        catch (Exception error) when (Remember(error))
        {
            throw;
        }
    }

    /// <inheritdoc/>
    public override void Write(byte[] buffer, int offset, int count)
    {
        ValidateBufferArguments(buffer, offset, count);
        Write(buffer.AsSpan(offset, count));
    }

    /// <inheritdoc/>
    public override void WriteByte(byte value) => Write([value]);

    /// <summary>Ends the current block and writes it out. Frequent calls make the output larger.</summary>
    public override void Flush()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        try
        {
            failure?.Throw();
            writer?.Flush();
        }
        catch (Exception error) when (Remember(error))
        {
            throw;
        }
    }

    /// <inheritdoc/>
    public override long Seek(long offset, SeekOrigin origin) => throw CannotSeek();

    /// <inheritdoc/>
    public override void SetLength(long value) => throw CannotSeek();

    /// <inheritdoc/>
    protected override void Dispose(bool disposing)
    {
        if (disposing && !isDisposed)
        {
            isDisposed = true;
            using (leaveOpen ? null : BaseStream)
            {
                (failure is null ? writer : null)?.Finish();
            }
        }

        base.Dispose(disposing);
    }

    private static NotSupportedException CannotSeek() => new("An AifvStream cannot seek.");

    private T Ready<T>(T? half)
        where T : class
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        failure?.Throw();
        return half
            ?? throw new NotSupportedException(
                reader is null ? "A compressing stream cannot be read." : "An expanding stream cannot be written."
            );
    }

    private bool Remember(Exception error)
    {
        failure ??= ExceptionDispatchInfo.Capture(error);
        return true;
    }
}
