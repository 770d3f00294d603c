using System.Globalization;
using System.Numerics;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>A number exactly as it was typed, without the cost of a fraction.</summary>
/// <param name="Digits">Its digits, or the numerator of a ratio.</param>
/// <param name="Exponent">The power of ten that they are multiplied by.</param>
/// <param name="Divisor">The denominator of a ratio, and otherwise 1.</param>
/// <param name="IsNegative">Its sign.</param>
/// <param name="DoubtfulMark">The mark of a number such as 1,234, which may part thousands; otherwise 0.</param>
internal readonly record struct TypedNumber(
    ulong Digits,
    short Exponent,
    int Divisor,
    bool IsNegative,
    byte DoubtfulMark
)
{
    private const int MostDigits = 19;
    private const int LargestExponent = 250;
    private const ulong ExactInDouble = 1UL << 53;

    // Any decimal of 15 digits is the shortest that gives its double.
    private const ulong AlwaysShortest = 1_000_000_000_000_000;

    // All that fit 64 bits.
    private static readonly ulong[] PowersOfFive =
    [
        .. Enumerable.Range(0, 28).Select(power => (ulong)BigInteger.Pow(5, power)),
    ];

    // Every one of these is exact in a double.
    private static ReadOnlySpan<double> Powers =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

    /// <summary>Reads the usual forms: 12, -0.5, 0,5, 1e-3, 45% and 1/3. False for anything else, number or not.</summary>
    /// <param name="text">The cell, without padding.</param>
    /// <param name="number">The number.</param>
    /// <param name="mark">Its decimal mark, or 0.</param>
    public static bool TryParse(ReadOnlySpan<char> text, out TypedNumber number, out char mark)
    {
        (number, mark) = (default, '\0');
        bool isNegative = text is ['-' or '\u2212', ..];
        int at = isNegative || text is ['+', ..] ? 1 : 0,
            start = at,
            significant = 0;
        ulong digits = 0;
        int whole = TakeDigits(text, ref at, ref digits, ref significant),
            decimals = 0,
            exponent = 0;
        if (at < text.Length && (text[at] == '.' || (text[at] == ',' && whole > 0)))
        {
            mark = text[at++];
            decimals = TakeDigits(text, ref at, ref digits, ref significant);
        }

        if (whole + decimals == 0 || significant > MostDigits || text.Length > LargestExponent)
        {
            return false;
        }

        int divisor = 1;
        ReadOnlySpan<char> rest = text[at..];
        bool mayBeGrouped = decimals == 3 && whole is >= 1 and <= 3 && text[start] != '0';
        switch (rest)
        {
            case []:
                break;
            case [.. var space, '%'] when space.IsWhiteSpace():
                exponent = -2;
                break;
            case ['e' or 'E', .. var power]
                when int.TryParse(power, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent)
                    && exponent is > -LargestExponent and < LargestExponent:
                mayBeGrouped = false;
                break;
            case ['/', .. var under]
                when mark == 0
                    && int.TryParse(under, NumberStyles.None, CultureInfo.InvariantCulture, out divisor)
                    && divisor > 0:
                break;
            default:
                return false;
        }

        number = new(digits, (short)(exponent - decimals), divisor, isNegative, mayBeGrouped ? (byte)mark : default);
        return number.Exponent > -LargestExponent;
    }

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        double size;
        if (Divisor > 1)
        {
            return Digits < ExactInDouble && Exponent == 0
                ? (IsNegative ? -1.0 : 1.0) * Digits / Divisor
                : ToFraction().ToDouble();
        }

        if (Digits < ExactInDouble && Math.Abs(Exponent) < Powers.Length)
        {
            size = Exponent < 0 ? Digits / Powers[-Exponent] : Digits * Powers[Exponent];
        }
        else
        {
            size = Digits > 0 && Exponent <= 0 && -Exponent < PowersOfFive.Length ? Divided() : Parsed();
        }

        return IsNegative ? 0 - size : size;
    }

    public Fraction ToFraction() =>
        Fraction.FromDecimalDigits(IsNegative ? -(BigInteger)Digits : Digits, Exponent) / Divisor;

    /// <summary>Whether this is the shortest decimal of its double, <paramref name="value"/>.</summary>
    public bool IsShortestOf(double value)
    {
        if (Divisor > 1 || Digits < AlwaysShortest)
        {
            return Divisor == 1;
        }

        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, "R", CultureInfo.InvariantCulture);
        return TryParse(text[..length], out TypedNumber shortest, out _)
            && (shortest.Digits, shortest.Exponent) == (Digits, Exponent);
    }

    /// <summary>10^k is 5^k·2^k. A quotient of over 60 bits whose last bit marks a remainder rounds as the exact one does.</summary>
    private double Divided()
    {
        ulong divisor = PowersOfFive[-Exponent];
        int shift = 62 + BitOperations.Log2(divisor) - BitOperations.Log2(Digits);
        UInt128 dividend = (UInt128)Digits << Math.Max(0, shift);
        var (quotient, remainder) = UInt128.DivRem(dividend, shift < 0 ? (UInt128)divisor << -shift : divisor);
        return Math.ScaleB((long)quotient | (remainder == 0 ? 0L : 1L), Exponent - shift);
    }

    private double Parsed()
    {
        Span<char> text = stackalloc char[32];
        text.TryWrite(CultureInfo.InvariantCulture, $"{Digits}e{Exponent}", out int length);
        return double.Parse(text[..length], NumberStyles.AllowExponent, CultureInfo.InvariantCulture);
    }

    private static int TakeDigits(ReadOnlySpan<char> text, ref int at, ref ulong digits, ref int significant)
    {
        var (end, value, count) = (at, digits, significant);
        for (; end < text.Length && char.IsAsciiDigit(text[end]); end++)
        {
            value = (10 * value) + (uint)(text[end] - '0');
            count += count > 0 || value > 0 ? 1 : 0;
        }

        int length = end - at;
        (at, digits, significant) = (end, value, count);
        return length;
    }
}
