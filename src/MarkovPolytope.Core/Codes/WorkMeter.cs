using MarkovPolytope.Chains;

namespace MarkovPolytope.Codes;

/// <summary>Counts a search's work against its allowance. A unit is about the work of bounding one partial tree.</summary>
/// <remarks>Work is counted and not timed, so that a search ends at the same place on every machine.</remarks>
internal sealed class WorkMeter(long allowance, SearchLimits limits)
{
    private const long WorkBetweenClockReadings = 20_000;

    private long nextReading;
    private bool outOfTime;

    public long Spent { get; private set; }

    public bool IsSpent => Spent >= allowance || outOfTime;

    /// <summary>Throws if the solve was cancelled.</summary>
    public void Add(long work)
    {
        Spent += work;
        if (Spent >= nextReading)
        {
            nextReading = Spent + WorkBetweenClockReadings;
            outOfTime = limits.IsOutOfTime();
        }
    }
}
