using System.Runtime.CompilerServices;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// Moves x by solving the chosen chain's equations with the same small leak in every type, which is a discount very near 1.
/// Whatever the chain, x then stays below its costs divided by the leak, where doubles can still compare states.
/// </summary>
internal sealed class LeakyEvaluation(Estimate estimate, ChainEquations equations)
{
    // How far the Krylov solver reduces a residual. Later steps correct what it leaves.
    private const double KrylovReduction = 1e-5;

    // A correction that does less than this shows that the leak is too large for the chain, or the digits too few.
    private const double LeastShrinking = 4;

    private readonly double[] leaks = new double[estimate.X.Length];
    private readonly double[] change = new double[estimate.X.Length];
    private readonly double[] scratch = new double[estimate.X.Length];
    private ILeakyChain<double> leaky = null!;

    public double Leak
    {
        get => leaks[0];
        set => Array.Fill(leaks, value);
    }

    /// <summary>The least long-run cost of a part of the chain, as the leak sees it. x is least there, and about 0.</summary>
    public double Gain { get; private set; }

    /// <summary>Solves gain + leak·x_k = the height of type k's chosen state.</summary>
    public void Evaluate()
    {
        Prepare();
        StateRows chain = equations.Chain;
        double[] x = estimate.X;
        Array.Clear(estimate.XLow);

        // Elimination needs no first guess, and one of another size would only bring its rounding along.
        if (leaky is KrylovSolver)
        {
            var heights = new Heights(chain, x);
            for (int type = 0; type < x.Length; type++)
            {
                change[type] = heights.Of(type, x[type]) - (Leak * x[type]);
            }
        }
        else
        {
            Array.Clear(x);
            chain.Costs.CopyTo(change, 0);
        }

        Vectors.Shift(change, -Gain);
        Gain += Balance(change);
        Vectors.Combine(x, x, 1, change);
        double least = Vectors.Range(x).Least;
        Vectors.Shift(x, -least);
        Gain += Leak * least;
    }

    /// <summary>Makes the equations those of the states now chosen.</summary>
    public void Prepare()
    {
        equations.Chain = estimate.Chain();
        leaky = equations.Leaking(leaks);
    }

    /// <summary>
    /// Corrects x, in two doubles, toward the chain's true intersection, which has no leak (iterative refinement).
    /// False if the heights stop evening out before they differ by well under the goal.
    /// </summary>
    public bool Refine(double goal)
    {
        for (double before = double.PositiveInfinity; ; )
        {
            double spread = estimate.FindExcessPrecisely(change, goal);
            if (spread <= goal / 4)
            {
                return true;
            }

            if (!(spread * LeastShrinking < before))
            {
                return false;
            }

            Balance(change);
            estimate.MovePrecisely(change);
            before = spread;
        }
    }

    /// <summary>Replaces costs c by the totals of c − g, for a constant g that keeps them small, and returns g.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Balance(double[] costs)
    {
        costs.CopyTo(scratch, 0);
        if (leaky is KrylovSolver krylov)
        {
            double mean = krylov.Balance(costs, KrylovReduction);
            if (!krylov.HasFailed || !equations.InsistOnElimination())
            {
                return mean;
            }

            leaky = equations.Leaking(leaks);
            scratch.CopyTo(costs, 0);
        }

        leaky.TotalCosts(scratch);
        double gain = Leak * Vectors.Range(scratch).Least;
        Vectors.Shift(costs, -gain);
        leaky.TotalCosts(costs);
        return gain;
    }
}
