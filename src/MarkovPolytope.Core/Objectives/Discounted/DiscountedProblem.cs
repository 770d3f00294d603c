namespace MarkovPolytope.Chains;

/// <summary>
/// A discount γ, for the paper's methods: each state returns to the start with the probability 1 − γ, and otherwise moves as
/// before. The long-run cost is then 1 − γ times the discounted total. A changed state's height over x is the old state's
/// over γ·x, plus (1 − γ)·(x_start − x_k), which is the same for a whole type. So the old oracle finds the lowest states.
/// </summary>
internal sealed class DiscountedProblem(MarkovProblem given, double factor, int start) : MarkovProblem(given.TypeNames)
{
    /// <summary>1 − γ, from the decimal that γ was written as.</summary>
    public Fraction ExactReturn { get; } = 1 - Fraction.FromDouble(factor);

    public double Return { get; } = (1 - Fraction.FromDouble(factor)).ToDouble();

    internal override Box? Domain => given.Domain;

    internal override double[] StartingPoint => given.StartingPoint;

    internal override bool SupportsExact => given.SupportsExact;

    internal override bool HasExactStates => given.HasExactStates;

    internal override bool SupportsRestriction => given.SupportsRestriction;

    internal override IEnumerable<Box> SearchBoxes => given.SearchBoxes;

    /// <summary>The state that one of this problem's states was made from.</summary>
    public static MarkovState Original(MarkovState state) => ((ChangedState)state).Original;

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) =>
        new Oracle(given.CreateOracle(limits), this, factor, start);

    internal override IEnumerable<MarkovState>? EnumerateStates(int type) =>
        given.EnumerateStates(type)?.Select(Changed);

    private ChangedState Changed(MarkovState state)
    {
        int[] targets = factor == 0 ? [start] : [.. state.Targets.Union([start]).Order()];
        T[] Mixed<T>(T[] chances, T going, T returning)
            where T : struct, IComparable<T> =>
            Array.ConvertAll(targets, target =>
                (Array.BinarySearch(state.Targets, target) is >= 0 and int i ? going * chances[i] : default)
                + (target == start ? returning : default)
            );
        return new(state, targets, Mixed(state.Probabilities, factor, Return), () =>
            new(state.Exact.Cost, Mixed(state.Exact.Probabilities, 1 - ExactReturn, ExactReturn))
        );
    }

    private sealed class ChangedState(MarkovState original, int[] targets, double[] probabilities, Func<ExactRow> exact)
        : MarkovState(original.Type, "", original.TypeCount, original.Cost, targets, probabilities, exact)
    {
        public MarkovState Original => original;

        public override string Name => original.Name;
    }

    private sealed class Oracle(IStateOracle<double> given, DiscountedProblem problem, double factor, int start)
        : IStateOracle<double>,
            IStateOracle<Fraction>
    {
        public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Find(query);

        public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query) => Find(query);

        private OracleAnswer<T>[] Find<T>(OracleQuery<T> query)
            where T : struct, IComparable<T>
        {
            if (!query.Allows(start))
            {
                return new OracleAnswer<T>[query.X.Length];
            }

            T going = Scalar.From<T>(factor);
            var scaled = new OracleQuery<T>(Array.ConvertAll(query.X, value => going * value))
            {
                Allowed = factor == 0 ? null : query.Allowed,
                Incumbents = query.Incumbents?.Select(Original).ToArray(),
                Slack = query.Slack,
                IsRough = query.IsRough,
            };
            return Array.ConvertAll(((IStateOracle<T>)given).FindLowest(scaled), answer =>
            {
                if (answer.State is not { } found)
                {
                    return answer;
                }

                MarkovState state =
                    found == scaled.Incumbents?[found.Type] ? query.Incumbents![found.Type] : problem.Changed(found);
                T height = state.HeightAt(query.X);
                return new OracleAnswer<T>(
                    state,
                    height,
                    height - (answer.Height - answer.LowerBound),
                    answer.IsCutShort
                );
            });
        }
    }
}
