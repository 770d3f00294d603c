namespace MarkovPolytope.Cmdlets.Disk;

/// <summary>A file or a pipe that is being read. It knows how far, and stops when told, even while it waits.</summary>
internal sealed class InputFile : Stream
{
    private const int PipeBufferSize = 1 << 16;

    private readonly FileStream file;
    private readonly CancellationToken cancellation;
    private byte[]? pipeBuffer;
    private ReadOnlyMemory<byte> unread;
    private long position;

    public InputFile(string path, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        file = Entry.KindOf(path) == EntryKind.Device ? OpenPipe(path, cancellation) : Open(path, FileAccess.Read);
        Size = file.CanSeek ? file.Length : null;
    }

    /// <summary>The length when it was opened; null for a pipe.</summary>
    public long? Size { get; }

    public override bool CanRead => true;

    public override bool CanSeek => file.CanSeek;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position
    {
        get => Volatile.Read(ref position);
        set => Seek(value, SeekOrigin.Begin);
    }

    public Permissions GetPermissions() => Permissions.OfSource(file);

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        int count = Size is null ? ReadPipe(buffer) : file.Read(buffer);
        position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => position = file.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            file.Dispose();
        }

        base.Dispose(disposing);
    }

    private static FileStream Open(string path, FileAccess access) =>
        new(path, FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete);

    // Opening a FIFO waits for a writer, and .NET cannot interrupt that.
    private static FileStream OpenPipe(string path, CancellationToken cancellation)
    {
        Task<FileStream> opening = Task.Run(() => Open(path, FileAccess.Read), CancellationToken.None);
        try
        {
            return opening.WaitAsync(cancellation).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            _ = Task.Run(() => Abandon(opening, path), CancellationToken.None);
            throw;
        }
    }

    // A reader that went on waiting would swallow what the next writer sends, so a writer of ours ends its wait.
    private static async Task Abandon(Task<FileStream> opening, string path)
    {
        try
        {
            await using FileStream? writer = opening.IsCompleted ? null : Open(path, FileAccess.ReadWrite);
            await Task.WhenAny(opening);
        }
        finally
        {
            await (await opening).DisposeAsync();
        }
    }

    // A read that is given up may still end later, so it never gets the caller's buffer.
    private int ReadPipe(Span<byte> buffer)
    {
        if (unread.IsEmpty && !buffer.IsEmpty)
        {
            byte[] own = pipeBuffer ??= new byte[PipeBufferSize];
            unread = own.AsMemory(0, Task.Run(() => file.Read(own)).WaitAsync(cancellation).GetAwaiter().GetResult());
        }

        int count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }
}
