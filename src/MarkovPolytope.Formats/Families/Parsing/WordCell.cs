using System.Text.RegularExpressions;
using MarkovPolytope.Aifv;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>A word in one cell: characters as they are, and other symbols between spaces, in quotes where needed.</summary>
internal static partial class WordCell
{
    /// <summary>Gives the cell for the ranks of a word.</summary>
    public static Func<int[], string> WriterFor(AifvSource source)
    {
        bool ofCharacters = source.SymbolKind == SymbolKind.Character;
        string[] texts =
        [
            .. source.Symbols.Select(SourceSchema.KeyOf).Select(text => ofCharacters ? text : Quoted(text)),
        ];
        return ranks => string.Join(ofCharacters ? "" : " ", Array.ConvertAll(ranks, rank => texts[rank]));
    }

    public static IEnumerable<string> Split(string cell, bool ofCharacters) =>
        ofCharacters ? cell.EnumerateRunes().Select(rune => rune.ToString()) : Tokens(cell);

    private static string Quoted(string token) =>
        token.Length > 0 && !token.AsSpan().ContainsAny(' ', '"')
            ? token
            : $"\"{token.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static IEnumerable<string> Tokens(string cell) =>
        !cell.Contains('"', StringComparison.Ordinal)
            ? cell.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : Token()
                .Matches(cell)
                .Select(match =>
                    match.Groups["quoted"] is { Success: true } quoted
                        ? quoted.Value.Replace("\"\"", "\"", StringComparison.Ordinal)
                    : !match.ValueSpan.Contains('"') ? match.Value
                    : throw FormatErrors.InvalidTable.With(
                        $"A quote in the word {VisibleText.Quote(cell)} is unclosed or out of place."
                    )
                );

    [GeneratedRegex("\"(?<quoted>(?>[^\"]+|\"\")*)\"(?![^ ])|[^ ]+")]
    private static partial Regex Token();
}
