namespace MarkovPolytope.Chains;

/// <summary>
/// Compares a user's oracle with itself. Each answer claims that no state is below some height over its x, so a state
/// from any other answer that is lower there shows the claim to be false.
/// </summary>
internal sealed class OracleAudit<T>(MarkovProblem problem)
    where T : struct, IComparable<T>
{
    // The oracle's own floating point may be this much less careful than ours.
    private const double Sloppiness = 1e-9;

    private const int RoundsKept = 4;

    private readonly Queue<Round> recent = new();

    // A certificate rests on this round.
    private Round? highest;

    public double LargestCost { get; private set; }

    /// <param name="x">The point that the oracle was given.</param>
    /// <param name="query">The solver's query.</param>
    /// <param name="given">What the oracle returned.</param>
    /// <returns>The answers, with their heights worked out afresh.</returns>
    public OracleAnswer<T>[] Check(T[] x, OracleQuery<T> query, OracleAnswer<T>[]? given)
    {
        if (given?.Length != x.Length)
        {
            throw ChainErrors.InvalidOracleState.With(
                $"The oracle must return one answer for each of the {x.Length} types, but returned {given?.Length ?? 0}."
            );
        }

        var round = new Round(
            x,
            query.Allowed,
            [.. given.Select((answer, type) => Read(answer, type, x, query.Allowed))]
        );
        Round[] earlier = highest is null || recent.Contains(highest) ? [.. recent] : [.. recent, highest];
        for (int type = 0; type < x.Length; type++)
        {
            Refute(round, type, round.Answers[type].State, "");
            Refute(round, type, query.Incumbents?[type], "earlier ");
            foreach (Round old in earlier)
            {
                Refute(round, type, old.Answers[type].State, "earlier ");
                Refute(old, type, round.Answers[type].State, "later ");
            }
        }

        Remember(round, boundsOptimum: query is { Allowed: null, Gains: null });
        return round.Answers;
    }

    private OracleAnswer<T> Read(OracleAnswer<T> answer, int type, T[] x, bool[]? allowed)
    {
        if (answer.State is not { } state)
        {
            return allowed is null ? throw Fault(ChainErrors.InvalidOracleState, type, x, $"no state") : default;
        }

        if (state.TypeCount != x.Length)
        {
            throw Fault(
                ChainErrors.InvalidOracleState,
                type,
                x,
                $"a state of a problem with {state.TypeCount} types. Make each answer with the query"
            );
        }

        if (state.Type != type)
        {
            throw Fault(
                ChainErrors.InvalidOracleState,
                type,
                x,
                $"a state of another type. The answers must be in the order of the types"
            );
        }

        if (answer.LowerBound is double bound && !double.IsFinite(bound))
        {
            throw Fault(
                ChainErrors.InvalidOracleBound,
                type,
                x,
                $"the lower bound {bound}. It must be a finite number"
            );
        }

        // The answer may have been made for another query, so its height is not trusted.
        T height = state.HeightAt(x);
        LargestCost = Math.Max(LargestCost, Math.Abs(state.Cost));
        return new(state, height, answer.LowerBound.CompareTo(answer.Height) == 0 ? height : answer.LowerBound);
    }

    /// <summary>Throws if the witness is lower than the round said that any state of its type is.</summary>
    private void Refute(Round round, int type, MarkovState? witness, string when)
    {
        if (witness?.StaysWithin(round.Allowed) != true)
        {
            return;
        }

        OracleAnswer<T> claim = round.Answers[type];
        if (claim.State is null)
        {
            throw Fault(
                ChainErrors.InvalidOracleState,
                type,
                round.X,
                $"no state, but its {when}state {VisibleText.Quote(witness.Name)} is allowed"
            );
        }

        T height = witness.HeightAt(round.X);
        double rounding = Sloppiness * (Math.Abs(claim.State.Cost) + Math.Abs(witness.Cost) + round.Size);
        if (height < claim.LowerBound && !Scalar.AreClose(height, claim.LowerBound, rounding))
        {
            string other = $"its {when}state {VisibleText.Quote(witness.Name)}";
            throw claim.LowerBound.CompareTo(claim.Height) == 0
                ? Fault(
                    ChainErrors.InvalidOracleState,
                    type,
                    round.X,
                    $"the state {VisibleText.Quote(claim.State.Name)}, but {other} is lower there. It must minimise cost + Σ q[j]·x[j]"
                )
                : Fault(
                    ChainErrors.InvalidOracleBound,
                    type,
                    round.X,
                    $"the false lower bound {Scalar.ToDouble(claim.LowerBound):G10}: {other} has the height {Scalar.ToDouble(height):G10} there"
                );
        }
    }

    private void Remember(Round round, bool boundsOptimum)
    {
        recent.Enqueue(round);
        if (recent.Count > RoundsKept)
        {
            recent.Dequeue();
        }

        if (boundsOptimum && (highest is null || !(round.Height < highest.Height)))
        {
            highest = round;
        }
    }

    private MarkovPolytopeException Fault(ErrorKind kind, int type, T[] x, FormattableString returned) =>
        OracleFault.At(problem.Describe(type), x, kind, returned);

    private sealed record Round(T[] X, bool[]? Allowed, OracleAnswer<T>[] Answers)
    {
        public double Size { get; } = X.Max(value => Math.Abs(Scalar.ToDouble(value)));

        public T Height { get; } = Answers.Min(answer => answer.LowerBound);
    }
}
