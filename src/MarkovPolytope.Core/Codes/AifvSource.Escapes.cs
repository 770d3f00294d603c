using MarkovPolytope.Codes;

namespace MarkovPolytope.Aifv;

// The trees of a code with an escape are built on an "alphabet": a source that ranks the escape among its symbols.
public sealed partial class AifvSource
{
    /// <summary>The escape of an alphabet; null in any source that users see.</summary>
    internal AifvEscape? Escape { get; }

    internal int EscapeRank => Escape is null ? -1 : RankOf(AifvEscape.Symbol);

    /// <summary>The mean number of raw bits a symbol.</summary>
    internal double RawBits => Escape is null ? 0 : Escape.Bits * Probabilities[EscapeRank];

    /// <summary>The likeliest symbols, to stand beside an escape. Digits become tokens, as an escaped number may have several.</summary>
    internal AifvSource Likeliest(int count) =>
        count >= Count && (!Values.AreNumbers || (IsNumeric && SymbolKind == SymbolKind.Token))
            ? this
            : new(
                Values.AreNumbers ? SymbolKind.Token : SymbolKind,
                Symbols.Zip(Weights, KeyValuePair.Create).Take(count)
            )
            {
                IsNumeric = Values.AreNumbers,
                Sample = Sample,
            };

    internal AifvSource AlphabetWith(AifvEscape escape) =>
        Count < MaxSymbolCount
            ? new(SymbolKind, Symbols.Zip(Weights, KeyValuePair.Create), escape)
            : throw CodeErrors.TooManySymbols.With(
                $"With its escape the code would have more than {MaxSymbolCount:N0} codewords, the most that are supported."
            );
}
