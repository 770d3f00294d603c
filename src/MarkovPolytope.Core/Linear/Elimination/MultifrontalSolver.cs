namespace MarkovPolytope.Chains;

/// <summary>Elimination part by part, in an order that keeps the fill low. It suits grids and trees, in any numbering.</summary>
internal sealed class MultifrontalSolver : DirectSolver
{
    // Multiplications. Elimination does some ten in the time that a pass takes over one transition.
    private const double MostWork = 1e12;
    private const double WorkPerTransition = 10;

    // Finding the parts costs the first of these. The others are paid only for the states in parts of more than one.
    private const double PartingPasses = 12;
    private const double OrderingPasses = 150;
    private const double FactoringPassesAtLeast = 50;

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

    public override void Forget() => (FactoringPasses, SolvingPasses) = (2 * PartingPasses, 5);

    protected override ILeakyChain<double>? TryFactor(LeakyChain chain, double budget)
    {
        double sharing = (double)chain.Parts.SharingTypes / chain.Count;
        (Spent, FactoringPasses) = (
            PartingPasses,
            PartingPasses + (sharing * (OrderingPasses + FactoringPassesAtLeast))
        );
        if (plan is null && FactoringPasses > budget)
        {
            return null;
        }

        var graph = new Neighbours(chain.Moves, chain.Parts, chain.Limits);
        double mostWork = Math.Min(MostWork, Foresight * budget * chain.Size * WorkPerTransition);
        bool isPlanned = plan?.TryAdopt(graph) == true;
        plan = isPlanned ? plan : EliminationPlan.For(graph, mostWork, chain.Limits);
        Spent += isPlanned ? 0 : sharing * OrderingPasses;
        if (plan is null)
        {
            FactoringPasses = mostWork == MostWork ? double.PositiveInfinity : Foresight * budget;
            return null;
        }

        double numeric =
            (sharing * FactoringPassesAtLeast)
            + (((plan.Work / WorkPerTransition) + (8.0 * plan.Entries)) / chain.Size);
        (FactoringPasses, SolvingPasses) = (Spent + numeric, 4 + (2.0 * plan.Entries / chain.Size));
        if (numeric > 2 * budget)
        {
            return null;
        }

        Spent += numeric;
        return reduction.Reduce(chain, plan, chain.Moves.Probabilities, chain.Leaks);
    }
}
