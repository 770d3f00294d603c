using System.Globalization;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Text for pictures: visible, short, and with numbers the same in every culture.</summary>
internal static class Labels
{
    private const int Longest = 24;
    private const string Empty = "(empty)";

    public static string Number(double value) => (value + 0.0).ToString("G5", CultureInfo.InvariantCulture);

    /// <summary>What is nearly sure must not look sure.</summary>
    public static string Chance(double chance) =>
        Number(chance) is not "1" and var text ? text : chance.ToString("G14", CultureInfo.InvariantCulture);

    public static string Symbol(object symbol) => Cut(VisibleText.Symbol(symbol), Longest);

    public static string Name(string name) => Cut(VisibleText.Escape(name), 32);

    public static string Bits(string bits) => Codeword(bits, "bits");

    /// <summary>A codeword in a channel's letters, each of which is one character.</summary>
    public static string Letters(string letters) => Codeword(letters, "letters");

    /// <summary>A word of symbols, which are set apart by spaces unless each shows as one character.</summary>
    public static string Word(IReadOnlyList<object> symbols)
    {
        string[] shown = [.. symbols.Take(Longest + 1).Select(VisibleText.Symbol)];
        return symbols.Count == 0
            ? Empty
            : Cut(string.Join(shown.All(symbol => symbol.Length == 1) ? "" : " ", shown), Longest);
    }

    /// <summary>The most columns of a fixed-width font that the text takes. Other scripts and emoji take two.</summary>
    public static int Columns(string text) => text.Sum(character => char.IsAscii(character) ? 1 : 2);

    private static string Codeword(string letters, string unit) =>
        letters.Length == 0 ? Empty
        : letters.Length <= Longest ? VisibleText.Symbol(letters)
        : FormattableString.Invariant($"({letters.EnumerateRunes().Count()} {unit})");

    private static string Cut(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsLowSurrogate(text[length - 1]) ? length - 2 : length - 1)] + "…";
}
