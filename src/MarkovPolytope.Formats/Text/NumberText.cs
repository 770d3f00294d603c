using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace MarkovPolytope.Formats.Text;

/// <summary>Reads and writes numbers exactly, the same in every culture: 12, .5, 1e-3, 1/3, 45%.</summary>
internal static partial class NumberText
{
    private const int DigitsInLong = 18;

    public static Fraction Parse(string text) => TryParse(text) ?? throw NotANumber(text);

    public static MarkovPolytopeException NotANumber(string text) =>
        string.IsNullOrWhiteSpace(text) ? FormatErrors.InvalidNumber.With($"A number is missing.")
        : DateLike().IsMatch(text)
            ? FormatErrors.InvalidNumber.With(
                $"{VisibleText.Quote(text)} looks like a date. A spreadsheet makes one of a fraction such as 1/3, so type =1/3 there."
            )
        : FormatErrors.InvalidNumber.With(
            $"{VisibleText.Quote(text)} is not a finite number. Write it like 12, 0.5, 1e-3, 1/3 or 45%."
        );

    /// <summary>Whether the text is what a data frame or a spreadsheet makes of 0/0.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text is "NaN" or "nan" or "NA" or "<NA>" or "N/A" or "n/a" or "#N/A" or "#DIV/0!" or "null";

    /// <summary>Whether the text is an infinity of that sign, as any common language writes it.</summary>
    public static bool IsInfinite(ReadOnlySpan<char> text, bool isNegative) =>
        text is [.., not (>= '0' and <= '9')]
        && TakeSign(ref text) == isNegative
        && (
            text is "∞"
            || text.TrimStart('.').Equals("inf", StringComparison.OrdinalIgnoreCase)
            || text.Equals("infinity", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>Null if the text is no number. One that is past the limits throws.</summary>
    public static Fraction? TryParse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text is [.. var share, '%'])
        {
            return TryParseDecimal(share.TrimEnd()) / 100;
        }

        return text.IndexOf('/') is >= 0 and int slash
            ? TryParseDecimal(text[(slash + 1)..].TrimStart()) is { Sign: not 0 } denominator
                ? TryParseDecimal(text[..slash].TrimEnd()) / denominator
                : null
            : TryParseDecimal(text);
    }

    /// <summary>A decimal where one is exact and not much longer, and otherwise a fraction.</summary>
    public static string Format(Fraction value)
    {
        string fraction = value.ToString();
        double rounded = value.ToDouble();
        string text =
            !value.Denominator.IsOne
            && double.IsFinite(rounded)
            && Fraction.FromDouble(rounded) == value
            && rounded.ToString("R", CultureInfo.InvariantCulture) is var shortest
            && shortest.Length <= fraction.Length + 1
                ? shortest
                : fraction;

        // The reader's limit holds for each term of a fraction.
        int slash = text.IndexOf('/', StringComparison.Ordinal);
        return Math.Max(slash, text.Length - slash - 1) <= Limits.NumberLength
            ? text
            : throw FormatErrors.NotExportable.With(
                $"A number has more than {Limits.NumberLength:N0} digits, so it could not be read back."
            );
    }

    [GeneratedRegex(
        @"\A\s*(\d\d?(-|\. ?)\p{L}{3}\.?|\p{L}{3}[- ]\d\d?|\d{1,4}([-/.])\d\d?\3(\d\d|\d{4})( [\d:]+)?)\s*\z"
    )]
    private static partial Regex DateLike();

    private static Fraction? TryParseDecimal(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> all = text;
        bool isNegative = TakeSign(ref text);
        ReadOnlySpan<char> whole = TakeDigits(ref text),
            decimals = [],
            exponentDigits = "0";
        if (text is ['.', .. var afterPoint])
        {
            text = afterPoint;
            decimals = TakeDigits(ref text);
        }

        bool isExponentNegative = false;
        if (text is ['e' or 'E', .. var afterE])
        {
            text = afterE;
            isExponentNegative = TakeSign(ref text);
            exponentDigits = TakeDigits(ref text);
        }

        if (!text.IsEmpty || whole.Length + decimals.Length == 0 || exponentDigits.IsEmpty)
        {
            return null;
        }

        if (
            all.Length > Limits.NumberLength
            || !int.TryParse(exponentDigits, CultureInfo.InvariantCulture, out int exponent)
            || exponent > Limits.Exponent
        )
        {
            throw FormatErrors.InputTooLarge.With(
                $"The number {VisibleText.Quote(all.ToString())} is past the limits of {Limits.NumberLength:N0} digits and an exponent of ±{Limits.Exponent:N0}."
            );
        }

        string digitText = string.Concat(whole, decimals);
        BigInteger digits =
            digitText.Length <= DigitsInLong
                ? long.Parse(digitText, CultureInfo.InvariantCulture)
                : BigInteger.Parse(digitText, CultureInfo.InvariantCulture);
        return Fraction.FromDecimalDigits(
            isNegative ? -digits : digits,
            (isExponentNegative ? -exponent : exponent) - decimals.Length
        );
    }

    private static bool TakeSign(ref ReadOnlySpan<char> text)
    {
        const char TypographicMinus = '\u2212';
        bool isNegative = text is ['-' or TypographicMinus, ..];
        text = isNegative || text is ['+', ..] ? text[1..] : text;
        return isNegative;
    }

    private static ReadOnlySpan<char> TakeDigits(scoped ref ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> digits = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? text[..end] : text;
        text = text[digits.Length..];
        return digits;
    }
}
