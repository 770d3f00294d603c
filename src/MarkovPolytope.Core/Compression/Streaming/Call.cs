using System.Diagnostics;

namespace MarkovPolytope.Compression.Streaming;

/// <summary>How one call on the stream waits. The blocking and the asynchronous methods share their code by it.</summary>
/// <remarks>A blocking call only ever awaits what has ended, so its task is complete when it is returned.</remarks>
internal readonly record struct Call(bool IsAsync, CancellationToken Cancellation)
{
    public static Call Blocking => default;

    public static Call Async(CancellationToken cancellation) => new(true, cancellation);

    public static T ResultOf<T>(ValueTask<T> blocking)
    {
        Debug.Assert(blocking.IsCompleted, "A blocking call does not yield.");
        return blocking.GetAwaiter().GetResult();
    }

    public static void End(ValueTask blocking)
    {
        Debug.Assert(blocking.IsCompleted, "A blocking call does not yield.");
        blocking.GetAwaiter().GetResult();
    }

    // The blocking calls pass arrays, since a stream that knows only those would copy a span.
    public ValueTask<int> Read(Stream stream, byte[] buffer, int offset, int count) =>
        IsAsync
            ? stream.ReadAsync(buffer.AsMemory(offset, count), Cancellation)
            : new(stream.Read(buffer, offset, count));

    public ValueTask Write(Stream stream, byte[] buffer, int count)
    {
        if (IsAsync)
        {
            return stream.WriteAsync(buffer.AsMemory(0, count), Cancellation);
        }

        stream.Write(buffer, 0, count);
        return default;
    }

    public ValueTask Flush(Stream stream)
    {
        if (IsAsync)
        {
            return new(stream.FlushAsync(Cancellation));
        }

        stream.Flush();
        return default;
    }

    public ValueTask Dispose(Stream stream)
    {
        if (IsAsync)
        {
            return stream.DisposeAsync();
        }

        stream.Dispose();
        return default;
    }

    /// <summary>Waits for a task that cannot fail.</summary>
    public ValueTask Wait(Task task)
    {
        if (IsAsync)
        {
            return new(task);
        }

        task.Wait(CancellationToken.None);
        return default;
    }
}
