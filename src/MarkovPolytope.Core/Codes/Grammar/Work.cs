namespace MarkovPolytope.Codes.Grammar;

/// <summary>How the searches count their work. A unit is about 20 ns, as it is in the AIFV search.</summary>
internal static class Work
{
    /// <summary>A few seconds on one core.</summary>
    public const long DefaultBudget = 200_000_000;

    /// <summary>Steps of a tight loop over a table.</summary>
    public const int StepsPerUnit = 16;

    /// <summary>A few operations on fractions.</summary>
    public const int UnitsPerFraction = 50;
}
