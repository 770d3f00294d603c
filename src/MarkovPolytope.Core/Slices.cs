using System.Runtime.ExceptionServices;

namespace MarkovPolytope.Chains;

/// <summary>Shares a loop among threads. The slices depend only on the loop's size, so the results do not vary.</summary>
internal static class Slices
{
    /// <summary>With fewer steps than this, waking a thread costs more than it saves.</summary>
    public const long LeastWork = 100_000;

    public const int Most = 8;

    /// <summary>Calls the body with each slice's number, its first index and its end.</summary>
    public static void Run(int count, long work, SearchLimits? limits, Action<int, int, int> body)
    {
        if (work < LeastWork || limits is null)
        {
            body(0, 0, count);
            return;
        }

        var threads = new ParallelOptions
        {
            MaxDegreeOfParallelism = limits.AllowParallel ? Environment.ProcessorCount : 1,
        };
        try
        {
            Parallel.For(0, Most, threads, slice =>
                body(slice, (int)((long)count * slice / Most), (int)((long)count * (slice + 1) / Most))
            );
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
