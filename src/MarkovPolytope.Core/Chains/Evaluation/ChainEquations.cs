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
    private StrongParts? parts;
    private Effort effort;

    private enum Effort
    {
        CheapElimination,
        Krylov,
        AnyElimination,
        KrylovAlone,
    }

    public SearchLimits Limits
    {
        get;
        set => (field, reduction) = (value, null);
    } = limits;

    /// <summary>One row for each type.</summary>
    public StateRows Chain
    {
        get;
        set => (field, plan, parts) = plan?.Fits(value) == true ? (value, plan, parts) : (value, null, null);
    } = null!;

    public StrongParts Parts => parts ??= new StrongParts(Chain);

    /// <summary>The plan of elimination; null where the Krylov solver is to be used.</summary>
    public EliminationPlan? Plan
    {
        get
        {
            if (plan is null && effort is Effort.CheapElimination or Effort.AnyElimination)
            {
                double cheap = CheapWork + (CheapWorkPerTransition * Chain.Targets.Length);
                plan = EliminationPlan.For(Chain, Parts, effort == Effort.AnyElimination ? MostWork : cheap, Limits);
                effort += plan is null ? 1 : 0;
            }

            return plan;
        }
    }

    /// <summary>Turns from the Krylov solver to elimination. False if that is out of reach.</summary>
    public bool InsistOnElimination()
    {
        effort = Plan is null && effort == Effort.Krylov ? Effort.AnyElimination : effort;
        return Plan is not null;
    }

    /// <summary>The result is good until the next call. In any numbers but doubles it needs a <see cref="Plan"/>.</summary>
    public ILeakyChain<T> Leaking<T>(T[] leaks)
        where T : struct, IComparable<T> =>
        leaks is not double[] rates ? new StateReduction<T>(Limits).Reduce(Plan!, Chain.ProbabilitiesAs<T>(), leaks)
        : Plan is null ? (ILeakyChain<T>)(object)new KrylovSolver(Chain, Parts, rates, Limits)
        : (ILeakyChain<T>)(object)(reduction ??= new(Limits)).Reduce(Plan, Chain.Probabilities, rates);
}
