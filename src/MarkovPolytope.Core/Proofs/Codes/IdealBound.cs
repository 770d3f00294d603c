using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>The bound of Kraft's inequality, for a grammar that is too large to search: a toll is the code space of its seat.</summary>
internal static class IdealBound
{
    private const int ScaleBits = 40;
    private const int Sweeps = 2_000;

    /// <param name="rules">A family for a source without memory.</param>
    /// <param name="modes">Its modes.</param>
    /// <param name="bit">The cost that halves the code space.</param>
    /// <param name="horizon">A cost beyond that of the codewords.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>Null if even this would be too much to check.</returns>
    public static Certified? Of(
        CodeRules rules,
        ModeList modes,
        double bit,
        BigInteger horizon,
        CancellationToken cancellation
    )
    {
        var (grammar, context, scale) = (modes.Grammar, rules.Contexts[0], BigInteger.One << ScaleBits);
        double[] sizes = [.. grammar.Regions.Select(_ => 1.0)];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            sizes =
            [
                .. grammar.Regions.Select(
                    (region, at) =>
                        (
                            sizes[at]
                            + region.Split.Sum(branch => Math.Pow(2, -(double)branch.Cost / bit) * sizes[branch.Region])
                        ) / 2
                ),
            ];
        }

        double[] lacks = Array.ConvertAll(sizes[..grammar.ModeCount], size =>
            -Math.Log2(Math.Max(1e-30, size / sizes.Max()))
        );
        BigInteger[][] values = [Array.ConvertAll(lacks, lack => Wholes.Scaled(lack * bit, scale))];
        BigInteger?[][] charges = rules.Charges(context, values, scale);
        var searches = new object[grammar.ModeCount];
        Work.Start(cancellation);
        for (int mode = 0; mode < searches.Length; mode++)
        {
            var unrolled = new Unrolled(grammar, mode, context.Weights, charges, scale, horizon);
            if (Work.Spent / (mode + 1) * searches.Length > Work.Limit / 2)
            {
                return null;
            }

            IEnumerable<BigInteger> tolls = unrolled.Seats.Select(seat =>
                seat.Mode < 0
                    ? 0
                    : Wholes.Scaled(
                        Math.Pow(2, lacks[mode] - lacks[seat.Mode] - ((double)seat.Depth / bit)) * bit / Math.Log(2),
                        context.Total * scale
                    )
            );
            searches[mode] = new
            {
                horizon,
                steps = new[] { new { tolls = tolls.ToArray(), prices = Array.Empty<int>() } },
            };
        }

        return new Certified(
            new
            {
                modes = modes.Json,
                scale,
                values,
                searches = new[] { searches },
            },
            IsTight: false
        );
    }
}
