namespace MarkovPolytope.Tests.Compression;

/// <summary>A stream that throws on every blocking call, as those of ASP.NET Core do, and yields in every other.</summary>
internal sealed class AsyncOnlyStream(MemoryStream inner, int mostPerRead = int.MaxValue, bool canSeek = false) : Stream
{
    /// <summary>At this position calls wait until they are cancelled.</summary>
    public long StallAt { get; set; } = long.MaxValue;

    /// <summary>Ends when a call starts to wait at <see cref="StallAt"/>.</summary>
    public TaskCompletionSource Stalled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsDisposed { get; private set; }

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => canSeek;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await Pause(cancellationToken);
        long most = Math.Min(Math.Min(buffer.Length, mostPerRead), StallAt - inner.Position);
        return inner.Read(buffer.Span[..(int)most]);
    }

    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer,
        CancellationToken cancellationToken = default
    )
    {
        await Pause(cancellationToken);
        inner.Write(buffer.Span);
    }

    public override Task FlushAsync(CancellationToken cancellationToken) => Pause(cancellationToken);

#pragma warning disable CA2215 // The base class would make the blocking call.
    public override async ValueTask DisposeAsync()
    {
        await Task.Yield();
        IsDisposed = true;
    }

    public override int Read(byte[] buffer, int offset, int count) => throw Blocked();

    public override void Write(byte[] buffer, int offset, int count) => throw Blocked();

    public override void Flush() => throw Blocked();

    public override long Seek(long offset, SeekOrigin origin) => throw Blocked();

    public override void SetLength(long value) => throw Blocked();

    protected override void Dispose(bool disposing) => throw Blocked();
#pragma warning restore CA2215

    private static InvalidOperationException Blocked() => new("Blocking calls are not allowed.");

    private async Task Pause(CancellationToken cancellation)
    {
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        if (inner.Position >= StallAt)
        {
            Stalled.TrySetResult();
            await Task.Delay(Timeout.Infinite, cancellation);
        }
    }
}
