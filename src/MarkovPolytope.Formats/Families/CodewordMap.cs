using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Formats.Documents;
using MarkovPolytope.Formats.Schemas;

namespace MarkovPolytope.Formats.Families;

/// <summary>The part of a code file that gives one tree's codeword for each symbol.</summary>
internal static class CodewordMap
{
    /// <summary>The codewords in the order of the source's symbols, each of which must have exactly one.</summary>
    public static Node[] ByRank(Node map, int tree, AifvSource source, ReadContext context)
    {
        var codewords = new Node[source.Count];
        IReadOnlyList<Pair> pairs = (map as MapNode)?.Pairs
            ?? throw Error(FormatErrors.InvalidValue, map.Line, $"Tree {tree} must be a map of symbols to codewords.");
        foreach (Pair pair in pairs)
        {
            object symbol =
                source.Escape is not null && pair.Key == AifvEscape.Symbol
                    ? pair.Key
                    : context.At(pair.Line, null, () => SourceBuilder.SymbolOf(pair.Key, source.SymbolKind));
            int rank = source.RankOf(symbol);
            if (rank < 0)
            {
                throw Error(
                    CodeErrors.InvalidCode,
                    pair.Line,
                    $"Tree {tree} has a codeword for {VisibleText.QuoteSymbol(symbol)}, which has no weight above 0 under 'symbols'."
                );
            }

            codewords[rank] = codewords[rank] is null
                ? pair.Value
                : throw Error(
                    CodeErrors.DuplicateSymbol,
                    pair.Line,
                    $"Tree {tree} gives {VisibleText.QuoteSymbol(symbol)} twice."
                );
        }

        return Array.IndexOf(codewords, null) is >= 0 and int missing
            ? throw Error(
                CodeErrors.InvalidCode,
                map.Line,
                $"Tree {tree} has no codeword for {VisibleText.QuoteSymbol(source.Symbols[missing])}."
            )
            : codewords;

        MarkovPolytopeException Error(ErrorKind kind, int line, FormattableString message) =>
            context.Locate(kind.With(message), line);
    }
}
