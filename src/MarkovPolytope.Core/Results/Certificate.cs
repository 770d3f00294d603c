using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>
/// What proves a lower bound: values over which no action's height is below 0, in the question's standard form. The policy's
/// own evaluation proves the upper one. Where a solve stopped early, the heights are short of 0 by what the gap allows for.
/// </summary>
/// <param name="Values">One for each state.</param>
/// <param name="LowerBound">No policy does better, in the sign of the form.</param>
internal sealed record Certificate(StateValues Values, double LowerBound)
{
    /// <summary>Under limits, the price of each limited column. The values are then those of the priced problem.</summary>
    public IReadOnlyList<Fraction> Prices { get; init; } = [];
}
