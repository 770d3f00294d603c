namespace MarkovPolytope.Solvers;

/// <summary>What one look at every state shows, with rounding allowed for.</summary>
/// <param name="Lowest">h(x): no chain costs less.</param>
/// <param name="Highest">The greatest height of a chosen state: their chain costs no more.</param>
/// <param name="Level">The greatest such height less its type's allowance. The chain's cost is within rounding of it, or below.</param>
/// <param name="Changes">How many types took another state.</param>
/// <param name="ClearChanges">How many of those gained far more than rounding.</param>
internal readonly record struct Survey(double Lowest, double Highest, double Level, int Changes, int ClearChanges)
{
    public static readonly Survey Empty = new(
        double.PositiveInfinity,
        double.NegativeInfinity,
        double.NegativeInfinity,
        0,
        0
    );

    public Survey And(Survey other) =>
        new(
            Math.Min(Lowest, other.Lowest),
            Math.Max(Highest, other.Highest),
            Math.Max(Level, other.Level),
            Changes + other.Changes,
            ClearChanges + other.ClearChanges
        );
}
