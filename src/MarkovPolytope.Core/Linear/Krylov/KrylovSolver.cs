using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>BiCGSTAB (van der Vorst, 1992), for chains that mix slowly and would fill in under elimination.</summary>
internal sealed class KrylovSolver(IPreconditioner preconditioner) : IterativeSolver(preconditioner.Hopes.PerDigit)
{
    private const double VectorPasses = 0.5;

    private (LeakyChain Chain, bool IsTransposed)? prepared;
    private double[][] vectors =
    [
        [],
    ];

    protected override double SetupPasses(LeakyChain chain, Unknowns unknowns) =>
        prepared == (chain, unknowns == Unknowns.Visits) ? 0 : preconditioner.Hopes.Setup;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double? Iterate(LeakyChain chain, Unknowns unknowns, double[] values, Progress progress)
    {
        Prepare(chain, unknowns == Unknowns.Visits);
        var (shadow, residual, direction, swept) = (vectors[0], vectors[1], vectors[2], vectors[3]);
        var (image, second, solution) = (vectors[4], vectors[5], vectors[6]);
        Array.ForEach([direction, image, solution], Array.Clear);
        values.CopyTo(residual, 0);
        preconditioner.Transform(residual);
        double scale = Vectors.Largest(residual);
        Vectors.Combine(residual, solution, 1 / scale, residual);
        var (rho, alpha, omega, level, passes) = (0.0, 0.0, 0.0, 0.0, preconditioner.Passes + VectorPasses);
        for (bool goesOn = progress.GoesOn(scale == 0 ? 0 : 1, 0); goesOn; )
        {
            chain.Limits.ThrowIfStopped();
            double next = Vectors.Dot(shadow, residual),
                beta = next / rho * (alpha / omega);
            Vectors.Combine(direction, direction, -omega, image);
            Vectors.Combine(direction, residual, double.IsFinite(beta) ? beta : 0, direction);
            double rise = preconditioner.Apply(direction, swept, image);
            (rho, alpha) = (next, next / Vectors.Dot(shadow, image));
            if (!Advance(alpha, rise, image))
            {
                break;
            }

            rise = preconditioner.Apply(residual, swept, second);
            omega = Vectors.Dot(second, residual) / Vectors.Dot(second, second);
            goesOn = Advance(omega, rise, second);
        }

        if (!progress.IsDone)
        {
            return null;
        }

        Array.Clear(values);
        Vectors.Combine(values, values, scale, solution);
        Vectors.Shift(values, unknowns == Unknowns.Totals ? scale * level : 0);
        return unknowns == Unknowns.RelativeTotals ? scale * level : 0;

        bool Advance(double step, double rise, double[] effect)
        {
            Vectors.Combine(solution, solution, step, swept);
            Vectors.Combine(residual, residual, -step, effect);
            level += step * rise;
            return progress.GoesOn(Vectors.Largest(residual), passes);
        }
    }

    private void Prepare(LeakyChain chain, bool isTransposed)
    {
        if (vectors[0].Length != chain.Count)
        {
            vectors = [Vectors.Scattered(chain.Count), .. Enumerable.Range(0, 6).Select(_ => new double[chain.Count])];
        }

        if (prepared != (chain, isTransposed))
        {
            prepared = null;
            preconditioner.Prepare(chain, isTransposed);
            prepared = (chain, isTransposed);
        }
    }
}
