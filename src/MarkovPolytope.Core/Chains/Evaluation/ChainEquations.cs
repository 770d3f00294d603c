namespace MarkovPolytope.Chains;

/// <summary>
/// Chooses how to solve the equations of one chain after another: by elimination where that is cheap, by the Krylov
/// solver where it would fill in, and by elimination at any price that memory allows once the Krylov solver has failed.
/// </summary>
internal sealed class ChainEquations(SearchLimits limits)
{
    // Multiplications. Elimination does some twenty in the time that a sweep takes over one transition.
    private const double CheapWork = 3e8;
    private const double CheapWorkPerTransition = 1e4;
    private const double MostWork = 1e12;

    private StateReduction<double>? reduction;
    private EliminationPlan? plan;
    private ChainEquations? thinned;
    private bool isPlanned;
    private StrongParts? parts;
    private Stage stage;

    private enum Stage
    {
        CheapElimination,
        Krylov,
        AnyElimination,
        KrylovAlone,
    }

    public SearchLimits Limits { get; set; } = limits;

    /// <summary>One row for each type.</summary>
    public StateRows Chain
    {
        get;
        set =>
            (field, parts, isPlanned) = ReferenceEquals(field, value)
                ? (field, parts, isPlanned)
                : (value, null, false);
    } = null!;

    public StrongParts Parts => parts ??= new StrongParts(Chain, Limits);

    /// <summary>The plan of elimination; null where the Krylov solver is to be used.</summary>
    public EliminationPlan? Plan
    {
        get
        {
            if (!isPlanned && stage is Stage.CheapElimination or Stage.AnyElimination)
            {
                var graph = new Neighbours(Chain, Parts, Limits);
                double cheap = CheapWork + (CheapWorkPerTransition * Chain.EntryCount);
                plan =
                    plan?.TryAdopt(graph) == true
                        ? plan
                        : EliminationPlan.For(graph, stage == Stage.AnyElimination ? MostWork : cheap, Limits);
                isPlanned = plan is not null;
                stage += isPlanned ? 0 : 1;
            }

            return plan;
        }
    }

    /// <summary>Roughly what it costs to solve the chain's equations, in transitions that a sweep could look at meanwhile.</summary>
    public double Effort =>
        (Plan is { } planned ? (planned.Work / 16) + (16.0 * planned.Entries) : 100.0 * Chain.EntryCount)
        + (5.0 * Chain.EntryCount)
        + (100.0 * Parts.SharingTypes);

    /// <summary>Turns from the Krylov solver to elimination. False if that is out of reach.</summary>
    public bool InsistOnElimination()
    {
        stage = Plan is null && stage == Stage.Krylov ? Stage.AnyElimination : stage;
        return Plan is not null;
    }

    /// <summary>The result is good until the next call. In any numbers but doubles it needs a <see cref="Plan"/>.</summary>
    public ILeakyChain<T> Leaking<T>(T[] leaks)
        where T : struct, IComparable<T> =>
        leaks is not double[] rates ? new StateReduction<T>().Reduce(this, leaks)
        : Plan is null ? (ILeakyChain<T>)(object)new KrylovSolver(Chain, Parts, rates, WithoutRareMoves(rates), Limits)
        : (ILeakyChain<T>)(object)(reduction ??= new()).Reduce(this, rates);

    /// <summary>The elimination of the chain with its rare moves taken for leaks; null if that too would fill in.</summary>
    private ILeakyChain<double>? WithoutRareMoves(double[] leaks)
    {
        if (thinned?.stage > Stage.CheapElimination || RareMoves.AsLeaks(Chain, leaks) is not var (chain, greater))
        {
            return null;
        }

        thinned ??= new ChainEquations(Limits);
        (thinned.Chain, thinned.Limits) = (chain, Limits);
        return thinned.Plan is null ? null : thinned.Leaking(greater);
    }
}
