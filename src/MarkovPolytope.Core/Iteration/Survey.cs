namespace MarkovPolytope.Solvers;

/// <summary>What one Bellman step shows, with rounding allowed for.</summary>
/// <param name="Lowest">In a mean, no policy has a lower gain. In a total, none has totals below x plus this.</param>
/// <param name="Highest">The same from above, for the chosen actions.</param>
/// <param name="Changes">How many states took another action.</param>
/// <param name="ClearChanges">How many of those gained far more than the rounding of their values.</param>
/// <param name="Faults">How many states break Bellman's equation by more than the rounding of their own numbers.</param>
internal readonly record struct Survey(double Lowest, double Highest, int Changes, int ClearChanges, int Faults)
{
    public static readonly Survey Empty = new(double.PositiveInfinity, double.NegativeInfinity, 0, 0, 0);

    /// <summary>Whether x is the chosen policy's own, and proves it optimal.</summary>
    public bool IsSettled => Changes == 0 && Faults == 0;

    public Survey And(Survey other) =>
        new(
            Math.Min(Lowest, other.Lowest),
            Math.Max(Highest, other.Highest),
            Changes + other.Changes,
            ClearChanges + other.ClearChanges,
            Faults + other.Faults
        );
}
