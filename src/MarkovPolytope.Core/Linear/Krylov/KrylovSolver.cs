using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// BiCGSTAB (van der Vorst, 1992), for chains that mix slowly and would fill in under elimination. The preconditioner is a
/// <see cref="Cycle"/>: over the chain alone, or over a whole hierarchy, which costs more but is not slowed by distance or by rare moves.
/// </summary>
internal sealed class KrylovSolver(bool isMultilevel) : IterativeSolver(hopedPassesPerDigit: isMultilevel ? 25 : 12)
{
    private const double VectorPasses = 0.5;

    private readonly Cycle cycle = new();
    private (LeakyChain Chain, bool IsTransposed)? prepared;
    private int[] zeros = [];
    private double[][] vectors =
    [
        [],
    ];

    protected override double SetupPasses(LeakyChain chain, Unknowns unknowns) =>
        prepared == (chain, unknowns == Unknowns.Visits) ? 0
        : isMultilevel ? 30
        : 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double? Iterate(LeakyChain chain, Unknowns unknowns, double[] values, Progress progress)
    {
        double scale = Vectors.Largest(values);
        if (!progress.GoesOn(scale == 0 ? 0 : 1, 0))
        {
            return progress.IsDone ? 0 : null;
        }

        Prepare(chain, unknowns == Unknowns.Visits);
        var (shadow, residual, direction, swept) = (vectors[0], vectors[1], vectors[2], vectors[3]);
        var (image, second, solution) = (vectors[4], vectors[5], vectors[6]);
        Array.ForEach([direction, image, solution], Array.Clear);
        Vectors.Combine(residual, solution, 1 / scale, values);
        var (rho, alpha, omega, level, passes) = (0.0, 0.0, 0.0, 0.0, cycle.Passes + 1 + VectorPasses);
        while (true)
        {
            chain.Limits.ThrowIfStopped();
            double next = Vectors.Dot(shadow, residual),
                beta = next / rho * (alpha / omega);
            Vectors.Combine(direction, direction, -omega, image);
            Vectors.Combine(direction, residual, double.IsFinite(beta) ? beta : 0, direction);
            double rise = Precondition(direction, image);
            (rho, alpha) = (next, next / Vectors.Dot(shadow, image));
            if (!Advance(alpha, rise, image))
            {
                break;
            }

            rise = Precondition(residual, second);
            omega = Vectors.Dot(second, residual) / Vectors.Dot(second, second);
            if (!Advance(omega, rise, second))
            {
                break;
            }
        }

        if (!progress.IsDone)
        {
            return null;
        }

        Array.Clear(values);
        Vectors.Combine(values, values, scale, solution);
        Vectors.Shift(values, unknowns == Unknowns.Totals ? scale * level : 0);
        return unknowns == Unknowns.RelativeTotals ? scale * level : 0;

        double Precondition(double[] from, double[] to)
        {
            double rise = cycle.Solve(from, swept);
            cycle.Matrix.Apply(swept, rise, chain, to);
            return rise;
        }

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
            zeros = new int[chain.Count];
            vectors = [Vectors.Scattered(chain.Count), .. Enumerable.Range(0, 6).Select(_ => new double[chain.Count])];
        }

        if (prepared != (chain, isTransposed))
        {
            prepared = null;
            cycle.Prepare(
                isMultilevel && Hierarchy.Of(chain) is { Levels.Count: > 0 } all ? all : Hierarchy.Flat(chain, zeros),
                isTransposed
            );
            prepared = (chain, isTransposed);
        }
    }
}
