using System.Numerics;

namespace MarkovPolytope.Chains;

/// <summary>
/// A chain or a policy as it runs from a start: where it is likely to be, and where one run goes. Rows are computed as
/// they are read.
/// </summary>
public sealed class MarkovProcess
{
    private readonly Behaviour behaviour;
    private readonly double[] start;

    private MarkovProcess(Behaviour behaviour, double[]? start = null)
    {
        (this.behaviour, this.start) = (behaviour, start ?? new double[behaviour.StateCount]);
        this.start[behaviour.Start] += start is null ? 1 : 0;
    }

    /// <summary>Whether the chain has rates, so that it is asked about times and not about steps.</summary>
    public bool IsContinuous => behaviour.ExitRates is not null;

    internal Behaviour Behaviour => behaviour;

    /// <summary>The process of a chain without choices. It starts in its file's initial state, or else in the first.</summary>
    public static MarkovProcess Of(ListedProblem chain)
    {
        ArgumentNullException.ThrowIfNull(chain);
        return new(Behaviour.Of(chain));
    }

    /// <summary>The process of a solution's or a measured chain's policy, from the start that its answer is for.</summary>
    public static MarkovProcess Of(MarkovChain chain)
    {
        ArgumentNullException.ThrowIfNull(chain);
        return new(Behaviour.Of(chain));
    }

    /// <summary>The same process from the state with this index.</summary>
    public MarkovProcess From(int state) =>
        (uint)state < (uint)behaviour.StateCount
            ? new(behaviour with { Start = state })
            : throw ChainErrors.UnknownType.With($"The states are 0 to {behaviour.StateCount - 1}, not {state}.");

    /// <summary>The same process from a start that is drawn with these weights, one for each state.</summary>
    public MarkovProcess From(IReadOnlyList<double> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        double sum = weights.Sum();
        return
            weights.Count == behaviour.StateCount
            && weights.All(weight => weight >= 0)
            && sum is > 0 and < double.PositiveInfinity
            ? new(behaviour, [.. weights.Select(weight => weight / sum)])
            : throw DynamicsErrors.InvalidStartWeights.With(
                $"A start needs a finite weight of at least 0 for each of the {behaviour.StateCount} states, and one above 0."
            );
    }

    /// <summary>The chance of every state after each of these numbers of steps, in ascending order.</summary>
    public IEnumerable<DistributionRow> DistributionAfter(
        IEnumerable<long> steps,
        CancellationToken cancellation = default
    )
    {
        RequireTime(isContinuous: false);
        long[] moments = [.. steps.Distinct().Order()];
        if (moments is [< 0, ..] || moments.LastOrDefault() > behaviour.Horizon)
        {
            throw moments[0] < 0
                ? DynamicsErrors.InvalidMoment.With($"A step must be at least 0, not {moments[0]}.")
                : DynamicsErrors.InvalidMoment.With(
                    $"The policy is for a horizon of {behaviour.Horizon} steps, and does not reach step {moments[^1]}."
                );
        }

        return RowsAt(
            moments,
            (chances, gap) => chances.TakeSteps(gap),
            (step, state, chance) => new DistributionRow(step, state, chance),
            cancellation
        );
    }

    /// <summary>In continuous time, the chance of every state at each of these times, in ascending order.</summary>
    public IEnumerable<TimedDistributionRow> DistributionAt(
        IEnumerable<double> times,
        CancellationToken cancellation = default
    )
    {
        RequireTime(isContinuous: true);
        double[] moments = [.. times.Select(time => CheckedTime(time, double.MaxValue)).Distinct().Order()];
        return RowsAt(
            moments,
            (chances, gap) => chances.Pass(gap),
            (time, state, chance) => new TimedDistributionRow(time, state, chance),
            cancellation
        );
    }

    /// <summary>A simulated run. It ends only at the policy's goal or horizon, so take as many rows as are wanted.</summary>
    /// <param name="seed">The same seed gives the same run.</param>
    public IEnumerable<PathRow> Simulate(int seed)
    {
        RequireTime(isContinuous: false);
        return Walk.Run(behaviour, start, seed).Select(RowOf);
    }

    /// <summary>A simulated run in continuous time. It also ends in a state that is never left.</summary>
    /// <param name="seed">The same seed gives the same run.</param>
    /// <param name="endTime">When the run ends, and cuts its last stay short. It may be infinite.</param>
    public IEnumerable<TimedPathRow> Simulate(int seed, double endTime)
    {
        RequireTime(isContinuous: true);
        CheckedTime(endTime, double.PositiveInfinity);
        return Stays();

        IEnumerable<TimedPathRow> Stays()
        {
            double time = 0;
            foreach (Visit visit in Walk.Run(behaviour, start, seed))
            {
                bool isLast = time + visit.Duration >= endTime || IsAbsorbing(visit);
                double duration = isLast && visit.Row >= 0 ? endTime - time : visit.Duration;
                yield return new(RowOf(visit with { Duration = duration }), time, duration);
                if (isLast)
                {
                    yield break;
                }

                time += duration;
            }
        }
    }

    private static double CheckedTime(double time, double most) =>
        time >= 0 && time <= most
            ? time + 0.0
            : throw DynamicsErrors.InvalidMoment.With($"A time must be a number of at least 0, not {time}.");

    private void RequireTime(bool isContinuous)
    {
        if (IsContinuous != isContinuous)
        {
            throw IsContinuous
                ? DynamicsErrors.InvalidMoment.With(
                    $"This chain has rates, so its time is continuous. Give -Time, not -Step."
                )
                : DynamicsErrors.InvalidMoment.With(
                    $"This chain has no rates, so it moves in steps. Give -Step, not -Time."
                );
        }
    }

    private IEnumerable<TRow> RowsAt<T, TRow>(
        T[] moments,
        Action<TransientDistribution, T> advance,
        Func<T, string, double, TRow> rowOf,
        CancellationToken cancellation
    )
        where T : struct, INumber<T>
    {
        var distribution = new TransientDistribution(behaviour, start, cancellation);
        T reached = T.Zero;
        foreach (T moment in moments)
        {
            advance(distribution, moment - reached);
            reached = moment;
            foreach (var (name, chance) in behaviour.Problem.TypeNames.Zip(distribution.Chances()))
            {
                yield return rowOf(moment, name, chance);
            }
        }
    }

    private bool IsAbsorbing(Visit visit) =>
        behaviour
            .RowsEverTaken(visit.State)
            .All(row =>
                behaviour.Rows.TargetsOf(row) is [int only]
                && only == visit.State
                && behaviour.Arrivals?.Contains(behaviour.Rows.Starts[row]) != true
            );

    private PathRow RowOf(Visit visit)
    {
        var (step, state, row, duration) = visit;
        double rate = row < 0 ? 0 : behaviour.Rows.Costs[row];
        string? action = row < 0 ? null : behaviour.Rows.NameOf(state, row);
        return new(step, behaviour.Problem.TypeNames[state], action, rate == 0 ? 0 : rate * duration);
    }
}
