namespace MarkovPolytope.Chains;

/// <summary>Gives the state of a type that is lowest over x, among those that move only to allowed types; null if there is none.</summary>
internal delegate MarkovState? LowestStateFinder(double[] x, int type, int[] allowedTypes);

/// <summary>A problem whose states are known only through a function that finds the lowest one.</summary>
public sealed class OracleProblem : MarkovProblem
{
    private readonly LowestStateFinder findLowest;
    private readonly Box? bound;

    internal OracleProblem(int typeCount, LowestStateFinder findLowest, Box? bound, bool supportsRestriction)
        : base(NumberedTypes(typeCount))
    {
        this.findLowest = findLowest;
        this.bound = bound;
        SupportsRestriction = supportsRestriction;
    }

    internal override bool SupportsExact => false;

    internal override bool SupportsRestriction { get; }

    internal override IEnumerable<Box> SearchBoxes => bound is null ? [] : [bound];

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{TypeCount} types, with states from an oracle");

    internal override IStateOracle CreateOracle(SearchLimits limits) => new CheckedOracle(this, limits);

    /// <summary>Trusts the function to find the lowest state, but catches the answers that are plainly wrong.</summary>
    private sealed class CheckedOracle(OracleProblem problem, SearchLimits limits) : IStateOracle
    {
        // The function's own arithmetic may be this much less careful than ours.
        private const double Sloppiness = 1e-9;

        // How far the gains outweigh the heights when both are folded into one point.
        private const double GainWeight = 1e7;

        private readonly MarkovState?[] lastAnswers = new MarkovState?[problem.TypeCount];

        public bool IsExhausted => false;

        public OracleAnswer<T>[] FindLowest<T>(OracleQuery<T> query)
            where T : struct, IComparable<T>
        {
            var rounded = (OracleQuery<double>)(object)query;
            double[] x = rounded.Gains is null ? rounded.X : Tilted(rounded.X, rounded.Gains);
            int[] allowed = [.. Enumerable.Range(0, x.Length).Where(type => query.Allowed?[type] != false)];
            return
            [
                .. Enumerable
                    .Range(0, x.Length)
                    .Select(type =>
                    {
                        limits.Cancellation.ThrowIfCancellationRequested();
                        MarkovState? state = problem.findLowest([.. x], type, [.. allowed]);
                        Check(state, type, x, query.Allowed);
                        lastAnswers[type] = state ?? lastAnswers[type];
                        return query.AnswerWith(state);
                    }),
            ];
        }

        /// <summary>The function knows nothing of gains, so it is asked at a point where they dominate.</summary>
        private double[] Tilted(double[] x, double[] gains)
        {
            double size = 1 + x.Max(Math.Abs) + lastAnswers.Max(state => Math.Abs(state?.Cost ?? 0));
            double weight = GainWeight * size / Math.Max(gains.Max() - gains.Min(), double.Epsilon);
            return [.. x.Select((value, type) => value + (weight * (gains[type] - gains[0])))];
        }

        private void Check(MarkovState? state, int type, double[] x, bool[]? allowed)
        {
            MarkovState? earlier = lastAnswers[type]?.StaysWithin(allowed) == true ? lastAnswers[type] : null;
            string? fault = state switch
            {
                null => allowed is null || earlier is not null ? "no state" : null,
                _ when !state.StaysWithin(allowed) =>
                    $"the state {VisibleText.Quote(state.Name)}, which moves to a type that is not among the allowed ones",
                _ when earlier is not null
                        && state.HeightAt(x) - earlier.HeightAt(x)
                            > Sloppiness * (Math.Abs(state.Cost) + Math.Abs(earlier.Cost) + x.Max(Math.Abs)) =>
                    $"the state {VisibleText.Quote(state.Name)}, but its earlier state {VisibleText.Quote(earlier.Name)} is lower there. It must minimise cost + Σ q[j]·x[j]",
                _ => null,
            };
            if (fault is not null)
            {
                throw ChainErrors.InvalidOracleState.With(
                    $"For type {type} at x = ({string.Join(", ", x.Take(8).Select(value => FormattableString.Invariant($"{value:G6}")))}), the oracle returned {fault}."
                );
            }
        }
    }
}
