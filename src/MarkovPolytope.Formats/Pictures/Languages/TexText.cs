using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Text for LaTeX. It is all ASCII, and needs no package, font encoding or language setting.</summary>
internal static partial class TexText
{
    // TikzFile defines this. It shows a character that LaTeX's standard fonts lack, given its number in hexadecimal.
    private const string UnicodeMacro = @"\MarkovUnicode";

    // These are commands, or other glyphs in the roman font, or halves of ligatures. The typewriter font has them all.
    private const string Special = "\\{}$^_~<>|\"";

    private static readonly Dictionary<int, string> Commands = KnownCommands();

    /// <summary>Text for a roman font.</summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder();
        Rune previous = default;
        foreach (Rune rune in text.EnumerateRunes())
        {
            // An empty group stops -- from becoming a dash, and two spaces from becoming one.
            bool mayJoin = rune == previous && rune.Value is '-' or '\'' or ',' or ' ';
            escaped.Append(mayJoin ? "{}" : "").Append(Known(rune) ?? $"{UnicodeMacro}{{{rune.Value:X4}}}");
            previous = rune;
        }

        return escaped.ToString();
    }

    /// <summary>One of our own captions, with true minus signs and opening quotes.</summary>
    public static string Caption(string text) =>
        Minus().Replace(Escape(text), "$$-$$").Replace("type '", "type `", StringComparison.Ordinal);

    public static string Number(double value) =>
        Labels.Number(value).Split('E') is [string digits, string exponent]
            ? string.Create(
                CultureInfo.InvariantCulture,
                $@"${(digits == "1" ? "" : digits + @"\cdot")}10^{{{int.Parse(exponent, CultureInfo.InvariantCulture)}}}$"
            )
            : $"${Labels.Number(value)}$";

    /// <summary>The characters that are not written as they are.</summary>
    public static IEnumerable<string> Escaped =>
        Commands.Keys.Select(char.ConvertFromUtf32).Concat($"#%&{Special}".Select(char.ToString));

    /// <summary>The columns that the text takes in the typewriter font.</summary>
    public static int Columns(string text) =>
        text.EnumerateRunes()
            .Sum(rune =>
                rune.IsAscii ? 1
                : Known(rune) is null ? 8
                : 2
            );

    /// <summary>A little more than the width of the text in a roman font, in units of the font's size.</summary>
    public static double WidthOf(string text) =>
        (0.53 * Columns(text))
        + text.Sum(letter =>
            letter is 'M' or 'W' or 'm' or 'w' or '%' or '#' or '&' or '@' ? 0.6
            : char.IsUpper(letter) || letter is '+' or '=' ? 0.35
            : 0
        );

    [GeneratedRegex(@"(?<=^|[ (])-(?=\d)")]
    private static partial Regex Minus();

    private static string? Known(Rune rune) =>
        rune.Value switch
        {
            '#' or '%' or '&' => $@"\{rune}",
            < 0x80 when Special.Contains((char)rune.Value, StringComparison.Ordinal) => string.Create(
                CultureInfo.InvariantCulture,
                $@"\texttt{{\symbol{{{rune.Value}}}}}"
            ),
            >= ' ' and <= '~' and not '`' => rune.ToString(),
            _ => Commands.GetValueOrDefault(rune.Value),
        };

    private static Dictionary<int, string> KnownCommands()
    {
        var commands = new Dictionary<int, string>();
        Add("…␣ßæÆøØœŒ", @"{{\{0}}}", "ldots textvisiblespace ss ae AE o O oe OE");

        // The typewriter font has { and | where the roman font has its dashes.
        Add("–—", @"\textrm{{\{0}}}", "textendash textemdash");

        // Every font has an opening quote at the place of `, so it is set as an accent on nothing.
        Add("`", @"\texttt{{\{0}{{}}}}", "`");
        Add("→←≤≥≠±×·∞", @"$\{0}$", "to gets leq geq neq pm times cdot infty");
        Add("αβγδεζηθικλμ", @"$\{0}$", "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu");
        Add("νξπρστυφχψω", @"$\{0}$", "nu xi pi rho sigma tau upsilon varphi chi psi omega");
        Add("ΓΔΘΛΞΠΣΦΨΩ", @"$\{0}$", "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega");
        Add("₀₁₂₃₄₅₆₇₈₉", "$_{0}$", "0 1 2 3 4 5 6 7 8 9");
        Add("áéíóúýćńśźÁÉÍÓÚÝ", @"\'{{{0}}}", @"a e \i o u y c n s z A E I O U Y");
        Add("àèìòùÀÈÌÒÙ", @"\`{{{0}}}", @"a e \i o u A E I O U");
        Add("âêîôûÂÊÎÔÛ", @"\^{{{0}}}", @"a e \i o u A E I O U");
        Add("äëïöüÿÄËÏÖÜ", @"\""{{{0}}}", @"a e \i o u y A E I O U");
        Add("ãñõÃÑÕ", @"\~{{{0}}}", "a n o A N O");
        Add("čěňřšžČĚŇŘŠŽ", @"\v{{{0}}}", "c e n r s z C E N R S Z");
        Add("çşÇŞ", @"\c{{{0}}}", "c s C S");
        Add("åůÅ", @"\r{{{0}}}", "a u A");
        return commands;

        void Add(string characters, string pattern, string names)
        {
            foreach (var (character, name) in characters.Zip(names.Split(' ')))
            {
                commands.Add(character, string.Format(CultureInfo.InvariantCulture, pattern, name));
            }
        }
    }
}
