using System.Globalization;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Formats.Schemas;

/// <summary>Collects symbols and weights from a document, a table or a script, so that each fault is reported with its line.</summary>
/// <param name="kind">Null for characters if every symbol is one, and otherwise tokens.</param>
/// <param name="context">For messages.</param>
internal sealed class SourceBuilder(SymbolKind? kind, ReadContext context)
{
    private readonly Dictionary<object, int> lines = [];
    private readonly List<KeyValuePair<object, Fraction>> weights = [];

    /// <summary>Whether symbols that all spell whole numbers are numbers. In a table they are, and in a script's strings not.</summary>
    public bool ReadsNumbers { get; init; } = true;

    /// <summary>The binary sample that such numbers were counted in.</summary>
    public SampleFormat? Sample { get; init; }

    /// <summary>The sum of the weights so far, rounded.</summary>
    public double RoughTotal => weights.Sum(entry => entry.Value.ToDouble());

    /// <summary>Reads a symbol of a given kind. A byte is written as 0 to 255, or as 0x00 to 0xFF.</summary>
    public static object SymbolOf(string text, SymbolKind? kind) =>
        kind != SymbolKind.Byte ? text
        : byte.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out byte value)
        || (
            text is ['0', 'x' or 'X', .. var digits]
            && byte.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out value)
        )
            ? value
        : throw CodeErrors.InvalidSymbol.With($"The symbol {VisibleText.Quote(text)} is not a byte from 0 to 255.");

    /// <param name="text">The symbol.</param>
    /// <param name="line">Its line, or 0.</param>
    /// <param name="weightOf">Reads its weight.</param>
    public void Add(string text, int line, Func<Fraction> weightOf) => context.At(line, null, () =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            object symbol = SymbolOf(text, kind);
            if (!lines.TryAdd(symbol, line))
            {
                string first =
                    line > 0
                        ? FormattableString.Invariant(
                            $", first {(context.File is null ? "in row" : "on line")} {lines[symbol]}"
                        )
                        : "";
                throw CodeErrors.DuplicateSymbol.With(
                    $"The symbol {VisibleText.QuoteSymbol(symbol)} is given twice{first}."
                );
            }

            Fraction weight = WeightOf(symbol, weightOf);
            AifvSource.CheckEntry(kind ?? SymbolKind.Token, symbol, weight, weights.Count);
            if (weight.Sign > 0)
            {
                weights.Add(new(symbol, weight));
            }

            return weight;
        });

    public AifvSource Build() =>
        context.At(0, null, () =>
            new AifvSource(kind ?? AifvSource.KindOf(lines.Keys.Cast<string>()), weights)
            {
                IsNumeric =
                    ReadsNumbers
                    && lines.Keys.All(symbol => symbol is string text && SymbolValues.NumberIn(text) is not null),
                Sample = Sample,
            }
        );

    private static Fraction WeightOf(object symbol, Func<Fraction> weightOf)
    {
        try
        {
            return weightOf();
        }
        catch (MarkovPolytopeException error)
        {
            throw (error.Kind == FormatErrors.InvalidNumber ? CodeErrors.InvalidWeight : error.Kind).With(
                $"The weight of {VisibleText.QuoteSymbol(symbol)}: {error.Message}"
            );
        }
    }
}
