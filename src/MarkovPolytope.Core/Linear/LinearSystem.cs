using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Solves one leaky chain after another, by this rule: the solver with the lowest forecast goes first, and may spend 1.5
/// times the second-lowest forecast. If it fails, its forecast rises above that budget, and the rule is applied again. So the
/// solvers take turns under growing budgets. One that has lost gets a new chance when the others have spent many times its forecast.
/// </summary>
internal sealed class LinearSystem : ILeakyChain<double>
{
    private const double Patience = 12;

    // A full solve counts as this many digits, since only a direct one gives tiny entries all of theirs.
    private const double DigitsOfFullSolve = 60;
    private const int MostCorrections = 6;

    private readonly LinearSolver[] solvers;
    private readonly double[] spentAtLastTurn;
    private double[] rest = [];
    private double spent;

    public LinearSystem()
        : this(
            new SweepSolver(),
            new BandSolver(),
            new KrylovSolver(new IncompleteFactors()),
            new KrylovSolver(new Cycle()),
            new MultifrontalSolver()
        ) { }

    public LinearSystem(params LinearSolver[] solvers) =>
        (this.solvers, spentAtLastTurn) = (solvers, new double[solvers.Length]);

    public LeakyChain Chain { get; set; } = null!;

    /// <summary>Whether the last solution came from a direct solver.</summary>
    public bool WasDirect { get; private set; }

    /// <summary>The work of the last solution, in transitions.</summary>
    public double LastWork { get; private set; }

    public void TotalCosts(double[] values) => SolveFully(Unknowns.Totals, values);

    public void CountVisits(double[] values) => SolveFully(Unknowns.Visits, values);

    /// <summary>Replaces a right-hand side by a solution whose residual is smaller by some digits.</summary>
    /// <param name="unknowns">What to solve for.</param>
    /// <param name="values">The right-hand side.</param>
    /// <param name="digits">How many are wanted. An iterative solver gains at most nine in one call.</param>
    /// <param name="guess">Totals to start from, and their level. A direct solver would only inherit their rounding.</param>
    /// <returns>The level of relative totals, or else 0; null if no solver can do it.</returns>
    public double? TrySolve(Unknowns unknowns, double[] values, double digits, (double[] X, double Level)? guess = null)
    {
        // A failure must raise the forecast whatever its cause, an overflow too, or the same solver would be tried for ever.
        double[] floors = new double[solvers.Length];
        double Forecast(int index) =>
            solvers[index].Forecast(Chain, unknowns, digits) is >= 0 and var own
                ? Math.Max(floors[index], own)
                : double.PositiveInfinity;
        for (int index = 0; index < solvers.Length; index++)
        {
            if (spent - spentAtLastTurn[index] > Patience * (Forecast(index) + Patience))
            {
                solvers[index].Forget();
                spentAtLastTurn[index] = spent;
            }
        }

        while (true)
        {
            Chain.Limits.ThrowIfStopped();
            int[] order = [.. Enumerable.Range(0, solvers.Length).OrderBy(Forecast)];
            if (double.IsPositiveInfinity(Forecast(order[0])))
            {
                return null;
            }

            LinearSolver solver = solvers[order[0]];
            double budget = order.Length > 1 ? 1.5 * Forecast(order[1]) : double.PositiveInfinity;
            double? level =
                guess is var (x, given) && !solver.IsDirect
                    ? TryCorrect(solver, unknowns, values, digits, budget, x, given)
                    : solver.TrySolve(Chain, unknowns, values, digits, budget);
            spentAtLastTurn[order[0]] = spent += solver.Spent;
            if (level is not null)
            {
                (WasDirect, LastWork) = (solver.IsDirect, solver.Spent * Chain.Size);
                return level;
            }

            floors[order[0]] = 1.5 * budget;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindResiduals(double[] costs, double[] x, double level, int from, int to)
    {
        var (residuals, leaks) = (rest, Chain.Leaks);
        var heights = new Heights(Chain.Moves, x);
        for (int state = from; state < to; state++)
        {
            residuals[state] = costs[state] + heights.Change(state, x[state]) - (leaks[state] * (level + x[state]));
        }
    }

    private double? TryCorrect(
        LinearSolver solver,
        Unknowns unknowns,
        double[] costs,
        double digits,
        double budget,
        double[] x,
        double level
    )
    {
        double[] residuals = rest = rest.Length == x.Length ? rest : new double[x.Length];
        Slices.Run(x.Length, Chain.Moves.EntryCount, Chain.Limits, (_, from, to) =>
            FindResiduals(costs, x, level, from, to)
        );
        if (solver.TrySolve(Chain, unknowns, residuals, digits, budget) is not { } rise)
        {
            return null;
        }

        Vectors.Combine(costs, x, 1, residuals);
        return level + rise;
    }

    /// <summary>Corrects an iterative solution until the next correction would be lost in rounding (iterative refinement).</summary>
    private void SolveFully(Unknowns unknowns, double[] values)
    {
        double[] given = [.. values];
        bool isSolved = TrySolve(unknowns, values, DigitsOfFullSolve) is not null;
        double before = isSolved && !WasDirect ? Vectors.Largest(values) : 0;
        for (int corrections = 0; isSolved && before > 0; corrections++)
        {
            double[] change = [.. given];
            Chain.Subtract(unknowns, values, change);
            isSolved = corrections < MostCorrections && TrySolve(unknowns, change, DigitsOfFullSolve) is not null;
            if (!isSolved || WasDirect)
            {
                given.CopyTo(values, 0);
                isSolved = TrySolve(unknowns, values, double.MaxValue) is not null && WasDirect;
                break;
            }

            Vectors.Combine(values, values, 1, change);
            double size = Vectors.Largest(change);
            before = size * (size / before) <= Tolerances.Tie * Vectors.Largest(values) ? 0 : size;
        }

        if (!isSolved)
        {
            throw ChainErrors.ChainOutOfRange.With(
                $"A chain of this problem mixes too slowly for sweeps, and its {Chain.Count:N0} states are too tightly linked to eliminate."
            );
        }
    }
}
