using System.Numerics;
using MarkovPolytope.Checker;

namespace MarkovPolytope.Proofs;

/// <summary>Conversions between the solver's numbers and the whole numbers of a proof.</summary>
internal static class Wholes
{
    public static Ratio ToRatio(this Fraction value) => new(value.Numerator, value.Denominator);

    public static Fraction ToFraction(this Ratio value) => new(value.Numerator, value.Denominator);

    public static double ToDouble(this Ratio value) =>
        value.Sign * Fraction.Quotient(BigInteger.Abs(value.Numerator), value.Denominator);

    /// <summary>The least power of two that is at least the size of a number, as its exponent, give or take 1.</summary>
    public static int Exponent(this Ratio value) =>
        (int)(value.Numerator.GetBitLength() - value.Denominator.GetBitLength());

    public static BigInteger CommonMultiple(IEnumerable<BigInteger> numbers) =>
        numbers.Aggregate(BigInteger.One, (multiple, number) =>
            (multiple % number).IsZero
                ? multiple
                : multiple / BigInteger.GreatestCommonDivisor(multiple, number) * number
        );

    /// <summary>Fractions as whole numbers over their least common denominator.</summary>
    public static (BigInteger[] Values, BigInteger Scale) Of(IReadOnlyList<Fraction> fractions)
    {
        BigInteger scale = CommonMultiple(fractions.Select(fraction => fraction.Denominator));
        return ([.. fractions.Select(fraction => fraction.Numerator * (scale / fraction.Denominator))], scale);
    }

    /// <summary>About <paramref name="value"/> × 2^<paramref name="exponent"/>.</summary>
    public static BigInteger Shifted(double value, long exponent)
    {
        int shift = value == 0 ? 0 : 60 - Math.ILogB(value);
        return new BigInteger(Math.ScaleB(value, shift)) << (int)(exponent - shift);
    }

    /// <summary>About <paramref name="value"/> × <paramref name="unit"/>.</summary>
    public static BigInteger Scaled(double value, BigInteger unit) => (Shifted(value, 128) * unit) >> 128;
}
