using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>The best chain and the highest point so far. Whatever a method does, h(x) ≤ optimum ≤ cost(chain).</summary>
internal sealed class Certificate<T>(SolveRun run)
    where T : struct, IComparable<T>
{
    private ChainAnalysis<T>? chain;
    private T[]? x;

    public SolveRun Run => run;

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

    /// <summary>Whether the bounds meet: exactly, or as doubles to within rounding.</summary>
    public bool IsClosed =>
        HasBothBounds
        && Chain.IsEven
        && (Scalar.IsExact<T>() ? !(LowerBound < Chain.Cost) : Gap <= Tolerances.Optimality * Chain.Scale);

    public bool IsWithinTolerance =>
        IsClosed || (HasBothBounds && Chain.IsEven && run.Options.Tolerance > 0 && Gap <= run.Options.Tolerance);

    /// <summary>The outcome of a solve that ends now.</summary>
    public SolveOutcome Outcome =>
        IsClosed ? SolveOutcome.Proved
        : IsWithinTolerance ? SolveOutcome.WithinTolerance
        : run.Shortfall;

    public bool ShouldStop => IsWithinTolerance || (HasBothBounds && Chain.IsEven && run.IsOutOfResources);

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
    public ChainAnalysis<T> Offer(MarkovState[] states)
    {
        ChainAnalysis<T> offered = ChainAnalyser.Analyse<T>(states, run.Limits.Cancellation);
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

    public void RecordStep(T[] at) =>
        run.RecordStep(
            Array.ConvertAll(at, Scalar.ToDouble),
            x is null ? double.NegativeInfinity : Scalar.ToDouble(LowerBound),
            Scalar.ToDouble(Chain.Cost)
        );
}
