using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Evaluates every chain. The oracle is asked only to find, among the cheapest, one whose intersection is on the polytope.</summary>
internal static class ExhaustiveSearch
{
    // Chains times types, which is about the work.
    private const int MaxSize = 3_000_000;

    public static void Run(Certificate<double> certificate)
    {
        SolveRun run = certificate.Run;
        MarkovState[][] states = ListStates(run.Problem);
        certificate.Ask(new OracleQuery<double>(run.Problem.StartingPoint));
        var cheapest = new List<MarkovState[]>();
        foreach (
            MarkovState[] candidate in Chains(states)
                .TakeWhile(_ => !(certificate.HasBothBounds && certificate.Chain.IsEven && run.IsOutOfResources))
        )
        {
            double before = certificate.HasBothBounds ? certificate.Chain.Cost : double.PositiveInfinity;
            ChainAnalysis<double> chain = certificate.Offer(candidate);
            double rounding = Tolerances.Optimality * chain.Scale;
            if (chain.Cost < before - rounding)
            {
                cheapest.Clear();
                certificate.RecordStep(chain.X);
            }

            if (chain.IsEven && chain.Cost <= before + rounding)
            {
                cheapest.Add(candidate);
            }
        }

        foreach (MarkovState[] candidate in cheapest.TakeWhile(_ => !certificate.ShouldStop))
        {
            double[] x = certificate.Offer(candidate).X;
            certificate.Ask(new OracleQuery<double>(run.Problem.Domain?.Clamp(x) ?? x) { Incumbents = candidate });
        }

        certificate.RecordStep(certificate.X);
    }

    private static MarkovState[][] ListStates(MarkovProblem problem)
    {
        var states = new MarkovState[problem.TypeCount][];
        int most = MaxSize / problem.TypeCount,
            room = most;
        for (int type = 0; type < states.Length; type++)
        {
            IEnumerable<MarkovState> all = problem.EnumerateStates(type)
                ?? throw SolverErrors.MethodNotApplicable.With(
                    $"Exhaustive needs to list every state, and this problem's are too many or come from an oracle. Use Auto."
                );
            states[type] = [.. all.Take(room + 1)];
            room /= states[type].Length;
            if (room == 0)
            {
                throw SolverErrors.ProblemTooLarge.With(
                    $"Exhaustive tries at most {most:N0} chains of {problem.TypeCount} types, and this problem has more. Use Auto."
                );
            }
        }

        return states;
    }

    private static IEnumerable<MarkovState[]> Chains(MarkovState[][] states)
    {
        var choice = new int[states.Length];
        int type;
        do
        {
            yield return [.. choice.Select((index, k) => states[k][index])];
            for (type = 0; type < states.Length && ++choice[type] == states[type].Length; type++)
            {
                choice[type] = 0;
            }
        } while (type < states.Length);
    }
}
