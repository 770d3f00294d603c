using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Evaluates every chain. The oracle is asked only to find, among the cheapest, one whose intersection is on the polytope.</summary>
internal static class ExhaustiveSearch
{
    // Chains times types, which is about the work.
    private const int MaxSize = 3_000_000;

    public static void Run(Bracket<double> bracket)
    {
        PolytopeRun run = bracket.Run;
        MarkovState[][] states = ListStates(run.Problem);
        bracket.Ask(new OracleQuery<double>(run.StartingPoint));
        foreach (MarkovState[] chain in CheapestChains(bracket, states).TakeWhile(_ => !run.IsOutOfResources))
        {
            // Chains of one cost can differ in the types that they never visit, and only one that is stable is best there too.
            if ((IsStable(bracket, chain) || !run.WantsEveryType) && bracket.ShouldStop)
            {
                break;
            }
        }

        bracket.RecordStep(bracket.X, bracket.Chain.States);
    }

    /// <summary>Evaluates every chain, and returns those that tie for the least cost.</summary>
    private static List<MarkovState[]> CheapestChains(Bracket<double> bracket, MarkovState[][] states)
    {
        var cheapest = new List<MarkovState[]>();
        foreach (MarkovState[] candidate in Chains(states))
        {
            if (bracket.HasBothBounds && bracket.Chain.HasOneCost && bracket.Run.IsOutOfResources)
            {
                break;
            }

            double before = bracket.HasBothBounds ? bracket.Chain.Cost : double.PositiveInfinity;
            ChainAnalysis<double> chain = bracket.Offer(candidate);
            double rounding = Tolerances.Optimality * chain.Scale;
            if (chain.Cost < before - rounding)
            {
                cheapest.Clear();
                bracket.RecordStep(chain.X, candidate);
            }

            if (chain.IsEven && chain.Cost <= before + rounding)
            {
                cheapest.Add(candidate);
            }
        }

        return cheapest;
    }

    /// <summary>Whether no state is lower than the chain's own at its intersection.</summary>
    private static bool IsStable(Bracket<double> bracket, MarkovState[] chain)
    {
        double[] x = bracket.Offer(chain).X;
        var query = new OracleQuery<double>(bracket.Run.Problem.Domain?.Clamp(x) ?? x) { Incumbents = chain };
        return Array.TrueForAll(x, double.IsFinite)
            && bracket.Ask(query).Select(answer => answer.State).SequenceEqual(chain);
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
