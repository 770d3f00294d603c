using Fastenshtein;

namespace MarkovPolytope.Formats.Text;

internal static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>The valid word that takes the fewest edits to reach, in quotes.</summary>
    public static string Nearest(string word, IEnumerable<string> valid, CancellationToken cancellation = default)
    {
        var distance = new Levenshtein(Comparable(word));
        return VisibleText.Quote(valid.MinBy(DistanceTo)!);

        int DistanceTo(string candidate)
        {
            cancellation.ThrowIfCancellationRequested();
            return distance.DistanceFrom(Comparable(candidate));
        }
    }

    private static string Comparable(string word) => word[..Math.Min(word.Length, LongestCompared)].ToUpperInvariant();
}
