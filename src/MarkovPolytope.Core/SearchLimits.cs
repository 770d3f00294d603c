using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>What ends one solve early. The clock starts when this is made.</summary>
internal sealed class SearchLimits(TimeSpan? timeLimit = null, CancellationToken cancellation = default)
{
    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>Replaces a searching oracle's own budget of work.</summary>
    public long? WorkBudget { get; init; }

    /// <summary>Whether an oracle may use more than the calling thread. Its answers are the same either way.</summary>
    public bool AllowParallel { get; init; } = true;

    /// <summary>Set by an oracle whose budget is spent, so that more queries will not tighten its bounds.</summary>
    public bool IsBudgetSpent { get; set; }

    public CancellationToken Cancellation => cancellation;

    public bool HasTimeLimit => timeLimit is not null;

    /// <summary>Null if there is no limit, or as good as none.</summary>
    public TimeSpan? TimeLeft =>
        timeLimit < TimeSpan.MaxValue / 2
            ? TimeSpan.FromTicks(Math.Max(0, (timeLimit.Value - Stopwatch.GetElapsedTime(started)).Ticks))
            : null;

    /// <summary>Whether the time limit has passed. Throws if the solve was cancelled.</summary>
    public bool IsOutOfTime()
    {
        cancellation.ThrowIfCancellationRequested();
        return timeLimit is { } limit && Stopwatch.GetElapsedTime(started) >= limit;
    }

    /// <summary>For work that has no partial result. It throws <see cref="TimeoutException"/> once the time is up.</summary>
    public void ThrowIfStopped()
    {
        if (IsOutOfTime())
        {
            throw new TimeoutException();
        }
    }

    /// <summary>Runs work that keeps its own best result so far, and so can end wherever the time is up.</summary>
    public static void UntilOutOfTime(Action work)
    {
        try
        {
            work();
        }
        catch (TimeoutException)
        {
            // The caller reads what the work has kept.
        }
    }

    /// <summary>Null if the work ran out of time, or met a chain that no solver can take.</summary>
    public static T? Within<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error is TimeoutException || (error as MarkovPolytopeException)?.ErrorId == "ChainOutOfRange")
        {
            return null;
        }
    }

    /// <summary>For a quick loop over the types: <see cref="ThrowIfStopped"/> at one index in many thousands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckNowAndThen(int index)
    {
        const int Interval = 1 << 14;
        if ((index & (Interval - 1)) == Interval - 1)
        {
            ThrowIfStopped();
        }
    }

    /// <summary>The same limits, but with the time that is left and then some more; with null, no limit on time.</summary>
    public SearchLimits WithGrace(TimeSpan? more) =>
        new(TimeLeft + more, cancellation) { AllowParallel = AllowParallel };
}
