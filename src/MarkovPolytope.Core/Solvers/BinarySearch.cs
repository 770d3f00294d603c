using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>For two types. g₀ never falls as x₁ grows and g₁ never rises, so the sign of g₀ − g₁ says on which side the top is.</summary>
internal static class BinarySearch
{
    public static void Run(Certificate<double> certificate)
    {
        MarkovProblem problem = certificate.Run.Problem;
        if (problem.TypeCount != 2)
        {
            throw SolverErrors.MethodNotApplicable.With(
                $"BinarySearch needs exactly 2 types, and this problem has {problem.TypeCount}. Use Auto."
            );
        }

        double low = problem.Domain?.Lower[1] ?? double.NegativeInfinity,
            high = problem.Domain?.Upper[1] ?? double.PositiveInfinity;
        for (double x = Between(low, high); low < x && x < high; x = Between(low, high))
        {
            MarkovState lowest = LowestStateOver(certificate, [0, x]);
            if (certificate.ShouldStop)
            {
                return;
            }

            if (IsLevel(lowest))
            {
                break;
            }

            (low, high) = lowest.Type == 0 ? (x, high) : (low, x);
        }

        Prune.OfferChains(certificate, 0);
        certificate.RecordStep(certificate.X);
    }

    private static MarkovState LowestStateOver(Certificate<double> certificate, double[] x)
    {
        OracleAnswer<double>[] answers = certificate.Ask(new OracleQuery<double>(x));
        certificate.Offer(answers);
        certificate.RecordStep(x);
        return answers.MinBy(answer => answer.Height).State!;
    }

    /// <summary>A state that never leaves its type has a level hyperplane, and no point is higher.</summary>
    private static bool IsLevel(MarkovState state) => state.Targets is [int only] && only == state.Type;

    /// <summary>The midpoint; while a side is open, a point twice as far out.</summary>
    private static double Between(double low, double high) =>
        (double.IsFinite(low), double.IsFinite(high)) switch
        {
            (true, true) => (low + high) / 2,
            (true, false) => (2 * low) + 1,
            (false, true) => (2 * high) - 1,
            _ => 0,
        };
}
