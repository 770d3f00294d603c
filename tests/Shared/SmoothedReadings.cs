using MarkovPolytope.Aifv;

namespace MarkovPolytope.Reference;

/// <summary>A made-up histogram of 16-bit readings, with a hundredth added to every count.</summary>
internal static class SmoothedReadings
{
    private static readonly long[] Counts =
    [
        786344,
        383482,
        383378,
        141414,
        141225,
        51903,
        51723,
        19169,
        19063,
        7112,
        6987,
        2598,
        2569,
        984,
        937,
        371,
        337,
        145,
        116,
        49,
        36,
        22,
        17,
        6,
        5,
        3,
        2,
        1,
        1,
        1,
    ];

    public static AifvSource Source =>
        AifvSource.FromNumberWeights(
            Enumerable
                .Range(0, 1 << 16)
                .Select(rank => KeyValuePair.Create(rank, (Fraction)((100 * Counts.ElementAtOrDefault(rank)) + 1)))
        );
}
