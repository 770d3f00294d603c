using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>
/// Solves a chain's equations roughly, and linearly in the right-hand side, as a preconditioner must: a sweep forward, the
/// same on the next level for what that leaves, and a sweep backward (a multigrid V-cycle).
/// </summary>
internal sealed class Cycle : IPreconditioner
{
    private readonly List<(SplitMatrix Matrix, double[] Sums, double[] Solution)> work = [];
    private readonly BandSolver direct = new();
    private List<Level> levels = [];
    private LeakyChain coarsest = null!;
    private bool isTransposed;

    public (double Setup, double PerDigit) Hopes => (40, 25);

    public double Passes => 1 + (2.5 * levels.Sum(level => level.Chain.Size) / levels[0].Chain.Size);

    public void Prepare(LeakyChain chain, bool isTransposed)
    {
        ((levels, coarsest), this.isTransposed) = (Hierarchy.Of(chain), isTransposed);
        for (int depth = 0; depth < levels.Count; depth++)
        {
            int groups = depth + 1 < levels.Count ? levels[depth + 1].Chain.Count : coarsest.Count;
            if (depth == work.Count)
            {
                work.Add((new SplitMatrix(), [], []));
            }

            work[depth] = (work[depth].Matrix, new double[groups], new double[groups]);
            work[depth].Matrix.Fill(levels[depth].Chain, isTransposed);
        }
    }

    public void Transform(double[] b) { }

    public double Apply(double[] from, double[] x, double[] image)
    {
        double level = Solve(from, x, 0);
        work[0].Matrix.Apply(x, level, levels[0].Chain, image);
        return level;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Solve(double[] b, double[] x, int depth)
    {
        if (depth == levels.Count)
        {
            return SolveCoarsest(b, x);
        }

        var ((chain, groupOf, weights), (matrix, sums, solution)) = (levels[depth], work[depth]);
        matrix.SweepForward(b, x);
        Array.Clear(sums);
        matrix.Restrict(x, groupOf, isTransposed ? null : weights, sums);
        double level = Solve(sums, solution, depth + 1);
        for (int state = 0; state < x.Length; state++)
        {
            x[state] += isTransposed ? weights[state] * solution[groupOf[state]] : solution[groupOf[state]];
        }

        matrix.SweepBackward(b, level, chain.Leaks, x);
        return level;
    }

    private double SolveCoarsest(double[] b, double[] x)
    {
        void Solve(Unknowns unknowns) => direct.TrySolve(coarsest, unknowns, x, 0, double.PositiveInfinity);
        b.CopyTo(x, 0);
        Solve(isTransposed ? Unknowns.Visits : Unknowns.Totals);
        if (isTransposed)
        {
            return 0;
        }

        // The least total, which direct solvers take for the level, would not be linear.
        double level = Vectors.Dot(x, coarsest.Leaks) / (x.Length * Vectors.Mean(coarsest.Leaks));
        Vectors.Combine(x, b, -level, coarsest.Leaks);
        Solve(Unknowns.Totals);
        return level;
    }
}
