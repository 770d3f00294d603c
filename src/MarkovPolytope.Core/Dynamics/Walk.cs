using MathNet.Numerics.Random;

namespace MarkovPolytope.Chains;

/// <summary>One visit of a simulated run.</summary>
/// <param name="Step">The number of steps before it.</param>
/// <param name="State">Where the run is.</param>
/// <param name="Row">The action that it takes there, or −1 if it has ended.</param>
/// <param name="Duration">How long it stays: 1 in discrete time.</param>
internal readonly record struct Visit(long Step, int State, int Row, double Duration);

/// <summary>Simulates a policy.</summary>
internal sealed class Walk(Behaviour behaviour, int seed)
{
    // The runs of neighbouring seeds must be unrelated, which those of System.Random are not.
    private readonly Xoshiro256StarStar random = new(seed, threadSafe: false);

    /// <summary>The visits of one run, which goes on for ever unless the policy ends it.</summary>
    public static IEnumerable<Visit> Run(Behaviour behaviour, double[] start, int seed)
    {
        var walk = new Walk(behaviour, seed);
        int state = walk.Draw(start);
        bool hasArrived = false;
        for (long step = 0; step < (behaviour.Horizon ?? long.MaxValue); step++)
        {
            int row = hasArrived ? -1 : walk.DrawAction(state, step);
            if (row < 0)
            {
                yield return new(step, state, row, 0);
                yield break;
            }

            yield return new(step, state, row, behaviour.ExitRates is { } rates ? walk.DrawWait(rates[row]) : 1);
            int entry = behaviour.Rows.Starts[row] + walk.Draw(behaviour.Rows.ProbabilitiesOf(row));
            (state, hasArrived) = (behaviour.Rows.Targets[entry], behaviour.Arrivals?.Contains(entry) == true);
        }
    }

    private double DrawWait(double rate) => -Math.Log(1 - random.NextDouble()) / rate;

    private int DrawAction(int state, long step)
    {
        (int, double) room = default;
        ReadOnlySpan<(int Row, double Weight)> actions = behaviour.ActionsAt(state, step, ref room);
        if (actions.Length < 2)
        {
            return actions.IsEmpty ? -1 : actions[0].Row;
        }

        // For the same share of the time, a quicker action is taken more often.
        double[] weights = [.. actions.ToArray().Select(part => part.Weight * (behaviour.ExitRates?[part.Row] ?? 1))];
        return actions[Draw(weights)].Row;
    }

    private int Draw(ReadOnlySpan<double> weights)
    {
        double left = 0;
        foreach (double weight in weights)
        {
            left += weight;
        }

        left *= random.NextDouble();
        int last = weights.LastIndexOfAnyExcept(0),
            index = 0;
        while (index < last && (left -= weights[index]) >= 0)
        {
            index++;
        }

        return index;
    }
}
