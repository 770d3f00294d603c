using MarkovPolytope.Chains;
using MarkovPolytope.Codes;
using MarkovPolytope.Solvers;

namespace MarkovPolytope.Channels;

/// <summary>What the searches have shown about all the codes of a problem.</summary>
/// <param name="Point">The highest point found on the polytope.</param>
/// <param name="Cost">No code costs less.</param>
/// <param name="Outcome">How the search ended.</param>
/// <param name="ExactOptimum">The least cost, if that was proved in rational arithmetic.</param>
/// <param name="Notes">The search's notes. If it fell short, one of them gives the cause and its own gap.</param>
internal sealed record Bound(
    PolytopePoint Point,
    double Cost,
    SolveOutcome Outcome,
    Fraction? ExactOptimum,
    IReadOnlyList<Note> Notes
)
{
    /// <summary>The bound for two parts of a channel together.</summary>
    public Bound With(Bound other)
    {
        Bound weaker = other.Outcome > Outcome ? other : this;
        return (other.Cost < Cost ? other : this) with
        {
            Outcome = weaker.Outcome,
            Notes = weaker.Notes,
            ExactOptimum = (ExactOptimum, other.ExactOptimum) is ({ } a, { } b) ? Scalar.Min(a, b) : (Fraction?)null,
        };
    }

    /// <param name="cost">A code's cost.</param>
    /// <param name="exactCost">The same as a fraction, if only an exact proof counts.</param>
    /// <param name="tolerance">A gap that is small enough.</param>
    public CodeProof ProofOf(double cost, Fraction? exactCost, double tolerance) =>
        new(
            Point,
            Cost,
            exactCost is null ? cost - Cost <= Tolerances.Optimality * cost : exactCost == ExactOptimum,
            Outcome != SolveOutcome.Proved && tolerance > 0 && cost - Cost <= tolerance
                ? SolveOutcome.WithinTolerance
                : Outcome
        );

    /// <summary>The notes, with the gap of the chosen code, which may be less than that of the search's own.</summary>
    public string[] NotesOn(double cost, CodeProof proof) => Note.Restated(Notes, proof.Outcome, cost - Cost);
}
