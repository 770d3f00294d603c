using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>A <see cref="DoubleDouble"/> with an exponent that no chain can overflow: digits × 2^(256 × scale).</summary>
internal readonly struct Extended : IComparable<Extended>
{
    private const int ScaleBits = 256;
    private const double Largest = (double)(1L << 32) * (1L << 32) * (1L << 32) * (1L << 32);
    private const double Step = Largest * Largest;

    // Between 2^−128 and 2^128 in size, unless it is 0.
    private readonly DoubleDouble digits;
    private readonly int scale;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Extended(DoubleDouble digits, int scale = 0)
    {
        while (Math.Abs(digits.High) is >= Largest and < double.PositiveInfinity)
        {
            (digits, scale) = (Scaled(digits, 1 / Step), scale + 1);
        }

        while (Math.Abs(digits.High) is > 0 and < 1 / Largest)
        {
            (digits, scale) = (Scaled(digits, Step), scale - 1);
        }

        (this.digits, this.scale) = (digits, scale);
    }

    public bool IsZero => digits.High == 0;

    public static Extended operator +(Extended a, Extended b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : (a.scale - b.scale) switch
        {
            0 => new(a.digits + b.digits, a.scale),
            1 => new(a.digits + Scaled(b.digits, 1 / Step), a.scale),
            -1 => new(Scaled(a.digits, 1 / Step) + b.digits, b.scale),
            > 1 => a,
            _ => b,
        };

    public static Extended operator -(Extended a, Extended b) => a + new Extended(Scaled(b.digits, -1), b.scale);

    public static Extended operator *(Extended a, Extended b) => new(a.digits * b.digits, a.scale + b.scale);

    public static Extended operator /(Extended a, Extended b) => new(a.digits / b.digits, a.scale - b.scale);

    public static Extended From(Fraction value) => From(value.Numerator) / From(value.Denominator);

    /// <summary>The nearest double, which may be infinite.</summary>
    public double ToDouble() =>
        scale == 0 ? digits.High : Math.ScaleB(digits.High, ScaleBits * Math.Clamp(scale, -9, 9));

    public int CompareTo(Extended other) => Math.Sign((this - other).digits.High);

    private static Extended From(BigInteger whole)
    {
        int scale = (int)Math.Max(0, (whole.GetBitLength() / ScaleBits) - 1);
        whole >>= ScaleBits * scale;
        double high = (double)whole;
        return new(DoubleDouble.Sum(high, (double)(whole - new BigInteger(high))), scale);
    }

    private static DoubleDouble Scaled(DoubleDouble value, double power) => new(value.High * power, value.Low * power);
}
