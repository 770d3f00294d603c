using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Relative value iteration on one chain: each sweep adds every state's residual to its total, and moves the common level
/// so that the residuals sum to 0. It needs no setup, and is the quickest where a chain soon forgets its start or stops.
/// </summary>
internal sealed class SweepSolver() : IterativeSolver(hopedPassesPerDigit: 3)
{
    private const int SweepsBeforeJudging = 4;

    private readonly (double Least, double Greatest, double Sum)[] slices = new (double, double, double)[Slices.Most];
    private double[] x = [];
    private double[] next = [];

    public override double Forecast(LeakyChain chain, Unknowns unknowns, double digits) =>
        unknowns == Unknowns.Visits ? double.PositiveInfinity : base.Forecast(chain, unknowns, digits);

    protected override double? Iterate(LeakyChain chain, Unknowns unknowns, double[] values, Progress progress)
    {
        if (x.Length != values.Length)
        {
            (x, next) = (new double[values.Length], new double[values.Length]);
        }

        double leaking = Vectors.Mean(chain.Leaks),
            level = Vectors.Mean(values) / leaking;
        Vectors.Combine(x, values, -level, chain.Leaks);
        for (bool goesOn = progress.GoesOn(Vectors.Largest(values), 0); goesOn; (x, next) = (next, x))
        {
            chain.Limits.ThrowIfStopped();
            Array.Clear(slices);
            Slices.Run(x.Length, chain.Moves.EntryCount, chain.Limits, (slice, from, to) =>
                slices[slice] = Sweep(chain, values, level, from, to)
            );
            goesOn =
                progress.GoesOn(slices.Max(slice => Math.Max(-slice.Least, slice.Greatest)), 1)
                && (progress.Passes < SweepsBeforeJudging || progress.IsOnCourse);
            level += slices.Sum(slice => slice.Sum) / x.Length / leaking;
        }

        if (!progress.IsDone || !double.IsFinite(level))
        {
            return null;
        }

        x.CopyTo(values, 0);
        Vectors.Shift(values, unknowns == Unknowns.Totals ? level : 0);
        return unknowns == Unknowns.Totals ? 0 : level;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double, double, double) Sweep(LeakyChain chain, double[] costs, double level, int from, int to)
    {
        var (now, then, leaks, sum) = (x, next, chain.Leaks, 0.0);
        var (least, greatest) = (0.0, 0.0);
        var heights = new Heights(chain.Moves, now);
        for (int state = from; state < to; state++)
        {
            double own = now[state],
                residual = costs[state] + heights.Change(state, own) - (leaks[state] * (level + own));
            (then[state], sum) = (own + residual, sum + residual);
            if (!(residual >= least && residual <= greatest))
            {
                (least, greatest) = (Math.Min(least, residual), Math.Max(greatest, residual));
            }
        }

        return (least, greatest, sum);
    }
}
