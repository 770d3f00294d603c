using System.Numerics;

namespace MarkovPolytope.Chains;

/// <summary>A floating-point number, digits × 2^exponent, with as many bits as this thread has asked for.</summary>
/// <remarks>A fraction's terms grow with every step of an elimination, and need a greatest common divisor each time.</remarks>
internal readonly struct WideFloat : IComparable<WideFloat>
{
    private const int DoubleBits = 53;

    [ThreadStatic]
    private static int bits;

    private readonly BigInteger digits;
    private readonly long exponent;

    private WideFloat(BigInteger digits, long exponent)
    {
        int excess = (int)Math.Max(0, digits.GetBitLength() - Bits);
        (this.digits, this.exponent) = (excess == 0 ? digits : digits >> excess, exponent + excess);
    }

    /// <summary>The bits that results keep, on the calling thread.</summary>
    public static int Bits
    {
        get => Math.Max(bits, 2 * DoubleBits);
        set => bits = value;
    }

    /// <summary>A bound on the relative error of one operation.</summary>
    public static WideFloat Rounding => new(BigInteger.One, 2 - Bits);

    public bool IsZero => digits.IsZero;

    /// <summary>The exponent of the leading bit, to within 1.</summary>
    private long Exponent => IsZero ? 0 : exponent + digits.GetBitLength();

    public static WideFloat operator +(WideFloat a, WideFloat b) =>
        a.IsZero ? b
        : b.IsZero || a.Exponent - b.Exponent > Bits + 2 ? a
        : b.Exponent - a.Exponent > Bits + 2 ? b
        : a.exponent > b.exponent ? new((a.digits << (int)(a.exponent - b.exponent)) + b.digits, b.exponent)
        : new(a.digits + (b.digits << (int)(b.exponent - a.exponent)), a.exponent);

    public static WideFloat operator -(WideFloat a, WideFloat b) => a + new WideFloat(-b.digits, b.exponent);

    public static WideFloat operator *(WideFloat a, WideFloat b) => new(a.digits * b.digits, a.exponent + b.exponent);

    public static WideFloat operator /(WideFloat a, WideFloat b)
    {
        int shift = (int)(Bits + 2 + b.digits.GetBitLength() - a.digits.GetBitLength());
        return a.IsZero ? a : new((a.digits << shift) / b.digits, a.exponent - b.exponent - shift);
    }

    /// <summary>Exactly the value of a finite double.</summary>
    public static WideFloat From(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) + 1 - DoubleBits;
        return new((long)Math.ScaleB(value, -exponent), exponent);
    }

    public static WideFloat From(Fraction value) =>
        new WideFloat(value.Numerator, 0) / new WideFloat(value.Denominator, 0);

    /// <summary>The value times 2^<paramref name="shift"/>, rounded down.</summary>
    public BigInteger ToWhole(long shift) => digits << (int)Math.Max(-int.MaxValue, exponent + shift);

    /// <summary>The nearest double, which may be infinite.</summary>
    public double ToDouble()
    {
        int excess = (int)Math.Max(0, digits.GetBitLength() - 62);
        return Math.ScaleB((long)(digits >> excess), (int)Math.Clamp(exponent + excess, -2_000, 2_000));
    }

    public override int GetHashCode() => HashCode.Combine(digits, exponent);

    public int CompareTo(WideFloat other) => (this - other).digits.Sign;
}
