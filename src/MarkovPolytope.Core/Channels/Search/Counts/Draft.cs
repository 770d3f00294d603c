using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Channels.Search.Counts;

/// <summary>A tree that is decided up to some step of its schedule.</summary>
internal sealed class Draft(Schedule schedule, RankedProbabilities symbols, AifvSource source)
{
    // So many nodes are as good as any number.
    private const int Plenty = 1 << 29;

    /// <summary>The next step. It is a choice, unless the schedule has ended.</summary>
    public int Step { get; private set; }

    /// <summary>The nodes at each step from <see cref="Step"/> to <see cref="LastWaiting"/>. The rest is stale.</summary>
    public int[] Waiting { get; } = new int[schedule.Steps.Length + 1];

    public int LastWaiting { get; private set; }

    /// <summary>The seats so far, which may be more than the symbols.</summary>
    public int Seated { get; private set; }

    /// <summary>The first time, and what the gaps so far have cost.</summary>
    public double Cost { get; private set; }

    /// <summary>For exact queries, what the gaps have cost in whole units.</summary>
    public BigInteger ExactCost { get; private set; }

    public bool IsFinished => Seated >= symbols.Count;

    public int Count => Step <= LastWaiting ? Waiting[Step] : 0;

    public bool HasRoom => Step <= LastWaiting && Waiting.AsSpan(Step..(LastWaiting + 1)).ContainsAnyExcept(0);

    public void Start()
    {
        (Step, LastWaiting, Seated, Cost, ExactCost) = (0, -1, 0, schedule.FirstTime, 0);
        Send(schedule.Root, 1);
        FillSeats();
    }

    /// <summary>Becomes the draft in which a number of another's nodes take the rule of its step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(Draft parent, int taken)
    {
        Debug.Assert(taken >= 0 && taken <= parent.Count);
        (Step, LastWaiting, Seated) = (parent.Step + 1, parent.LastWaiting, parent.Seated);
        (Cost, ExactCost) = (parent.Cost, parent.ExactCost);
        Array.Copy(parent.Waiting, Step, Waiting, Step, LastWaiting - parent.Step);
        Send(schedule.Steps[parent.Step].Taking!, taken);
        Send(schedule.Steps[parent.Step].Passing, parent.Count - taken);
        FillSeats();
    }

    /// <summary>Moves on past the choices at which no node waits.</summary>
    public void SkipIdleChoices()
    {
        while (Step < schedule.Steps.Length && Count == 0 && !IsFinished)
        {
            Step++;
            FillSeats();
        }
    }

    /// <summary>All that the rest of the tree depends on.</summary>
    public int[] Signature()
    {
        ReadOnlySpan<int> waiting = Waiting.AsSpan(Step..(LastWaiting + 1)).TrimEnd(0);
        return [Step, Seated, .. waiting];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int[] steps, int count)
    {
        foreach (int step in steps)
        {
            while (LastWaiting < step)
            {
                Waiting[++LastWaiting] = 0;
            }

            Waiting[step] = Math.Min(Waiting[step] + count, step == schedule.Steps.Length ? 1 : Plenty);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSeats()
    {
        for (Step[] steps = schedule.Steps; Step < steps.Length && steps[Step].Taking is null; Step++)
        {
            Seated = Math.Min(Seated + Count, Plenty);
            if (!IsFinished)
            {
                Cost += steps[Step].Gap * symbols.Tail[Seated];
                if (schedule.ExactGaps is { } gaps)
                {
                    ExactCost += gaps[Step] * (source.WeightsBefore[^1] - source.WeightsBefore[Seated]);
                }
            }
        }
    }
}
