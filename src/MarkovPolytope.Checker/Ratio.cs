namespace MarkovPolytope.Checker;

/// <summary>A fraction with a positive denominator. It is not reduced, since few are added before one is compared.</summary>
internal readonly struct Ratio(BigInteger numerator, BigInteger denominator)
{
    public BigInteger Numerator => numerator;

    public BigInteger Denominator => denominator;

    public int Sign => numerator.Sign;

    public static implicit operator Ratio(BigInteger whole) => new(whole, 1);

    public static implicit operator Ratio(int whole) => new(whole, 1);

    public static Ratio operator -(Ratio value) => new(-value.Numerator, value.Denominator);

    public static Ratio operator +(Ratio left, Ratio right) =>
        new(
            Work.Times(left.Numerator, right.Denominator) + Work.Times(right.Numerator, left.Denominator),
            Work.Times(left.Denominator, right.Denominator)
        );

    public static Ratio operator -(Ratio left, Ratio right) => left + -right;

    public static Ratio operator *(Ratio left, Ratio right) =>
        new(Work.Times(left.Numerator, right.Numerator), Work.Times(left.Denominator, right.Denominator));

    /// <summary>The quotient by a positive number.</summary>
    public static Ratio operator /(Ratio left, Ratio right) => left * new Ratio(right.Denominator, right.Numerator);

    public static bool operator <(Ratio left, Ratio right) =>
        Work.Times(left.Numerator, right.Denominator) < Work.Times(right.Numerator, left.Denominator);

    public static bool operator >(Ratio left, Ratio right) => right < left;

    public static bool operator <=(Ratio left, Ratio right) => !(right < left);

    public static bool operator >=(Ratio left, Ratio right) => !(left < right);

    /// <summary>The lesser, where null stands for infinity.</summary>
    public static Ratio Min(Ratio? least, Ratio other) => least < other ? least.Value : other;

    public BigInteger Floor()
    {
        long bits = denominator.GetBitLength();
        Work.Spend(2 * Work.OfProduct(Math.Max(0, numerator.GetBitLength() - bits), bits));
        var (quotient, remainder) = BigInteger.DivRem(numerator, denominator);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    public BigInteger Ceiling() => -(-this).Floor();
}
