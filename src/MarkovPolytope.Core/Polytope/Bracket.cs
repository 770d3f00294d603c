using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The best chain and the highest point so far. Whatever a method does, h(x) ≤ optimum ≤ cost(chain).</summary>
internal sealed class Bracket<T>(PolytopeRun run)
    where T : struct, IComparable<T>
{
    private ChainAnalysis<T>? chain;
    private T[]? x;

    public PolytopeRun Run => run;

    public ChainAnalysis<T> Chain => chain ?? throw new InvalidOperationException("No chain has been offered.");

    public T[] X => x ?? throw new InvalidOperationException("No point has been asked about.");

    /// <summary>h(<see cref="X"/>), or less if the oracle's search was cut short.</summary>
    public T LowerBound { get; private set; }

    public double Gap => Math.Max(0, Scalar.ToDouble(Chain.Cost - LowerBound));

    /// <summary>The least long-run cost of any part of any chain offered.</summary>
    public double CheapestPart { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether the best chain is dearer, from some start, than a part of a chain that splits.</summary>
    public bool HasUnreachedPart =>
        !Chain.IsEven
        || Scalar.ToDouble(Chain.Cost) - CheapestPart > Tolerances.Optimality * (Chain.Scale + Math.Abs(CheapestPart));

    public bool HasBothBounds => chain is not null && x is not null;

    /// <summary>Whether a chain was shown to be the best from every start, with costs that differ.</summary>
    public bool IsSplitProved { get; private set; }

    /// <summary>Whether the bounds meet: exactly, or in floating point to within rounding.</summary>
    public bool IsClosed =>
        HasBothBounds
        && Chain.HasOneCost
        && (Scalar.IsExact<T>() ? !(LowerBound < Chain.Cost) : Gap <= Tolerances.Optimality * Chain.Scale);

    public bool IsWithinTolerance =>
        IsClosed || (HasBothBounds && Chain.HasOneCost && run.Tolerance > 0 && Gap <= run.Tolerance);

    public bool ShouldStop => IsWithinTolerance || (HasBothBounds && Chain.HasOneCost && run.IsOutOfResources);

    /// <summary>What is known if the search ends now.</summary>
    public PolytopeFinding ToFinding()
    {
        // Iteration that began at a split chain, or beyond the range of doubles, may not have asked for a bound.
        if (x is null)
        {
            Ask(new OracleQuery<T>(Array.ConvertAll(run.StartingPoint, Scalar.From<T>)));
        }

        // A split chain answers nothing, so no limit ends a method there.
        SolveOutcome outcome =
            !Chain.HasOneCost ? run.Obstacle
            : IsClosed ? SolveOutcome.Proved
            : IsWithinTolerance ? SolveOutcome.WithinTolerance
            : run.Shortfall;
        return new(
            Chain.Rounded(),
            Array.ConvertAll(X, Scalar.ToDouble),
            Scalar.ToDouble(LowerBound),
            outcome,
            Chain.Cost as Fraction?
        );
    }

    /// <summary>
    /// Takes Howard's proof for a chain that splits: no state leads to cheaper parts, and of those that lead to equal
    /// ones none is lower than its type's gain. Then no chain costs less from any start.
    /// </summary>
    /// <param name="split">The chain.</param>
    /// <param name="lowest">The answers at its x and gains, none of which replaced a state.</param>
    public void ProveSplit(ChainAnalysis<T> split, OracleAnswer<T>[] lowest)
    {
        T shortfall = Scalar.Max(default, lowest.Select((answer, type) => split.Gains[type] - answer.LowerBound).Max());
        double size = split.Scale + split.Gains.Max(gain => Math.Abs(Scalar.ToDouble(gain)));
        IsSplitProved = !run.WasCutShort && Scalar.AreClose(shortfall, default, Tolerances.Optimality * size);
        if (!run.WasCutShort && split.Start is not null && (x is null || !(split.Cost - shortfall < LowerBound)))
        {
            (chain, x, LowerBound) = (split, split.X, split.Cost - shortfall);
        }
    }

    /// <summary>Asks the oracle, and keeps the point if it is the highest so far.</summary>
    public OracleAnswer<T>[] Ask(OracleQuery<T> query)
    {
        OracleAnswer<T>[] answers = run.Ask(query);
        if (query is { Allowed: null, Gains: null })
        {
            T height = answers.Min(answer => answer.LowerBound);
            if (x is null || !(height < LowerBound))
            {
                (x, LowerBound) = (query.X, height);
            }
        }

        return answers;
    }

    /// <summary>Evaluates a chain, and keeps it unless it costs more than the best so far.</summary>
    public ChainAnalysis<T> Offer(IReadOnlyList<MarkovState> states)
    {
        ChainAnalysis<T> offered = run.Analyse<T>(states);
        CheapestPart = Math.Min(CheapestPart, Scalar.ToDouble(offered.Gains.Min()));
        if (
            chain is null
            || offered.Cost < chain.Cost
            || (
                Scalar.AreClose(offered.Cost, chain.Cost, 8 * Tolerances.Tie * offered.Scale)
                && (offered.IsEven || !chain.IsEven)
            )
        )
        {
            chain = offered;
        }

        return offered;
    }

    public ChainAnalysis<T> Offer(OracleAnswer<T>[] answers) =>
        Offer(Array.ConvertAll(answers, answer => answer.State!));

    public void RecordStep(
        T[] at,
        IReadOnlyList<MarkovState> states,
        Hyperplane? cut = null,
        SearchEllipsoid? ellipsoid = null
    ) =>
        run.Log.RecordStep(
            at,
            x is null ? double.NegativeInfinity : run.Scale * Scalar.ToDouble(LowerBound),
            run.Scale * Scalar.ToDouble(Chain.Cost),
            () => new(run.Given(states), cut, ellipsoid)
        );
}
