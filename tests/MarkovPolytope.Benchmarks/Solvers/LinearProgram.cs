using Google.OrTools.LinearSolver;
using MarkovPolytope.Chains;

namespace MarkovPolytope.Benchmarks.Solvers;

/// <summary>The usual linear program of an average-cost problem: a long-run share for each state, balanced at each type.</summary>
internal static class LinearProgram
{
    /// <summary>The time to solve it, without the time to build it.</summary>
    public static double Seconds(ListedProblem problem, double expectedCost)
    {
        using Solver solver = Solver.CreateSolver("GLOP");
        Constraint total = solver.MakeConstraint(1, 1);
        Constraint[] balances = [.. problem.Tables.Select(_ => solver.MakeConstraint(0, 0))];
        foreach (MarkovState state in problem.Tables.SelectMany(table => table))
        {
            Variable share = solver.MakeNumVar(0, double.PositiveInfinity, "");
            solver.Objective().SetCoefficient(share, state.Cost);
            total.SetCoefficient(share, 1);
            balances[state.Type].SetCoefficient(share, -1);
            foreach (var (target, probability) in state.Targets.Zip(state.Probabilities))
            {
                balances[target].SetCoefficient(share, probability - (target == state.Type ? 1 : 0));
            }
        }

        double seconds = Measure.Once(() => solver.Solve());
        Measure.Require(
            Math.Abs(solver.Objective().Value() - expectedCost) <= 1e-6 * (1 + Math.Abs(expectedCost)),
            $"GLOP's cost for {problem}"
        );
        return seconds;
    }
}
