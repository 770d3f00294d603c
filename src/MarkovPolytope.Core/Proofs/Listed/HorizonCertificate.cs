using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>Chooses the scale at which the checker runs backward induction, for <see cref="LowerBound.OfHorizon"/>.</summary>
internal static class HorizonCertificate
{
    // About the products that a move takes beside those of its transitions.
    private const int ProductsPerMove = 7;

    public static Certified Of(Model model, int steps, IEnumerable<Fraction> lots, Precision precision)
    {
        Move[] all = [.. model.Moves.SelectMany(moves => moves)];
        double products =
            (double)steps * (1 + ((double)model.Count / all.Length)) * (model.Size + (ProductsPerMove * all.Length));
        bool IsAffordable(double bits) =>
            bits < 300_000 && products * Work.OfProduct((long)bits, 0) <= 0.85 * Work.Limit;
        if (precision.IsExact)
        {
            // At this scale nothing is ever rounded.
            BigInteger perStep =
                Wholes.CommonMultiple(all.Select(move => move.Total))
                * Wholes.CommonMultiple(lots.Select(lot => lot.Denominator));
            if (IsAffordable(steps * BigInteger.Log(perStep, 2)))
            {
                return new(
                    new
                    {
                        scale = BigInteger.Pow(perStep, steps)
                            * Wholes.CommonMultiple(all.Select(move => move.Cost.Denominator)),
                    },
                    IsTight: true
                );
            }
        }

        int bits = Math.Max(0, precision.Bits) + int.Log2(steps);
        return IsAffordable(bits)
            ? new(new { scale = BigInteger.One << bits }, IsTight: true)
            : new(new { }, IsTight: false);
    }
}
