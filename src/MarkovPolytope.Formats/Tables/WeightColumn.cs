using System.Text.RegularExpressions;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Tables;

/// <summary>Reads a column of numbers that may have decimal commas or thousands separators. The whole column decides which.</summary>
internal static partial class WeightColumn
{
    /// <summary>Whether the text is a number with either decimal mark.</summary>
    public static bool IsNumber(string text) => !double.IsNaN(RoughValueOf(text));

    /// <summary>The cell's value with either decimal mark, or NaN.</summary>
    public static double RoughValueOf(string text)
    {
        try
        {
            return (WithPoint(text) ?? WithComma(text))?.ToDouble() ?? double.NaN;
        }
        catch (MarkovPolytopeException)
        {
            // It is a number past the limits, which is reported when it is read.
            return double.PositiveInfinity;
        }
    }

    /// <summary>A reader for the column's cells. It throws on a cell that could be two different numbers, or does not fit the others.</summary>
    /// <param name="cells">The column.</param>
    /// <param name="trustsPoint">Whether 1.234 has a decimal point unless another cell shows otherwise.</param>
    public static Func<string, Fraction> ReaderFor(IEnumerable<string> cells, bool trustsPoint)
    {
        string? telling = cells.FirstOrDefault(cell =>
            cell.AsSpan().ContainsAny('.', ',') && HasPointForm(cell) != HasCommaForm(cell) && IsNumber(cell)
        );
        return cell =>
        {
            var (withPoint, withComma) = (WithPoint(cell), WithComma(cell));
            if (telling is not null)
            {
                return (HasPointForm(telling) ? withPoint : withComma)
                    ?? throw (
                        (withPoint ?? withComma) is null ? NumberText.NotANumber(cell) : MarksDiffer(cell, telling)
                    );
            }

            return withPoint == withComma || (trustsPoint && !cell.Contains(',', StringComparison.Ordinal))
                ? withPoint ?? throw NumberText.NotANumber(cell)
                : throw FormatErrors.AmbiguousNumber.With(
                    $"{VisibleText.Quote(cell)} could be {withPoint?.ToDouble()} or {withComma?.ToDouble()}. Remove the thousands separators, or give one cell another number of decimals."
                );
        };
    }

    public static MarkovPolytopeException MarksDiffer(string cell, string other) =>
        FormatErrors.AmbiguousNumber.With(
            $"{VisibleText.Quote(cell)} does not have the same decimal mark as {VisibleText.Quote(other)} in the same column."
        );

    [GeneratedRegex(@"\A\s*[+-]?[1-9][0-9]{0,2}([,'’\p{Zs}][0-9]{3})+(\.[0-9]+)?\s*%?\s*\z")]
    private static partial Regex GroupedWithPoint();

    [GeneratedRegex(@"\A\s*[+-]?[1-9][0-9]{0,2}([.'’\p{Zs}][0-9]{3})+(,[0-9]+)?\s*%?\s*\z")]
    private static partial Regex GroupedWithComma();

    [GeneratedRegex(@"['’\p{Zs}]")]
    private static partial Regex OtherSeparators();

    private static bool HasPointForm(string cell) =>
        !cell.Contains(',', StringComparison.Ordinal)
            ? cell.AsSpan().Count('.') <= 1
            : IsShort(cell) && GroupedWithPoint().IsMatch(cell);

    // A comma needs a digit before it, or "&amp;,5" would be a row of a file with semicolons.
    private static bool HasCommaForm(string cell) =>
        !cell.Contains('.', StringComparison.Ordinal)
            ? cell.AsSpan().Count(',') <= 1 && !cell.TrimStart().StartsWith(',')
            : IsShort(cell) && GroupedWithComma().IsMatch(cell);

    private static bool IsShort(string cell) => cell.Length <= Limits.NumberLength;

    public static Fraction? WithPoint(string cell) =>
        HasPointForm(cell) ? NumberText.TryParse(Ungrouped(cell, GroupedWithPoint(), ",")) : null;

    public static Fraction? WithComma(string cell) =>
        HasCommaForm(cell) ? NumberText.TryParse(Ungrouped(cell, GroupedWithComma(), ".").Replace(',', '.')) : null;

    private static string Ungrouped(string cell, Regex grouped, string separator) =>
        IsShort(cell) && grouped.IsMatch(cell)
            ? OtherSeparators().Replace(cell, "").Replace(separator, "", StringComparison.Ordinal)
            : cell;
}
