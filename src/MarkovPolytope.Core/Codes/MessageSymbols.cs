using System.Buffers.Binary;
using System.Text;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Codes;

/// <summary>Turns bytes, text and tokens into what the coders of all families take, and back.</summary>
internal static class MessageSymbols
{
    public static void RequireBytes(AifvSource source) =>
        Require(source, source.SymbolKind == SymbolKind.Byte, "bytes");

    public static void RequireCharacters(AifvSource source) =>
        Require(source, source.SymbolKind == SymbolKind.Character, "characters");

    public static void RequireTokens(AifvSource source) =>
        Require(source, source.SymbolKind != SymbolKind.Byte, "tokens");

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
        var rankOfScalar = new Dictionary<int, ushort>();
        int count = 0;
        for (int at = 0, length; at < message.Length; at += length)
        {
            length = char.IsSurrogatePair(message, at) ? 2 : 1;
            int scalar = length == 2 ? char.ConvertToUtf32(message, at) : message[at];
            if (!rankOfScalar.TryGetValue(scalar, out ushort rank))
            {
                rankOfScalar[scalar] = rank = RankOf(source, message.Substring(at, length), count);
            }

            ranks[count++] = rank;
        }

        return ranks.AsSpan(0, count);
    }

    public static ushort[] RanksOfTokens(AifvSource source, IEnumerable<string> message)
    {
        RequireTokens(source);
        return [.. message.Select((token, position) => RankOf(source, token, position))];
    }

    public static string TextOf(AifvSource source, byte[] ranks) =>
        new StringBuilder(ranks.Length / 2).AppendJoin(null, Tokens(source, ranks)).ToString();

    public static string[] TokensOf(AifvSource source, byte[] ranks) => [.. Tokens(source, ranks)];

    private static IEnumerable<string> Tokens(AifvSource source, byte[] ranks)
    {
        for (int at = 0; at < ranks.Length; at += 2)
        {
            yield return (string)source.Symbols[BinaryPrimitives.ReadUInt16LittleEndian(ranks.AsSpan(at))];
        }
    }

    private static ushort RankOf(AifvSource source, string symbol, int position) =>
        source.RankOf(symbol) is >= 0 and int rank ? (ushort)rank : throw NoCodeword(symbol, position);

    private static MarkovPolytopeException NoCodeword(object symbol, long position) =>
        CodeErrors.SymbolWithoutCodeword.With(
            $"The code has no codeword for {VisibleText.QuoteSymbol(symbol)}, at position {position} (counting from 0)."
        );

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
