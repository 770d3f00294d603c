using System.Diagnostics;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats;

namespace MarkovPolytope.Cmdlets.Hosting;

/// <summary>Counts the reading of a file against a time limit, from the moment that it is made.</summary>
internal sealed class ReadingClock(TimeSpan? limit, ReadContext context)
{
    // This much reading is not counted, so that a small file always gets an answer.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.75);

    private readonly Stopwatch clock = Stopwatch.StartNew();

    /// <summary>What remains of the limit. One that is negative stays so, to be refused by the solver.</summary>
    public TimeSpan? Left =>
        limit > TimeSpan.Zero && Counted is var spent && spent > TimeSpan.Zero
            ? (limit > spent ? limit - spent : TimeSpan.Zero)
            : limit;

    private TimeSpan Counted => clock.Elapsed - Grace;

    public void RequireTime()
    {
        if (limit >= TimeSpan.Zero && Counted > limit)
        {
            throw context.Locate(
                ChainErrors.TimeLimitExceeded.With(
                    $"The time limit passed before the file was read. Raise it, or read the file once with Import-MarkovProblem."
                ),
                0
            );
        }
    }
}
