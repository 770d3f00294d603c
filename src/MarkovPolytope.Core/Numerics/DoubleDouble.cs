using System.Runtime.CompilerServices;

namespace MarkovPolytope.Chains;

/// <summary>A number of about 32 digits, held as a double and the error of that double (Dekker, 1971).</summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    /// <summary>A bound on the relative error of one operation: 2^−102.</summary>
    public const double Rounding = 1.0 / (1L << 51) / (1L << 51);

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble sum = Sum(a.High, b.High);
        return Sum(sum.High, sum.Low + (a.Low + b.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.High, -b.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        return Sum(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + ((a.High * b.Low) + (a.Low * b.High)));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        return Sum(quotient, (a - (b * quotient)).High / b.High);
    }

    /// <summary>The exact sum of two doubles (Knuth's two-sum).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b,
            ofB = sum - a;
        return new(sum, (a - (sum - ofB)) + (b - ofB));
    }
}
