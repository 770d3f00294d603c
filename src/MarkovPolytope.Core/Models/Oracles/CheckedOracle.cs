namespace MarkovPolytope.Chains;

/// <summary>
/// Stands between the solvers and a user's oracle. It does what the public query leaves out, which is to keep the
/// incumbent on a tie and to rank by gains, and it reports the oracle's failures and contradictions.
/// </summary>
internal sealed class CheckedOracle(OracleProblem problem, SearchLimits limits)
    : IStateOracle<double>,
        IStateOracle<Fraction>
{
    // How far the gains outweigh the heights when both are folded into one point. Fractions lose nothing to more.
    private const double GainWeight = 1e7;
    private const double ExactGainWeight = 1e40;

    private readonly OracleAudit<double> audit = new(problem);
    private readonly OracleAudit<Fraction> exactAudit = new(problem);

    public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Ask(problem.Oracle, audit, query);

    public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query) =>
        Ask((IStateOracle<Fraction>)problem.Oracle, exactAudit, query);

    public IEnumerable<MarkovState>? StatesOf(int type)
    {
        var query = new OracleQuery<double>(new double[problem.TypeCount]) { TypeNames = problem.TypeNames };
        return Guarded(query.X, () => problem.Oracle.ListStates(query, type)) is { } answers ? Read(answers) : null;

        IEnumerable<MarkovState> Read(IEnumerable<OracleAnswer<double>> answers)
        {
            using IEnumerator<OracleAnswer<double>> reader = Guarded(query.X, answers.GetEnumerator);
            int count = 0;
            for (; Guarded(query.X, reader.MoveNext); count++)
            {
                yield return reader.Current.State is { } state && state.Type == type
                    ? state
                    : throw OracleFault.InvalidState(
                        $"Its list for {problem.Describe(type)} has an entry that is no state of that type."
                    );
            }

            if (count == 0)
            {
                throw ChainErrors.TypeWithoutStates.With($"The oracle listed no states of {problem.Describe(type)}.");
            }
        }
    }

    private OracleAnswer<T>[] Ask<T>(IStateOracle<T> oracle, OracleAudit<T> record, OracleQuery<T> query)
        where T : struct, IComparable<T>
    {
        T[] x = query.Gains is null ? query.X : Tilted(query.X, query.Gains, record.LargestCost);

        // The oracle gets a copy of x, which it may spoil.
        var plain = new OracleQuery<T>([.. x])
        {
            Allowed = query.Allowed,
            Slack = query.Slack,
            Limits = limits,
            TypeNames = problem.TypeNames,
        };
        OracleAnswer<T>[] answers = record.Check(x, query, Guarded(x, () => oracle.FindLowest(plain)));
        return Array.ConvertAll(answers, answer =>
        {
            OracleAnswer<T> kept = query.AnswerWith(answer.State);
            double doubt = Scalar.ToDouble(answer.Height - answer.LowerBound);
            return answer.LowerBound < answer.Height
                ? new OracleAnswer<T>(
                    kept.State,
                    kept.Height,
                    Scalar.Min(kept.Height, answer.LowerBound),
                    doubt > query.Slack && !query.IsRough
                )
                : kept;
        });
    }

    /// <summary>The oracle knows nothing of gains, so it is asked at a point where they dominate.</summary>
    private static T[] Tilted<T>(T[] x, T[] gains, double largestCost)
        where T : struct, IComparable<T>
    {
        double size = 1 + x.Max(value => Math.Abs(Scalar.ToDouble(value))) + largestCost;
        T reach = Scalar.From<T>(size * (Scalar.IsExact<T>() ? ExactGainWeight : GainWeight)),
            spread = gains.Max() - gains.Min();
        return Scalar.IsZero(spread)
            ? x
            : [.. x.Select((value, type) => value + (reach * ((gains[type] - gains[0]) / spread)))];
    }

    private TResult Guarded<T, TResult>(T[] x, Func<TResult> call)
        where T : struct
    {
        try
        {
            return call();
        }
        catch (Exception error) when (!SpeaksForItself(error))
        {
            // A host's scripting language may have wrapped the error of an invalid state.
            limits.Cancellation.ThrowIfCancellationRequested();
            throw error.InnerException is MarkovPolytopeException inner && SpeaksForItself(inner)
                ? inner
                : ChainErrors.OracleFailed.With(
                    $"The oracle threw {error.GetType().Name} at x = {OracleFault.Show(x)}: {error.Message}",
                    error
                );
        }
    }

    private bool SpeaksForItself(Exception error) =>
        error is MarkovPolytopeException { Kind.Group: ErrorGroup.InvalidResult }
        || problem.IsInterruption?.Invoke(error) == true;
}
