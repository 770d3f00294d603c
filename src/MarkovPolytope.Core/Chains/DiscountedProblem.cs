namespace MarkovPolytope.Chains;

/// <summary>
/// A problem with an oracle, under a discount. A changed state's height over x is the old state's over γ·x, plus
/// (1 − γ)·(x_start − x_k), which is the same for a whole type. So the old oracle finds the lowest states.
/// </summary>
internal sealed class DiscountedProblem(MarkovProblem given, Discount discount) : MarkovProblem(given.TypeNames)
{
    internal override Box? Domain => given.Domain;

    internal override double[] StartingPoint => given.StartingPoint;

    internal override bool SupportsExact => given.SupportsExact;

    internal override bool HasExactStates => given.HasExactStates;

    internal override bool SupportsRestriction => given.SupportsRestriction;

    internal override IEnumerable<Box> SearchBoxes => given.SearchBoxes;

    /// <summary>The state that one of this problem's states was made from.</summary>
    public static MarkovState Original(MarkovState state) => ((ChangedState)state).Original;

    internal override IStateOracle<double> CreateOracle(SearchLimits limits) =>
        new Oracle(given.CreateOracle(limits), discount);

    internal override IEnumerable<MarkovState>? EnumerateStates(int type) =>
        given.EnumerateStates(type)?.Select(state => Changed(state, discount));

    private static ChangedState Changed(MarkovState state, Discount discount) =>
        new(state, discount.Apply(StateRows.Of([state])));

    private sealed class ChangedState(MarkovState original, StateRows row)
        : MarkovState(original.Type, "", original.TypeCount, original.Cost, row.Targets, row.Probabilities, () =>
            row.ExactOf(0)
        )
    {
        public MarkovState Original => original;

        public override string Name => original.Name;
    }

    private sealed class Oracle(IStateOracle<double> given, Discount discount)
        : IStateOracle<double>,
            IStateOracle<Fraction>
    {
        public OracleAnswer<double>[] FindLowest(OracleQuery<double> query) => Find(query);

        public OracleAnswer<Fraction>[] FindLowest(OracleQuery<Fraction> query) => Find(query);

        private OracleAnswer<T>[] Find<T>(OracleQuery<T> query)
            where T : struct, IComparable<T>
        {
            if (!query.Allows(discount.Start))
            {
                return new OracleAnswer<T>[query.X.Length];
            }

            var scaled = new OracleQuery<T>(Array.ConvertAll(query.X, value => discount.FactorAs<T>() * value))
            {
                Allowed = discount.Factor == 0 ? null : query.Allowed,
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
                    found == scaled.Incumbents?[found.Type] ? query.Incumbents![found.Type] : Changed(found, discount);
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
