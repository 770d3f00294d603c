using System.Runtime.ExceptionServices;

namespace MarkovPolytope.Compression.Streaming;

/// <summary>A piece of work that runs once, on whichever thread takes it first.</summary>
internal abstract class Job
{
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Ended => ended.Task;

    public ExceptionDispatchInfo? Failure { get; private set; }

    public void Run()
    {
        try
        {
            Work();
        }
        catch (Exception error)
        {
            Failure = ExceptionDispatchInfo.Capture(error);
        }

        ended.SetResult();
    }

    public void Skip() => ended.SetResult();

    protected abstract void Work();
}

/// <summary>Runs jobs on several threads, and hands them back in order. It has one owner, who is one of the threads.</summary>
/// <remarks>The owner works rather than waits, so the jobs get done even if the thread pool is starved.</remarks>
internal sealed class JobQueue<TJob>(int threadCount) : IThreadPoolWorkItem
    where TJob : Job
{
    private readonly Queue<TJob> inOrder = [];

    // This is also the lock for itself and for the count of helpers.
    private readonly Queue<TJob> unstarted = [];
    private int helperCount;

    public int Count => inOrder.Count;

    /// <param name="job">The job.</param>
    /// <param name="callsForHelp">False if the owner is about to take the job, so that no thread need wake.</param>
    public void Add(TJob job, bool callsForHelp)
    {
        inOrder.Enqueue(job);
        lock (unstarted)
        {
            unstarted.Enqueue(job);
            if (!callsForHelp || helperCount == threadCount - 1)
            {
                return;
            }

            helperCount++;
        }

        ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
    }

    /// <summary>The oldest job, once it has ended.</summary>
    public async ValueTask<TJob> Take(Call call)
    {
        TJob oldest = inOrder.Dequeue();
        while (!oldest.Ended.IsCompleted && Start(isHelper: false) is { } job)
        {
            job.Run();
        }

        await call.Wait(oldest.Ended).ConfigureAwait(false);
        return oldest;
    }

    /// <summary>Drops all jobs, and waits for those that are running, since they may hold a caller's buffer.</summary>
    public async ValueTask Abandon(Call call)
    {
        while (Start(isHelper: false) is { } job)
        {
            job.Skip();
        }

        while (inOrder.TryDequeue(out TJob? job))
        {
            await call.Wait(job.Ended).ConfigureAwait(false);
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        while (Start(isHelper: true) is { } job)
        {
            job.Run();
        }
    }

    private TJob? Start(bool isHelper)
    {
        lock (unstarted)
        {
            if (!unstarted.TryDequeue(out TJob? job) && isHelper)
            {
                helperCount--;
            }

            return job;
        }
    }
}
