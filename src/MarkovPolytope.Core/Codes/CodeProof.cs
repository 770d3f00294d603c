using MarkovPolytope.Chains;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Codes;

/// <summary>What a search has shown about one code.</summary>
/// <param name="Point">The highest point found on the family's polytope.</param>
/// <param name="LowerBound">No code of the same problem costs less, in the unit of the code's cost.</param>
/// <param name="IsOptimal">Whether the code meets the bound.</param>
/// <param name="SearchOutcome">How the search ended.</param>
internal sealed record CodeProof(PolytopePoint Point, double LowerBound, bool IsOptimal, SolveOutcome SearchOutcome)
{
    public SolveOutcome Outcome =>
        IsOptimal ? SolveOutcome.Proved
        : SearchOutcome == SolveOutcome.Proved ? SolveOutcome.Suboptimal
        : SearchOutcome;

    /// <summary>Sets a code's cost beside a search's bound, in a family whose chains cost what its codes do.</summary>
    /// <param name="search">A solution of the code's problem.</param>
    /// <param name="cost">The code's own cost.</param>
    /// <param name="exactCost">The same as a fraction, if only an exact proof counts.</param>
    public static CodeProof From(MarkovSolution search, double cost, Fraction? exactCost = null) =>
        new(
            search.Point,
            search.LowerBound,
            exactCost is null
                ? cost - search.LowerBound <= Tolerances.Optimality * Math.Abs(cost)
                : search.IsOptimal && search.ExactCost == exactCost,
            search.Outcome
        );
}
