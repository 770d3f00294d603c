using System.Globalization;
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
                name_symbol value = name_values[name_ranks_by_value[middle]];
                if (value == symbol) return name_ranks_by_value[middle];
                if (value < symbol) low = middle + 1u;
                else high = middle;
            }
            return NAME_SYMBOL_COUNT;
        }

        static inline name_symbol name_symbol_of(uint32_t rank) { return name_values[rank]; }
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

    public static void Write(AifvSource source, CFile file)
    {
        file.Define(
            "SYMBOL_COUNT",
            source.Count,
            "The number of symbols. The likeliest has rank 0, the next rank 1, and so on."
        );
        switch (source.SymbolKind)
        {
            case SymbolKind.Byte:
                WriteValues(file, "a byte", [.. source.Symbols.Select(symbol => (int)(byte)symbol)]);
                break;
            case SymbolKind.Character:
                WriteValues(
                    file,
                    "a character, as its Unicode code point",
                    [.. source.Symbols.Select(symbol => Rune.GetRuneAt((string)symbol, 0).Value)]
                );
                break;
            default:
                string[] tokens = [.. source.Symbols.Cast<string>()];
                if (Array.TrueForAll(tokens, token => NumberIn(token) is not null))
                {
                    WriteValues(file, "a whole number", Array.ConvertAll(tokens, token => NumberIn(token)!.Value));
                }
                else
                {
                    WriteTokens(file, tokens);
                }

                break;
        }
    }

    // Only the one spelling of a number counts, or 1 and 01 would be the same symbol. C has no literal for the least int.
    private static int? NumberIn(string token) =>
        int.TryParse(token, CultureInfo.InvariantCulture, out int number)
        && number > int.MinValue
        && number.ToString(CultureInfo.InvariantCulture) == token
            ? number
            : null;

    private static void WriteValues(CFile file, string meaning, int[] values)
    {
        file.Add($"/* A symbol is {meaning}. */\ntypedef {CFile.TypeOf(values).Name} name_symbol;");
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
        file.Add(
            $"/* A symbol is an index into name_tokens. */\ntypedef {CFile.TypeOf([tokens.Length - 1]).Name} name_symbol;"
        );
        file.Strings("tokens", "The text of each symbol, in UTF-8.", tokens);
        file.Table("token_lengths", "The length of each text, in bytes.", tokens.Select(Encoding.UTF8.GetByteCount));
        file.Add(TokenFunctions);
    }
}
