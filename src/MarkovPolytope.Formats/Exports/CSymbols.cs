using System.Text;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Formats.Exports;

/// <summary>A source's symbols in C: their type, and the functions between a symbol and its rank.</summary>
internal static class CSymbols
{
    private const string ValueFunctions = """
        /* The rank of a symbol, or NAME_SYMBOL_COUNT or more if the code does not have it. */
        static inline uint32_t name_rank_of(name_symbol symbol)
        {
            uint32_t low = 0, high = NAME_SYMBOL_COUNT;
            while (low < high) {
                uint32_t middle = low + (high - low) / 2u;
                name_symbol value = (name_symbol)name_values[name_ranks_by_value[middle]];
                if (value == symbol) return name_ranks_by_value[middle];
                if (value < symbol) low = middle + 1u;
                else high = middle;
            }
            return NAME_SYMBOL_COUNT;
        }

        static inline name_symbol name_symbol_of(uint32_t rank) { return (name_symbol)name_values[rank]; }
        """;

    private const string TokenFunctions = """
        /* Sets *symbol to the token that has these bytes. */
        static inline name_status name_find_token(const char *text, size_t length, name_symbol *symbol)
        {
            uint32_t rank;
            for (rank = 0; rank < NAME_SYMBOL_COUNT; rank++) {
                size_t same = 0;
                if (name_token_lengths[rank] != length) continue;
                while (same < length && name_tokens[rank][same] == text[same]) same++;
                if (same == length) {
                    *symbol = (name_symbol)rank;
                    return NAME_SUCCESS;
                }
            }
            return NAME_UNKNOWN_SYMBOL;
        }

        /* The rank of a symbol, or NAME_SYMBOL_COUNT or more if the code does not have it. */
        static inline uint32_t name_rank_of(name_symbol symbol) { return symbol; }

        static inline name_symbol name_symbol_of(uint32_t rank) { return (name_symbol)rank; }
        """;

    public static void Write(AifvSource source, AifvEscape? escape, CFile file)
    {
        file.Define(
            "SYMBOL_COUNT",
            source.Count,
            "The number of symbols. The likeliest has rank 0, the next rank 1, and so on."
        );
        if (source is { SymbolKind: SymbolKind.Token, Values.AreNumbers: false })
        {
            WriteTokens(file, [.. source.Symbols.Cast<string>()]);
            return;
        }

        string meaning =
            source.Values.AreNumbers ? "a whole number"
            : source.SymbolKind == SymbolKind.Byte ? "a byte"
            : "a character, as its Unicode code point";

        // Readings of the sample's own type can then be passed as they are.
        int[] sampled = source.Sample?.Type switch
        {
            SampleType.Int16 => [short.MinValue],
            SampleType.UInt16 => [ushort.MaxValue],
            _ => [],
        };
        file.Typedef(
            "symbol",
            $"A symbol is {meaning}.",
            [.. source.Values.ByRank, .. sampled, escape?.Least ?? 0, escape?.Most ?? 0]
        );
        WriteValues(file, source.Values.ByRank);
        if (escape is not null)
        {
            WriteEscape(file, escape, source.SymbolKind);
        }
    }

    private static void WriteEscape(CFile file, AifvEscape escape, SymbolKind kind)
    {
        // In unsigned arithmetic, one comparison checks both ends of the range.
        FormattableString fits =
            escape.Bits == 32 ? (FormattableString)$"(void)value, 1"
            : kind == SymbolKind.Character
                ? (FormattableString)
                    $"value <= {Math.Min(escape.Most, 0x10FFFF)}u && (value < 0xD800u || value > 0xDFFFu)"
            : $"(uint32_t)(value + {-escape.Least}u) <= {(long)escape.Most - escape.Least}u";
        FormattableString value = escape.IsSigned
            ? (FormattableString)$"(raw > {escape.Most}u ? -(int32_t)(~raw & {escape.Most}u) - 1 : (int32_t)raw)"
            : $"raw";
        file.Define(
            "ESCAPE_BITS",
            escape.Bits,
            "Any other symbol is the escape's codeword, and then its value in so many bits."
        );
        file.Add(
            FormattableString.Invariant(
                $$"""
                static inline int name_can_escape(uint32_t value) { return {{fits}}; }

                static inline name_symbol name_escaped(uint32_t raw) { return (name_symbol){{value}}; }
                """
            )
        );
    }

    private static void WriteValues(CFile file, int[] values)
    {
        file.Table("values", "The symbol of each rank.", values);
        file.Table(
            "ranks_by_value",
            "The ranks, from that of the lowest symbol to that of the highest.",
            Enumerable.Range(0, values.Length).OrderBy(rank => values[rank])
        );
        file.Add(ValueFunctions);
    }

    private static void WriteTokens(CFile file, string[] tokens)
    {
        file.Typedef("symbol", "A symbol is an index into name_tokens.", [tokens.Length - 1]);
        file.Strings("tokens", "The text of each symbol, in UTF-8.", tokens);
        file.Table("token_lengths", "The length of each text, in bytes.", tokens.Select(Encoding.UTF8.GetByteCount));
        file.Add(TokenFunctions);
    }
}
