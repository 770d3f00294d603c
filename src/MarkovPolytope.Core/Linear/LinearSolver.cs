using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// One way to solve a leaky chain's equations in doubles. It serves one chain after another, and forecasts its work from
/// what it met in the last one. Work is counted in passes over the chain, so that no choice depends on a clock.
/// </summary>
internal abstract class LinearSolver
{
    /// <summary>Whether every entry of a solution is right to its last digits, whatever accuracy was asked for.</summary>
    public abstract bool IsDirect { get; }

    /// <summary>The passes that the last call to <see cref="TrySolve"/> took.</summary>
    public double Spent { get; protected set; }

    /// <summary>The passes that a solve is expected to take; infinite if the solver cannot do it.</summary>
    public abstract double Forecast(LeakyChain chain, Unknowns unknowns, double digits);

    /// <summary>Returns to the hopeful forecast that the solver began with.</summary>
    public abstract void Forget();

    /// <summary>Replaces the right-hand side by the solution, or else leaves it and raises the forecast above the budget.</summary>
    /// <param name="chain">The equations.</param>
    /// <param name="unknowns">What to solve for.</param>
    /// <param name="values">The right-hand side.</param>
    /// <param name="digits">By how many decimal digits the largest residual must fall.</param>
    /// <param name="budget">The most passes to spend.</param>
    /// <returns>The level of relative totals, or else 0; null if the budget did not suffice.</returns>
    public abstract double? TrySolve(
        LeakyChain chain,
        Unknowns unknowns,
        double[] values,
        double digits,
        double budget
    );
}

/// <summary>A solver that factors a chain once, and can then solve any of its equations.</summary>
internal abstract class DirectSolver : LinearSolver
{
    private (LeakyChain Chain, ILeakyChain<double> Factors)? factored;
    private double[] scratch = [];

    public sealed override bool IsDirect => true;

    /// <summary>The passes that the last factoring took, or would have taken.</summary>
    protected double FactoringPasses { get; set; }

    /// <summary>The same for one solve with the factors.</summary>
    protected double SolvingPasses { get; set; }

    public sealed override double Forecast(LeakyChain chain, Unknowns unknowns, double digits) =>
        (factored?.Chain == chain ? 0 : FactoringPasses)
        + (SolvingPasses * (unknowns == Unknowns.RelativeTotals ? 2 : 1));

    public sealed override double? TrySolve(
        LeakyChain chain,
        Unknowns unknowns,
        double[] values,
        double digits,
        double budget
    )
    {
        Spent = 0;
        if (factored?.Chain != chain)
        {
            factored = null;
            if (TryFactor(chain, budget) is not { } made)
            {
                FactoringPasses = Math.Max(FactoringPasses, 1.5 * budget);
                return null;
            }

            factored = (chain, made);
        }

        Spent += Forecast(chain, unknowns, digits);
        return Solve(factored.Value.Factors, chain.Leaks, unknowns, values);
    }

    /// <summary>Null if that would take more than the budget. It sets the passes, also those spent.</summary>
    protected abstract ILeakyChain<double>? TryFactor(LeakyChain chain, double budget);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Solve(ILeakyChain<double> factors, double[] leaks, Unknowns unknowns, double[] values)
    {
        double level = 0;
        if (unknowns == Unknowns.RelativeTotals)
        {
            scratch = scratch.Length == values.Length ? scratch : new double[values.Length];
            values.CopyTo(scratch, 0);
            factors.TotalCosts(scratch);
            level = Vectors.Range(scratch).Least;
            Vectors.Combine(values, values, -level, leaks);
        }

        (unknowns == Unknowns.Visits ? factors.CountVisits : (Action<double[]>)factors.TotalCosts)(values);
        return level;
    }
}

/// <summary>A solver whose work grows with the digits that it must gain.</summary>
internal abstract class IterativeSolver(double hopedPassesPerDigit) : LinearSolver
{
    /// <summary>Rounding makes a longer run drift, so more digits take a second run on the residual.</summary>
    public const double MostDigits = 12;

    private const double MostPassesPerDigit = 3_000;

    private double? passesPerDigit;

    public sealed override bool IsDirect => false;

    public override double Forecast(LeakyChain chain, Unknowns unknowns, double digits) =>
        passesPerDigit > MostPassesPerDigit
            ? double.PositiveInfinity
            : SetupPasses(chain, unknowns) + (digits * (passesPerDigit ?? hopedPassesPerDigit));

    public sealed override void Forget() => passesPerDigit = null;

    public sealed override double? TrySolve(
        LeakyChain chain,
        Unknowns unknowns,
        double[] values,
        double digits,
        double budget
    )
    {
        double setup = Spent = SetupPasses(chain, unknowns);
        double now = Math.Min(digits, MostDigits);
        var progress = new Progress(now, now * Math.Min((budget - setup) / digits, MostPassesPerDigit));
        double? level = Iterate(chain, unknowns, values, progress);
        Spent += progress.Passes;
        passesPerDigit =
            level is null ? Math.Max(1.5 * budget / digits, Math.Min(progress.PassesPerDigit, 8 * budget / digits))
            : progress.Passes > 0 ? progress.PassesPerDigit
            : passesPerDigit;
        return level;
    }

    protected virtual double SetupPasses(LeakyChain chain, Unknowns unknowns) => 0;

    /// <summary>As <see cref="TrySolve"/>, for as long as the progress allows.</summary>
    protected abstract double? Iterate(LeakyChain chain, Unknowns unknowns, double[] values, Progress progress);

    /// <summary>Follows the residual of one run.</summary>
    protected sealed class Progress(double digits, double budget)
    {
        private double first = double.NaN;
        private double gained;

        public double Passes { get; private set; }

        public double PassesPerDigit => Passes / Math.Clamp(gained, 1e-9, digits + 1);

        public bool IsDone => gained >= digits;

        /// <summary>Notes the largest residual after some more passes. False if the run is over, one way or the other.</summary>
        public bool GoesOn(double residual, double passes)
        {
            (first, Passes) = (double.IsNaN(first) ? residual : first, Passes + passes);
            gained = residual == 0 ? digits : Math.Max(gained, Math.Log10(first / residual));
            return !IsDone && double.IsFinite(residual) && Passes < budget;
        }

        /// <summary>Whether a run that goes on at its mean pace will end within the budget.</summary>
        public bool IsOnCourse => digits * PassesPerDigit <= budget;
    }
}
