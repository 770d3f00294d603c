using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Makes a certificate for a total whose values are flat in places. An action there has no terms to excuse the noise in x.
/// So x is rounded to steps, which makes equal what only noise set apart, and then lowered until no action is too low.
/// </summary>
internal sealed class LowerVector(ModifiedPolicyIteration iteration, Inflows inflows, SearchLimits limits)
{
    // x keeps this many bits, a few less than two doubles hold.
    private const int KeptBits = 88;
    private const double LeastSize = 1e-270;

    private readonly Bellman<double> bellman = iteration.Bellman;
    private readonly StateRows rows = inflows.Rows;
    private readonly bool[] isWaiting = new bool[inflows.Rows.TypeCount];
    private readonly Queue<int> waiting = new();

    /// <summary>Lowers x, and gives each state the action that lowered it last. False if x has not come to rest.</summary>
    /// <param name="passes">About how many times each state may be looked at.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySettle(double passes)
    {
        MakeRoom();
        for (int state = 0; state < rows.TypeCount; state++)
        {
            Move(state, 0, MidpointRounding.ToEven);
            Revisit(state);
        }

        for (long looks = (long)(passes * rows.TypeCount); looks > 0 && waiting.TryDequeue(out int state); looks--)
        {
            limits.CheckNowAndThen((int)looks);
            isWaiting[state] = false;
            foreach (int row in Lower(state) ? inflows.RowsInto(state) : [])
            {
                Revisit(inflows.TypeOf[row]);
            }
        }

        return waiting.Count == 0;
    }

    /// <summary>
    /// Lowers x so that the chosen actions' heights have room for its rounding to steps. Otherwise a policy that takes t steps
    /// to stop would need t sweeps to settle. Where x is flat it is exact, and gets no room, since a policy might linger there.
    /// </summary>
    private void MakeRoom()
    {
        const int Passes = 3;
        double[] x = bellman.X,
            change = new double[x.Length];
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int state = 0; state < x.Length; state++)
            {
                var (height, tolerance, _) = bellman.Height(state, bellman.Choice[state]);
                var (slope, step) = (tolerance / (2 * bellman.RowRounding), StepAt(state));
                change[state] =
                    height >= 2 * step - tolerance && height <= tolerance
                        ? 0
                        : height - (slope < step / 8 ? 0 : Math.Min(2 * step, slope / 4));
            }

            if (
                iteration.System.TrySolve(Unknowns.Totals, change, IterativeSolver.MostDigits) is null
                || !change
                    .Zip(x)
                    .All(pair => Math.Abs(pair.First) <= Tolerances.Bellman * Math.Abs(pair.Second) + bellman.Floor)
            )
            {
                return;
            }

            iteration.Move(change);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Revisit(int state)
    {
        if (!isWaiting[state])
        {
            isWaiting[state] = true;
            waiting.Enqueue(state);
        }
    }

    /// <summary>False if no action of the state is too low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Lower(int state)
    {
        var (drop, chosen) = (0.0, -1);
        for (int row = rows.FirstRows[state]; row < rows.FirstRows[state + 1]; row++)
        {
            if (bellman.Height(state, row) is { IsTooLow: true } height)
            {
                double leaving = bellman.Form.WeightOf(row);
                for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
                {
                    leaving += rows.Targets[entry] == state ? 0 : bellman.Form.Factor * rows.Probabilities[entry];
                }

                (drop, chosen) = height.Value >= drop * leaving ? (drop, chosen) : (height.Value / leaving, row);
            }
        }

        if (chosen >= 0)
        {
            bellman.Choice[state] = chosen;
            Move(state, Math.Min(drop, -StepAt(state)), MidpointRounding.ToNegativeInfinity);
        }

        return chosen >= 0;
    }

    private double StepAt(int state) =>
        Math.ScaleB(1, Math.ILogB(Math.Max(LeastSize, Math.Abs(bellman.X[state]))) - KeptBits);

    private void Move(int state, double amount, MidpointRounding rounding)
    {
        double step = StepAt(state);
        DoubleDouble value = new DoubleDouble(bellman.X[state], bellman.Low![state]) + amount;
        double high = Math.Round(value.High / step) * step;
        double low = Math.Round((value.High - high + value.Low) / step, rounding) * step;
        (bellman.X[state], bellman.Low[state]) = DoubleDouble.Sum(high, low);
    }
}
