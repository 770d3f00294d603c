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
        foreach (MarkovState[] chain in CheapestChains(certificate, states).TakeWhile(_ => !certificate.ShouldStop))
        {
            CheckAtIntersection(certificate, chain);
        }

        certificate.RecordStep(certificate.X);
    }

    /// <summary>Evaluates every chain, and returns those that tie for the least cost.</summary>
    private static List<MarkovState[]> CheapestChains(Certificate<double> certificate, MarkovState[][] states)
    {
        var cheapest = new List<MarkovState[]>();
        foreach (MarkovState[] candidate in Chains(states))
        {
            if (certificate.HasBothBounds && certificate.Chain.HasOneCost && certificate.Run.IsOutOfResources)
            {
                break;
            }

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

        return cheapest;
    }

    private static void CheckAtIntersection(Certificate<double> certificate, MarkovState[] chain)
    {
        double[] x = certificate.Offer(chain).X;
        if (Array.TrueForAll(x, double.IsFinite))
        {
            certificate.Ask(
                new OracleQuery<double>(certificate.Run.Problem.Domain?.Clamp(x) ?? x) { Incumbents = chain }
            );
        }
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
                    $"Exhaustive needs to list every state, and this problem's oracle does not list them. Use Auto."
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
