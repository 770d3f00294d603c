using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Solves a leaky chain's equations where elimination would fill in: BiCGSTAB (van der Vorst, 1992). It can fail, and then
/// says so in <see cref="HasFailed"/>. The preconditioner is the solution without rare moves, if that is given. Otherwise
/// it is a Gauss–Seidel sweep each way, after the solution among the chain's <see cref="Blocks"/> if it has any.
/// </summary>
internal sealed class KrylovSolver(
    StateRows chain,
    StrongParts parts,
    double[] leaks,
    ILeakyChain<double>? thinned,
    SearchLimits limits
) : ILeakyChain<double>
{
    private const int MostSteps = 3_000;
    private const int MostStepsWithoutGain = 150;
    private const int MostRestarts = 4;

    // The residual that one run aims for, as a share of the first. Rounding makes a longer run drift.
    private const double ReductionPerRun = 1e-8;

    private readonly SplitMatrix matrix = new(chain, parts, leaks);

    private readonly BlockCorrection? correction =
        thinned is null && Blocks.Of(chain, limits) is { } blocks ? new(blocks, leaks) : null;

    private delegate void Operator(double[] from, double[] to);

    /// <summary>Whether some solve has fallen short of its accuracy.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>Told of the largest residual after each few steps.</summary>
    public Action<double>? Report { get; set; }

    public void TotalCosts(double[] values) =>
        SolveFully(values, matrix.Apply, ForCosts(matrix.Apply, blocks => blocks.TotalCosts));

    public void CountVisits(double[] values) =>
        SolveFully(
            values,
            matrix.ApplyTransposed,
            thinned is null ? matrix.SweepTransposed : InOrder(thinned.CountVisits)
        );

    /// <summary>
    /// Replaces costs c by the totals of c − g, for the constant g that it returns, which keeps the totals small.
    /// That takes away the one direction in which a chain that hardly leaks is nearly singular.
    /// </summary>
    public double Balance(double[] values, double reduction)
    {
        double[] totals = new double[values.Length];
        HasFailed |= !Run(
            matrix.Ordered(values),
            totals,
            reduction,
            ApplyWithMean,
            ForCosts(ApplyWithMean, blocks => costs => blocks.Balance(costs, matrix.MeanRate))
        );
        matrix.Unorder(totals, values);
        return matrix.MeanRate * Vectors.Mean(totals);

        void ApplyWithMean(double[] from, double[] to)
        {
            matrix.Apply(from, to);
            Vectors.Shift(to, matrix.MeanRate * Vectors.Mean(from));
        }
    }

    private Operator ForCosts(Operator apply, Func<BlockCorrection, Action<double[]>> amongBlocks)
    {
        if (correction is null)
        {
            return thinned is null ? matrix.Sweep : InOrder(thinned.TotalCosts);
        }

        var (solveAmongBlocks, coarse, rest) = (
            InOrder(amongBlocks(correction)),
            new double[chain.Count],
            new double[chain.Count]
        );
        return (from, to) =>
        {
            solveAmongBlocks(from, coarse);
            apply(coarse, rest);
            Vectors.Combine(rest, from, -1, rest);
            matrix.Sweep(rest, to);
            Vectors.Combine(to, to, 1, coarse);
        };
    }

    /// <summary>A solve on values by type, as an operator on values in the matrix's order.</summary>
    private Operator InOrder(Action<double[]> solve)
    {
        var byType = new double[chain.Count];
        return (from, to) =>
        {
            matrix.Unorder(from, byType);
            solve(byType);
            matrix.Ordered(byType, to);
        };
    }

    private void SolveFully(double[] values, Operator apply, Operator sweep)
    {
        double[] given = matrix.Ordered(values),
            solution = new double[values.Length],
            residual = [.. given];
        for (int run = 0; !HasFailed; run++)
        {
            double error = Vectors.Largest(residual),
                rounding = 16 * Tolerances.Rounding * (Vectors.Largest(solution) + Vectors.Largest(given));
            if (error <= rounding)
            {
                break;
            }

            double reduction = Math.Max(ReductionPerRun, rounding / error / 16);
            HasFailed = run == MostRestarts || !Run(residual, solution, reduction, apply, sweep);
            apply(solution, residual);
            Vectors.Combine(residual, given, -1, residual);
        }

        matrix.Unorder(solution, values);
    }

    /// <summary>Adds to the solution the best correction found for a residual, which it spoils.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Run(double[] residual, double[] solution, double reduction, Operator apply, Operator sweep)
    {
        int count = residual.Length;
        double scale = Vectors.Largest(residual);
        if (scale == 0)
        {
            return true;
        }

        double[] shadow = Vectors.Scattered(count),
            direction = new double[count],
            swept = new double[count],
            image = new double[count],
            second = new double[count],
            current = new double[count],
            best = new double[count];
        Vectors.Combine(residual, best, 1 / scale, residual);
        double rho = 0,
            omega = 0,
            alpha = 0,
            least = 1;
        for (int step = 0, lastGain = 0; least > reduction && step < MostSteps; step++)
        {
            limits.ThrowIfStopped();
            double next = Vectors.Dot(shadow, residual),
                beta = step == 0 ? 0 : next / rho * (alpha / omega);
            Vectors.Combine(direction, direction, -omega, image);
            Vectors.Combine(direction, residual, double.IsFinite(beta) ? beta : 0, direction);
            sweep(direction, swept);
            apply(swept, image);
            (rho, alpha) = (next, next / Vectors.Dot(shadow, image));
            Vectors.Combine(current, current, alpha, swept);
            Vectors.Combine(residual, residual, -alpha, image);

            sweep(residual, swept);
            apply(swept, second);
            omega = Vectors.Dot(second, residual) / Math.Max(Vectors.Dot(second, second), double.Epsilon);
            Vectors.Combine(current, current, omega, swept);
            Vectors.Combine(residual, residual, -omega, second);

            double error = Vectors.Largest(residual);
            if (error < least)
            {
                (least, lastGain) = (error, step);
                current.CopyTo(best, 0);
                Report?.Invoke(error * scale);
            }
            else if (!double.IsFinite(error) || step - lastGain > MostStepsWithoutGain + (lastGain / 2))
            {
                break;
            }
        }

        Vectors.Combine(solution, solution, scale, best);
        return least <= reduction;
    }
}
