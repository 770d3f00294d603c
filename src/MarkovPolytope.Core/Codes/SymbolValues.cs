using System.Collections.Frozen;
using System.Globalization;
using System.Text;
using MarkovPolytope.Aifv;

namespace MarkovPolytope.Codes;

/// <summary>
/// A source's symbols as whole numbers: the byte, the number, the code point, or else the token's rank. C headers use
/// these values. Unlike a rank, a value can also be a symbol that the source does not have.
/// </summary>
internal sealed class SymbolValues
{
    private readonly AifvSource source;
    private readonly FrozenDictionary<int, int> ranks;

    public SymbolValues(AifvSource source)
    {
        this.source = source;
        AreNumbers =
            source.IsNumeric
            || (
                source.SymbolKind == SymbolKind.Token
                && source.Symbols.All(token => NumberIn((string)token) is not null)
            );
        ByRank = [.. source.Symbols.Select(symbol => ValueOf(symbol)!.Value)];
        ranks = Enumerable.Range(0, source.Count).ToFrozenDictionary(rank => ByRank[rank]);
    }

    public bool AreNumbers { get; }

    public int[] ByRank { get; }

    /// <summary>Only the one spelling of a number counts, or 1 and 01 would be the same symbol.</summary>
    public static int? NumberIn(string token) =>
        int.TryParse(token, CultureInfo.InvariantCulture, out int number) && TokenOf(number) == token ? number : null;

    public static string TokenOf(int number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>−1 if the source does not have the value.</summary>
    public int RankOf(int value) => ranks.TryGetValue(value, out int rank) ? rank : -1;

    /// <summary>Null if the symbol is not of the source's sort, or is a token that it does not have.</summary>
    public int? ValueOf(object symbol) =>
        symbol switch
        {
            byte value => value,
            string token when AreNumbers => NumberIn(token),
            string text when source.SymbolKind == SymbolKind.Character => AifvSource.IsCharacter(text)
                ? Rune.GetRuneAt(text, 0).Value
                : null,
            _ => source.RankOf(symbol) is >= 0 and int rank ? rank : null,
        };

    public object SymbolOf(int value) =>
        RankOf(value) is >= 0 and int rank ? source.Symbols[rank]
        : source.SymbolKind == SymbolKind.Byte && value is >= 0 and <= byte.MaxValue ? (byte)value
        : source.SymbolKind == SymbolKind.Character && !AreNumbers && Rune.IsValid(value) ? char.ConvertFromUtf32(value)
        : TokenOf(value);

    public int[] OfBytes(ReadOnlySpan<byte> message)
    {
        MessageSymbols.RequireBytes(source);
        return Array.ConvertAll(message.ToArray(), value => (int)value);
    }

    public int[] OfText(string message)
    {
        ArgumentNullException.ThrowIfNull(message);
        MessageSymbols.RequireCharacters(source);
        return OfTokens(MessageSymbols.CharactersOf(message));
    }

    public int[] OfTokens(IEnumerable<string> message)
    {
        MessageSymbols.RequireTokens(source);
        return [.. message.Select((token, at) => ValueOf(token) ?? throw MessageSymbols.NoCodeword(token, at))];
    }

    public byte[] ToBytes(int[] values)
    {
        MessageSymbols.RequireBytes(source);
        return Array.ConvertAll(values, value => (byte)value);
    }

    public string ToText(int[] values)
    {
        MessageSymbols.RequireCharacters(source);
        return string.Concat(ToTokens(values));
    }

    public string[] ToTokens(int[] values)
    {
        MessageSymbols.RequireTokens(source);
        return Array.ConvertAll(values, value => (string)SymbolOf(value));
    }

    /// <summary>The ranks of values, all of which the source must have.</summary>
    public ushort[] ToRanks(ReadOnlySpan<int> values)
    {
        var ranked = new ushort[values.Length];
        for (int at = 0; at < values.Length; at++)
        {
            ranked[at] = RankOf(values[at]) is >= 0 and int rank
                ? (ushort)rank
                : throw MessageSymbols.NoCodeword(SymbolOf(values[at]), at);
        }

        return ranked;
    }
}
