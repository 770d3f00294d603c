using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>For two types. g₀ never falls as x₁ grows and g₁ never rises, so the sign of g₀ − g₁ says on which side the top is.</summary>
internal static class BinarySearch
{
    public static void Run(Bracket<double> bracket)
    {
        MarkovProblem problem = bracket.Run.Problem;
        if (problem.TypeCount != 2)
        {
            throw SolverErrors.MethodNotApplicable.With(
                $"BinarySearch needs exactly 2 types, and this problem has {problem.TypeCount}. Use Auto."
            );
        }

        double low = problem.Domain?.Lower[1] ?? double.NegativeInfinity,
            high = problem.Domain?.Upper[1] ?? double.PositiveInfinity;
        for (double x = bracket.Run.FirstX?[1] ?? Between(low, high); ; )
        {
            MarkovState lowest = LowestStateOver(bracket, [0, x]);
            if (bracket.ShouldStop)
            {
                return;
            }

            if (IsLevel(lowest))
            {
                break;
            }

            (low, high) = lowest.Type == 0 ? (x, high) : (low, x);
            if ((x = Between(low, high)) <= low || x >= high)
            {
                break;
            }
        }

        Prune.OfferChains(bracket, 0);
        bracket.RecordStep(bracket.X, bracket.Chain.States);
    }

    private static MarkovState LowestStateOver(Bracket<double> bracket, double[] x)
    {
        OracleAnswer<double>[] answers = bracket.Ask(new OracleQuery<double>(x));
        MarkovState lowest = answers.MinBy(answer => answer.Height).State!;
        bracket.RecordStep(x, bracket.Offer(answers).States, Hyperplane.Of(lowest, 2));
        return lowest;
    }

    /// <summary>A state that never leaves its type has a level hyperplane, and no point is higher.</summary>
    private static bool IsLevel(MarkovState state) => state.Targets is [int only] && only == state.Type;

    /// <summary>The midpoint; while a side is open, a point twice as far out.</summary>
    private static double Between(double low, double high) =>
        (double.IsFinite(low), double.IsFinite(high)) switch
        {
            (true, true) => (low + high) / 2,
            (true, false) => low + Math.Abs(low) + 1,
            (false, true) => high - Math.Abs(high) - 1,
            _ => 0,
        };
}
