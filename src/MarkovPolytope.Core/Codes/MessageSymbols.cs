using System.Buffers.Binary;
using System.Text;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Codes;

/// <summary>Turns bytes, text and tokens into what the coders of all families take, and back.</summary>
internal static class MessageSymbols
{
    // Latin, Greek, Cyrillic, Hebrew and Arabic letters all lie below this.
    private const int CommonCharacters = 0x800;

    public static void RequireBytes(AifvSource source) =>
        Require(source, source.SymbolKind == SymbolKind.Byte, "bytes");

    public static void RequireCharacters(AifvSource source) =>
        Require(source, source.SymbolKind == SymbolKind.Character, "characters");

    public static void RequireTokens(AifvSource source) =>
        Require(source, source.SymbolKind != SymbolKind.Byte, "tokens");

    public static void RequireNumbers(AifvSource source) => Require(source, source.Values.AreNumbers, "numbers");

    /// <summary>Each Unicode scalar of a text, or half of a surrogate pair where that stands alone.</summary>
    public static IEnumerable<string> CharactersOf(string text)
    {
        for (int at = 0, length; at < text.Length; at += length)
        {
            yield return text.Substring(at, length = char.IsSurrogatePair(text, at) ? 2 : 1);
        }
    }

    /// <summary>Throws unless each byte is a symbol of the source.</summary>
    /// <param name="source">The source.</param>
    /// <param name="bytes">A message, or a part of one.</param>
    /// <param name="offset">Where the part starts in the message.</param>
    public static void CheckBytes(AifvSource source, ReadOnlySpan<byte> bytes, long offset = 0)
    {
        RequireBytes(source);
        if (bytes.IndexOfAnyExcept(source.ByteSymbols) is >= 0 and int at)
        {
            throw NoCodeword(bytes[at], offset + at);
        }
    }

    public static ReadOnlySpan<ushort> RanksOfText(AifvSource source, string message)
    {
        ArgumentNullException.ThrowIfNull(message);
        RequireCharacters(source);
        var ranks = new ushort[message.Length];

        // The table holds a rank plus 1, and 0 for a character that has not occurred yet.
        Span<int> common = stackalloc int[CommonCharacters];
        var rare = new Dictionary<int, ushort>();
        int count = 0;
        for (int at = 0; at < message.Length; at++, count++)
        {
            int scalar = message[at];
            if (scalar < CommonCharacters)
            {
                if (common[scalar] == 0)
                {
                    common[scalar] = 1 + RankOf(source, message.Substring(at, 1), count);
                }

                ranks[count] = (ushort)(common[scalar] - 1);
                continue;
            }

            int start = at;
            scalar = char.IsSurrogatePair(message, at) ? char.ConvertToUtf32(message, at++) : scalar;
            if (!rare.TryGetValue(scalar, out ranks[count]))
            {
                rare[scalar] = ranks[count] = RankOf(source, message[start..(at + 1)], count);
            }
        }

        return ranks.AsSpan(0, count);
    }

    public static ushort[] RanksOfTokens(AifvSource source, IEnumerable<string> message)
    {
        RequireTokens(source);
        return [.. message.Select((token, position) => RankOf(source, token, position))];
    }

    public static string TextOf(AifvSource source, byte[] ranks)
    {
        int count = ranks.Length / 2;
        if (source.Count > count || source.Symbols.Any(symbol => ((string)symbol).Length > 1))
        {
            var text = new StringBuilder(count);
            for (int at = 0; at < count; at++)
            {
                text.Append((string)source.Symbols[RankAt(ranks, at)]);
            }

            return text.ToString();
        }

        char[] characters = [.. source.Symbols.Select(symbol => ((string)symbol)[0])];
        return string.Create(count, (ranks, characters), static (text, message) =>
        {
            for (int at = 0; at < text.Length; at++)
            {
                text[at] = message.characters[RankAt(message.ranks, at)];
            }
        });
    }

    public static string[] TokensOf(AifvSource source, byte[] ranks)
    {
        var tokens = new string[ranks.Length / 2];
        for (int at = 0; at < tokens.Length; at++)
        {
            tokens[at] = (string)source.Symbols[RankAt(ranks, at)];
        }

        return tokens;
    }

    public static int[] ValuesOf(AifvSource source, byte[] symbols)
    {
        if (source.SymbolKind == SymbolKind.Byte)
        {
            return source.Values.OfBytes(symbols);
        }

        var values = new int[symbols.Length / 2];
        for (int at = 0; at < values.Length; at++)
        {
            values[at] = source.Values.ByRank[RankAt(symbols, at)];
        }

        return values;
    }

    public static MarkovPolytopeException NoCodeword(object symbol, long position, string remark = "") =>
        CodeErrors.SymbolWithoutCodeword.With(
            $"The code has no codeword for {VisibleText.QuoteSymbol(symbol)}, at position {position} (counting from 0).{remark}"
        );

    private static int RankAt(byte[] ranks, int position) =>
        BinaryPrimitives.ReadUInt16LittleEndian(ranks.AsSpan(2 * position));

    private static ushort RankOf(AifvSource source, string symbol, int position) =>
        source.RankOf(symbol) is >= 0 and int rank ? (ushort)rank : throw NoCodeword(symbol, position);

    private static void Require(AifvSource source, bool fits, string message)
    {
        if (!fits)
        {
            throw CodeErrors.SymbolKindMismatch.With(
                $"The message is made of {message}, but the code's symbols are of the kind {source.SymbolKind}."
            );
        }
    }
}
