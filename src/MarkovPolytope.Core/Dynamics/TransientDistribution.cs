using MathNet.Numerics.LinearAlgebra;

namespace MarkovPolytope.Chains;

/// <summary>
/// A distribution that moves forward in steps or in time. It only adds and multiplies chances, so a tiny one keeps its
/// relative accuracy. A small chain crosses a long stretch by squaring its matrix.
/// </summary>
internal sealed class TransientDistribution
{
    private const int MostDenseStates = 2_000;

    // The weights of one stretch of time are held in memory, and their number grows with the root of this.
    private const double MostStepsAtOnce = 1e6;

    private readonly Behaviour behaviour;
    private readonly StepMatrix matrix;
    private readonly CancellationToken cancellation;
    private double[] now;
    private double[] spare;
    private long step;

    public TransientDistribution(Behaviour behaviour, double[] start, CancellationToken cancellation)
    {
        (this.behaviour, this.cancellation, matrix) = (behaviour, cancellation, new StepMatrix(behaviour));
        (now, spare) = (new double[matrix.Size], new double[matrix.Size]);
        start.CopyTo(now, 0);
    }

    /// <summary>The expected visits to each state in the first thousand steps, or in as many as are quick to take.</summary>
    /// <remarks>A run that has ended goes on visiting its last state.</remarks>
    public static double[] EarlyVisits(Behaviour behaviour, CancellationToken cancellation)
    {
        const int MostWork = 100_000_000;
        double[] visits = new double[behaviour.StateCount];
        visits[behaviour.Start] = 1;
        var distribution = new TransientDistribution(behaviour, visits, cancellation);
        int count = Math.Min(behaviour.Horizon ?? 1_000, MostWork / distribution.matrix.EntryCount);
        for (int taken = 0; taken < count; taken++)
        {
            distribution.TakeSteps(1);
            for (int place = 0; place < distribution.now.Length; place++)
            {
                visits[place % visits.Length] += distribution.now[place];
            }
        }

        return visits;
    }

    /// <summary>The chance of each state. Dividing by their sum takes out the drift of rows that miss 1 by a rounding.</summary>
    public double[] Chances()
    {
        var (chances, sum) = (new double[behaviour.StateCount], now.Sum());
        for (int place = 0; place < now.Length; place++)
        {
            chances[place % chances.Length] += now[place];
        }

        return Array.ConvertAll(chances, chance => Math.Min(1, chance / sum));
    }

    public void TakeSteps(long count)
    {
        if (!behaviour.DependsOnStep && IsSquaringQuicker(count))
        {
            TakePower(Dense(Step), count);
            return;
        }

        for (long last = step + count; step < last; step++)
        {
            if (behaviour.DependsOnStep)
            {
                matrix.Fill(step);
            }

            Step();
        }
    }

    public void Pass(double time)
    {
        double mean = time * matrix.Rate;
        if (!double.IsFinite(mean))
        {
            throw DynamicsErrors.InvalidMoment.With($"The time {time} is too long for these rates.");
        }

        if (IsSquaringQuicker(mean))
        {
            int halvings = Math.ILogB(mean) + 1;
            var (first, weights) = PoissonWeights(Math.ScaleB(mean, -halvings));
            Matrix<double> power = Dense(() => MixSteps(first, weights));
            for (; halvings > 0; halvings--)
            {
                power = Squared(power);
            }

            TakePower(power, 1);
            return;
        }

        double stretches = Math.Ceiling(mean / MostStepsAtOnce);
        for (double done = 0; done < stretches; done++)
        {
            var (first, weights) = PoissonWeights(mean / stretches);
            MixSteps(first, weights);
        }
    }

    /// <summary>The chances of first, first + 1, … steps, outward from the mode until they vanish (Fox and Glynn).</summary>
    private static (int First, double[] Weights) PoissonWeights(double mean)
    {
        const double Least = 1e-300;
        int first = (int)mean;
        List<double> weights = [1];
        for (; first > 0 && weights[^1] > Least; first--)
        {
            weights.Add(weights[^1] * first / mean);
        }

        weights.Reverse();
        while (weights[^1] > Least)
        {
            weights.Add(weights[^1] * mean / (first + weights.Count));
        }

        double sum = weights.Sum();
        return (first, [.. weights.Select(weight => weight / sum)]);
    }

    private bool IsSquaringQuicker(double steps) =>
        matrix.Size <= MostDenseStates
        && steps > 1_000
        && Math.Pow(matrix.Size, 3) * Math.Log2(steps) < steps * matrix.EntryCount;

    private void Step()
    {
        cancellation.ThrowIfCancellationRequested();
        matrix.Push(now, spare);
        (now, spare) = (spare, now);
    }

    private void MixSteps(int first, double[] weights)
    {
        double[] mixed = new double[now.Length];
        for (int taken = 0; taken < first + weights.Length; taken++, Step())
        {
            for (int place = taken < first ? now.Length : 0; place < now.Length; place++)
            {
                mixed[place] += weights[taken - first] * now[place];
            }
        }

        now = mixed;
    }

    /// <summary>The matrix whose row k is where a move takes state k.</summary>
    private Matrix<double> Dense(Action move)
    {
        double[] kept = now;
        Matrix<double> dense = Matrix<double>.Build.Dense(matrix.Size, matrix.Size);
        for (int place = 0; place < matrix.Size; place++)
        {
            (now = new double[matrix.Size])[place] = 1;
            move();
            dense.SetRow(place, now);
        }

        now = kept;
        return dense;
    }

    private void TakePower(Matrix<double> power, long exponent)
    {
        for (; exponent > 0; exponent >>= 1)
        {
            now = (exponent & 1) == 1 ? (Vector<double>.Build.Dense(now) * power).ToArray() : now;
            power = exponent > 1 ? Squared(power) : power;
        }
    }

    // Squaring doubles the amount by which a row misses 1.
    private Matrix<double> Squared(Matrix<double> power)
    {
        cancellation.ThrowIfCancellationRequested();
        return (power * power).NormalizeRows(1);
    }
}
