using System.Globalization;
using System.Numerics;
using Rational = Fractions.Fraction;

namespace MarkovPolytope;

/// <summary>An exact rational number in lowest terms, which prints as <c>313/180</c>.</summary>
/// <remarks>It wraps the Fractions library, so that the library's surface and its NaN are not part of ours.</remarks>
public readonly struct Fraction : IEquatable<Fraction>, IComparable<Fraction>, IComparable
{
    private readonly Rational value;

    /// <summary>The fraction <paramref name="numerator"/> / <paramref name="denominator"/>, reduced.</summary>
    public Fraction(BigInteger numerator, BigInteger denominator)
        : this(
            denominator.IsZero
                ? throw new DivideByZeroException()
                : new Rational(numerator, denominator, normalize: true)
        ) { }

    private Fraction(Rational value) => this.value = value;

    /// <summary>The numerator, which carries the sign.</summary>
    public BigInteger Numerator => value.Numerator;

    /// <summary>The denominator, always positive.</summary>
    public BigInteger Denominator => value.Denominator;

    /// <summary>The fraction as text. ConvertTo-Json in PowerShell 7.4 keeps this, but not the value of a BigInteger.</summary>
    public string Text => ToString();

    internal static Fraction Zero => default;

    internal static Fraction One => new(Rational.One);

    internal int Sign => Numerator.Sign;

    /// <summary>An integer as a fraction.</summary>
    public static implicit operator Fraction(long number) => new(new Rational(number));

    /// <summary>An integer as a fraction.</summary>
    public static implicit operator Fraction(BigInteger number) => new(new Rational(number));

    /// <summary>An integer as a fraction. PowerShell would not widen it to a long first.</summary>
    public static implicit operator Fraction(int number) => (long)number;

    /// <summary>The same as <see cref="FromDouble"/>.</summary>
    public static explicit operator Fraction(double number) => FromDouble(number);

    /// <summary>The nearest double.</summary>
    public static explicit operator double(Fraction fraction) => fraction.ToDouble();

    /// <summary>The sum.</summary>
    public static Fraction operator +(Fraction left, Fraction right) => new(left.value + right.value);

    /// <summary>The difference.</summary>
    public static Fraction operator -(Fraction left, Fraction right) => new(left.value - right.value);

    /// <summary>The negation.</summary>
    public static Fraction operator -(Fraction fraction) => new(-fraction.value);

    /// <summary>The product.</summary>
    public static Fraction operator *(Fraction left, Fraction right) => new(left.value * right.value);

    /// <summary>The quotient.</summary>
    public static Fraction operator /(Fraction left, Fraction right) =>
        right.Sign == 0 ? throw new DivideByZeroException() : new(left.value / right.value);

    /// <summary>Whether two fractions are equal.</summary>
    public static bool operator ==(Fraction left, Fraction right) => left.Equals(right);

    /// <summary>Whether two fractions differ.</summary>
    public static bool operator !=(Fraction left, Fraction right) => !left.Equals(right);

    /// <summary>Whether the left is less.</summary>
    public static bool operator <(Fraction left, Fraction right) => left.CompareTo(right) < 0;

    /// <summary>Whether the left is greater.</summary>
    public static bool operator >(Fraction left, Fraction right) => left.CompareTo(right) > 0;

    /// <summary>Whether the left is at most the right.</summary>
    public static bool operator <=(Fraction left, Fraction right) => left.CompareTo(right) <= 0;

    /// <summary>Whether the left is at least the right.</summary>
    public static bool operator >=(Fraction left, Fraction right) => left.CompareTo(right) >= 0;

    /// <summary>Reads an integer, or two with a slash between them. With this, a script can compare a fraction with '313/180'.</summary>
    public static Fraction Parse(string text) =>
        text?.Split('/') switch
        {
            [string whole] => BigInteger.Parse(whole, CultureInfo.InvariantCulture),
            [string numerator, string denominator]
                when BigInteger.Parse(denominator, CultureInfo.InvariantCulture) is { IsZero: false } divisor =>
                new Fraction(BigInteger.Parse(numerator, CultureInfo.InvariantCulture), divisor),
            _ => throw new FormatException("A fraction is written like 313/180."),
        };

    /// <summary>The shortest decimal that reads back as <paramref name="number"/>, so that 0.1 gives 1/10.</summary>
    public static Fraction FromDouble(double number)
    {
        if (!double.IsFinite(number))
        {
            throw new ArgumentOutOfRangeException(nameof(number), number, "Only a finite number is a fraction.");
        }

        string[] parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        int point = parts[0].IndexOf('.', StringComparison.Ordinal);
        int exponent =
            (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0)
            - (point < 0 ? 0 : parts[0].Length - point - 1);
        return FromDecimalDigits(
            long.Parse(point < 0 ? parts[0] : parts[0].Remove(point, 1), CultureInfo.InvariantCulture),
            exponent
        );
    }

    /// <summary>The nearest double, however many digits the two terms have.</summary>
    public double ToDouble() => Sign * Quotient(BigInteger.Abs(Numerator), Denominator);

    /// <inheritdoc/>
    public bool Equals(Fraction other) => Numerator == other.Numerator && Denominator == other.Denominator;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Fraction other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Numerator, Denominator);

    /// <inheritdoc/>
    public int CompareTo(Fraction other) => value.CompareTo(other.value);

    /// <inheritdoc/>
    int IComparable.CompareTo(object? obj) =>
        obj switch
        {
            null => 1,
            Fraction other => CompareTo(other),
            _ => throw new ArgumentException("A fraction compares only with another fraction.", nameof(obj)),
        };

    /// <summary>The text <c>313/180</c>, or <c>2</c> for an integer, in every culture.</summary>
    public override string ToString() =>
        Denominator.IsOne
            ? Numerator.ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");

    /// <summary><paramref name="digits"/> × 10^<paramref name="exponent"/>.</summary>
    internal static Fraction FromDecimalDigits(BigInteger digits, int exponent) =>
        exponent >= 0 ? digits * BigInteger.Pow(10, exponent) : new Fraction(digits, BigInteger.Pow(10, -exponent));

    /// <summary>The double nearest to the quotient of a natural number and a positive one.</summary>
    internal static double Quotient(BigInteger numerator, BigInteger denominator)
    {
        const int MantissaBits = 53;
        long numeratorBits = numerator.GetBitLength(),
            denominatorBits = denominator.GetBitLength();
        if (numeratorBits <= MantissaBits && denominatorBits <= MantissaBits)
        {
            return (double)(long)numerator / (long)denominator;
        }

        // A quotient of 61 or 62 bits whose last bit marks a remainder rounds as the exact one does.
        int shift = (int)(61 + denominatorBits - numeratorBits);
        var (quotient, remainder) =
            shift >= 0
                ? BigInteger.DivRem(numerator << shift, denominator)
                : BigInteger.DivRem(numerator, denominator << -shift);
        return Math.ScaleB((long)quotient | (remainder.IsZero ? 0L : 1L), -shift);
    }
}
