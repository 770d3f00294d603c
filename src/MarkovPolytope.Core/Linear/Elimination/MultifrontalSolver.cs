namespace MarkovPolytope.Chains;

/// <summary>Elimination part by part, in an order that keeps the fill low. It suits grids and trees, in any numbering.</summary>
internal sealed class MultifrontalSolver : DirectSolver
{
    // Multiplications. Elimination does some twenty in the time that a pass takes over one transition.
    private const double MostWork = 1e12;
    private const double WorkPerTransition = 20;

    // Finding the order costs about this much, so a chain is not even looked at while other solvers need less.
    private const double OrderingPasses = 60;
    private const double FactoringPassesAtLeast = 25;

    // An order is worth finishing, for its forecast alone, up to this many times the budget.
    private const double Foresight = 8;

    private readonly StateReduction<double> reduction = new();
    private EliminationPlan? plan;

    public MultifrontalSolver() => Forget();

    /// <summary>The factors of a chain in any kind of number.</summary>
    /// <param name="chain">The pattern and the limits.</param>
    /// <param name="plan">Its plan.</param>
    /// <param name="rates">The rate of each of its entries.</param>
    /// <param name="leaks">The leak of each state.</param>
    public static ILeakyChain<T> Factor<T>(LeakyChain chain, EliminationPlan plan, T[] rates, T[] leaks)
        where T : struct, IComparable<T> => new StateReduction<T>().Reduce(chain, plan, rates, leaks);

    /// <summary>A plan for wide or exact numbers, which have no other solver.</summary>
    public static EliminationPlan Plan(LeakyChain chain, double mostWork = MostWork) =>
        EliminationPlan.For(new Neighbours(chain.Moves, chain.Parts, chain.Limits), mostWork, chain.Limits)
        ?? throw ChainErrors.ChainOutOfRange.With(
            $"A chain of this problem needs more digits than doubles have, and its {chain.Count:N0} states are too tightly linked to eliminate."
        );

    public override void Forget() => (FactoringPasses, SolvingPasses) = (OrderingPasses + FactoringPassesAtLeast, 5);

    protected override ILeakyChain<double>? TryFactor(LeakyChain chain, double budget)
    {
        var graph = new Neighbours(chain.Moves, chain.Parts, chain.Limits);
        double mostWork = Math.Min(MostWork, Foresight * budget * chain.Size * WorkPerTransition);
        bool isPlanned = plan?.TryAdopt(graph) == true;
        plan = isPlanned ? plan : EliminationPlan.For(graph, mostWork, chain.Limits);
        Spent = 10 + (isPlanned ? 0 : OrderingPasses * graph.Count / chain.Count);
        if (plan is null)
        {
            FactoringPasses = mostWork == MostWork ? double.PositiveInfinity : Foresight * budget;
            return null;
        }

        double numeric =
            (FactoringPassesAtLeast * graph.Count / chain.Count)
            + (((plan.Work / WorkPerTransition) + (8.0 * plan.Entries)) / chain.Size);
        (FactoringPasses, SolvingPasses) = (Spent + numeric, 4 + (2.0 * plan.Entries / chain.Size));
        if (numeric > budget)
        {
            return null;
        }

        Spent += numeric;
        return reduction.Reduce(chain, plan, chain.Moves.Probabilities, chain.Leaks);
    }
}
