using System.Globalization;
using System.Text;
using Fastenshtein;

namespace MarkovPolytope.Formats.Text;

internal static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>The valid word that takes the fewest edits to reach, in quotes.</summary>
    public static string Nearest(string word, IEnumerable<string> valid, CancellationToken cancellation = default)
    {
        var distance = new Levenshtein(Comparable(word));
        return QuoteBeside(valid.MinBy(DistanceTo)!, word);

        int DistanceTo(string candidate)
        {
            cancellation.ThrowIfCancellationRequested();
            return distance.DistanceFrom(Comparable(candidate));
        }
    }

    /// <summary>Whether a slip of the hand could make one word of the other. Names that differ in a number are no slips.</summary>
    public static bool IsSlip(string word, string other) =>
        word.Where(char.IsDigit).SequenceEqual(other.Where(char.IsDigit))
        && Levenshtein.Distance(Comparable(word), Comparable(other))
            <= Math.Min(2, Math.Max(word.Length, other.Length) / 3);

    /// <summary>The first few names, in quotes.</summary>
    public static string List(IEnumerable<string> names)
    {
        const int Most = 10;
        string[] first = [.. names.Take(Most + 1)];
        return string.Join(", ", first.Take(Most).Select(VisibleText.Quote)) + (first.Length > Most ? " and more" : "");
    }

    /// <summary>A word in quotes, and how it differs from the other if the two look the same.</summary>
    public static string QuoteBeside(string word, string other) =>
        VisibleText.Quote(word)
        + (word != other && Composed(word) == Composed(other) ? ", whose accents are stored in another way" : "");

    /// <summary>A name without what a keyboard or a data frame may change: letter case, how accents are stored, and 1.0 for 1.</summary>
    public static string Loosely(string name) =>
        name is [.. var whole, '.' or ',', '0'] && long.TryParse(whole, CultureInfo.InvariantCulture, out _)
            ? whole
            : Composed(name.Trim()).ToUpperInvariant();

    /// <summary>A name also without a final point or the width of its letters. Such names are pointed out, but never joined.</summary>
    public static string Roughly(string name) => Loosely(Composed(name, NormalizationForm.FormKC).TrimEnd('.'));

    /// <summary>The first names that are roughly the same, in quotes; null if there are none.</summary>
    public static string? TwinsAmong(IEnumerable<string> names) =>
        names.GroupBy(Roughly).FirstOrDefault(same => same.Count() > 1) is { } twins ? List(twins) : null;

    // Normalize throws on half of a surrogate pair, and on U+FFFE.
    private static string Composed(string word, NormalizationForm form = NormalizationForm.FormC) =>
        !Ascii.IsValid(word) && VisibleText.IsWellFormed(word) && !word.Contains('\uFFFE', StringComparison.Ordinal)
            ? word.Normalize(form)
            : word;

    private static string Comparable(string word) =>
        Composed(word[..Math.Min(word.Length, LongestCompared)]).ToUpperInvariant();
}
