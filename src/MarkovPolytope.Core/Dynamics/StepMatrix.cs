using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// The chances of one step under a policy. Where a run can end on a transition, state k has a twin at k + n, in which
/// such runs stay. In continuous time the steps come at the uniform <see cref="Rate"/> (Jensen's uniformization).
/// </summary>
internal sealed class StepMatrix
{
    // Smaller numbers soon become subnormal, which are many times slower to multiply.
    private const double LeastChance = 1e-305;

    private readonly Behaviour behaviour;
    private readonly int[] starts;
    private readonly List<(int Target, double Chance)> entries = [];

    public StepMatrix(Behaviour behaviour)
    {
        this.behaviour = behaviour;
        Size = behaviour.StateCount * (behaviour.Arrivals is null ? 1 : 2);
        starts = new int[Size + 1];
        if (behaviour.ExitRates is { } rates)
        {
            Rate = Enumerable
                .Range(0, behaviour.StateCount)
                .SelectMany(behaviour.RowsEverTaken)
                .Select(row => rates[row])
                .DefaultIfEmpty(1)
                .Max();
        }

        Fill(0);
    }

    public int Size { get; }

    public int EntryCount => entries.Count;

    /// <summary>The mean number of steps in a unit of time.</summary>
    public double Rate { get; } = 1;

    /// <summary>Makes this the matrix of a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(long step)
    {
        var (rows, rates, count) = (behaviour.Rows, behaviour.ExitRates, behaviour.StateCount);
        (int, double) room = default;
        entries.Clear();
        for (int state = 0; state < Size; state++)
        {
            var actions = state < count ? behaviour.ActionsAt(state, step, ref room) : [];
            double idle = actions.IsEmpty ? 1 : 0;
            foreach (var (row, weight) in actions)
            {
                double share = rates is null ? weight : weight * (rates[row] / Rate);
                idle += weight - share;
                for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
                {
                    int twin = behaviour.Arrivals?.Contains(entry) == true ? count : 0;
                    entries.Add((rows.Targets[entry] + twin, share * rows.Probabilities[entry]));
                }
            }

            if (idle > 0)
            {
                entries.Add((state, idle));
            }

            starts[state + 1] = entries.Count;
        }
    }

    /// <summary>Sets <paramref name="next"/> to the distribution one step after <paramref name="now"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Push(double[] now, double[] next)
    {
        Array.Clear(next);
        ReadOnlySpan<(int Target, double Chance)> all = CollectionsMarshal.AsSpan(entries);
        for (int state = 0; state < now.Length; state++)
        {
            if (now[state] is > LeastChance and double mass)
            {
                foreach (var (target, chance) in all[starts[state]..starts[state + 1]])
                {
                    next[target] += mass * chance;
                }
            }
        }
    }
}
