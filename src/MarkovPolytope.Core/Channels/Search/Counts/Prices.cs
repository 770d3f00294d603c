using System.Runtime.CompilerServices;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Channels.Search.Counts;

/// <summary>A price for a node at each step of a schedule, which bounds the cost of finishing a tree.</summary>
/// <remarks>
/// Each gap charges a <i>toll</i> for every symbol that was seated before it. A seat is worth the tolls after it, and
/// a choice is worth its better side, so no decision gains. The tolls are then at most the worth of the waiting nodes,
/// and each gap can pick its best number of seated symbols by itself. Any tolls of 0 or more give a true bound.
/// </remarks>
internal sealed class Prices(Schedule schedule, RankedProbabilities symbols)
{
    private readonly double[] worth = new double[schedule.Steps.Length + 1];
    private readonly double[] tollsFrom = new double[schedule.Steps.Length + 1];
    private readonly double[] leastFrom = new double[schedule.Steps.Length + 1];

    /// <summary>The toll of each seat's gap. <see cref="Update"/> must follow a change.</summary>
    public double[] Tolls { get; } = new double[schedule.Steps.Length];

    /// <summary>How many symbols have a probability above the threshold.</summary>
    public static int CountAbove(RankedProbabilities symbols, double threshold)
    {
        var (falling, low, high) = (symbols.Of, 0, symbols.Count);
        while (low < high)
        {
            int middle = (low + high) >> 1;
            (low, high) = falling[middle] > threshold ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(int firstStep)
    {
        Step[] steps = schedule.Steps;
        double tolls = 0;
        double least = 0;
        for (int index = steps.Length - 1; index >= firstStep; index--)
        {
            ref readonly Step step = ref steps[index];
            if (step.Gap > 0)
            {
                // The comparison also turns a toll that is not a number into 0.
                double toll = Tolls[index] > 0 ? Math.Min(Tolls[index], step.Gap * symbols.Of[0]) : 0;
                int seated = CountAbove(symbols, toll / step.Gap);
                least += (step.Gap * symbols.Tail[seated]) + (toll * seated);
                tolls += toll;
            }

            worth[index] = step.Taking is null ? tolls : Math.Max(WorthOf(step.Taking), WorthOf(step.Passing));
            (tollsFrom[index], leastFrom[index]) = (tolls, least);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WorthOf(int[] steps)
    {
        double sum = 0;
        foreach (int step in steps)
        {
            sum += worth[step];
        }

        return sum;
    }

    /// <summary>No tree that goes on from a draft costs less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Bound(Draft draft)
    {
        int[] waiting = draft.Waiting;
        double held = tollsFrom[draft.Step] * draft.Seated;
        for (int step = draft.Step; step <= draft.LastWaiting; step++)
        {
            held += worth[step] * waiting[step];
        }

        return draft.Cost + (leastFrom[draft.Step] - held);
    }
}
