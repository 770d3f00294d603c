using System.Globalization;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Text for pictures: visible, short, and with numbers the same in every culture.</summary>
internal static class Labels
{
    public static string Number(double value) => (value + 0.0).ToString("G5", CultureInfo.InvariantCulture);

    public static string Symbol(object symbol) => Cut(VisibleText.Symbol(symbol), 24);

    public static string Name(string name) => Cut(VisibleText.Escape(name), 32);

    public static string Bits(string bits) =>
        bits.Length == 0 ? "(empty)"
        : bits.Length <= 24 ? bits
        : FormattableString.Invariant($"({bits.Length} bits)");

    /// <summary>The most columns that the text can take in a fixed-width font, where other scripts and emoji may take two.</summary>
    public static int Columns(string text) => text.Sum(character => char.IsAscii(character) ? 1 : 2);

    private static string Cut(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsLowSurrogate(text[length - 1]) ? length - 2 : length - 1)] + "…";
}
