using MarkovPolytope.Compression.Streaming;

namespace MarkovPolytope.Compression;

#pragma warning disable RS0027 // These overloads are those of Stream.

// Reading and writing, in each of the forms that a Stream has.
public sealed partial class AifvStream
{
    /// <inheritdoc/>
    public override unsafe int Read(Span<byte> buffer)
    {
        Enter(Call.Blocking, reader is not null);
        try
        {
            int count = reader!.ReadDecoded(buffer);
            if (count > 0 || buffer.IsEmpty)
            {
                return count;
            }

            fixed (byte* start = buffer)
            {
                return Call.ResultOf(reader.Read((pinned ??= new()).Lend(start, buffer.Length), Call.Blocking));
            }
        }
        finally
        {
            Leave();
        }
    }

    /// <inheritdoc/>
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var call = Call.Async(cancellationToken);
        Enter(call, reader is not null);
        try
        {
            int count = reader!.ReadDecoded(buffer.Span);
            return count > 0 || buffer.IsEmpty ? count : await reader.Read(buffer, call).ConfigureAwait(false);
        }
        finally
        {
            Leave();
        }
    }

    /// <inheritdoc/>
    public override int Read(byte[] buffer, int offset, int count) => Read(Part(buffer, offset, count).Span);

    /// <inheritdoc/>
    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(Part(buffer, offset, count), cancellationToken).AsTask();

    /// <inheritdoc/>
    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 1 ? value : -1;
    }

    /// <inheritdoc/>
    public override IAsyncResult BeginRead(
        byte[] buffer,
        int offset,
        int count,
        AsyncCallback? callback,
        object? state
    ) => TaskToAsyncResult.Begin(ReadAsync(buffer, offset, count), callback, state);

    /// <inheritdoc/>
    public override int EndRead(IAsyncResult asyncResult) => TaskToAsyncResult.End<int>(asyncResult);

    /// <inheritdoc/>
    public override unsafe void Write(ReadOnlySpan<byte> buffer)
    {
        Enter(Call.Blocking, writer is not null);
        try
        {
            if (!writer!.TryGather(buffer))
            {
                fixed (byte* start = buffer)
                {
                    Call.End(writer.Write((pinned ??= new()).Lend(start, buffer.Length), Call.Blocking));
                }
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

    /// <inheritdoc/>
    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer,
        CancellationToken cancellationToken = default
    )
    {
        var call = Call.Async(cancellationToken);
        Enter(call, writer is not null);
        try
        {
            if (!writer!.TryGather(buffer.Span))
            {
                await writer.Write(buffer, call).ConfigureAwait(false);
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

    /// <inheritdoc/>
    public override void Write(byte[] buffer, int offset, int count) => Write(Part(buffer, offset, count).Span);

    /// <inheritdoc/>
    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(Part(buffer, offset, count), cancellationToken).AsTask();

    /// <inheritdoc/>
    public override void WriteByte(byte value) => Write([value]);

    /// <inheritdoc/>
    public override IAsyncResult BeginWrite(
        byte[] buffer,
        int offset,
        int count,
        AsyncCallback? callback,
        object? state
    ) => TaskToAsyncResult.Begin(WriteAsync(buffer, offset, count), callback, state);

    /// <inheritdoc/>
    public override void EndWrite(IAsyncResult asyncResult) => TaskToAsyncResult.End(asyncResult);

    private static Memory<byte> Part(byte[] buffer, int offset, int count)
    {
        ValidateBufferArguments(buffer, offset, count);
        return buffer.AsMemory(offset, count);
    }
}
