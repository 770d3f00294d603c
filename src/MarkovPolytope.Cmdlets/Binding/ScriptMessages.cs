using System.Management.Automation;
using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Turns a script's symbols into a message, and a message back into the form in which it was given.</summary>
internal static class ScriptMessages
{
    public static EncodedMessage Encode(LosslessCode code, List<object?> symbols) =>
        code.SymbolKind switch
        {
            SymbolKind.Byte => code.EncodeBytes([.. symbols.Select(ByteOf)]),

            // The two halves of an emoji arrive as separate chars.
            SymbolKind.Character when symbols.TrueForAll(symbol => symbol is char) => code.EncodeText(
                string.Concat(symbols)
            ),
            _ when code.Source.Values.AreNumbers && NumbersIn(symbols) is { } numbers => code.EncodeNumbers(numbers),
            _ => code.EncodeTokens(symbols.Select(ScriptValues.TextOf)),
        };

    /// <summary>Bytes go out as one array: one at a time they take seconds for each megabyte.</summary>
    public static void WriteDecoded(Cmdlet cmdlet, EncodedMessage message, bool asNumbers)
    {
        object decoded = message.Source.SymbolKind switch
        {
            _ when asNumbers || message.IsOfNumbers => message.DecodeNumbers(),
            SymbolKind.Byte => message.DecodeBytes(),
            SymbolKind.Character => message.DecodeText(),
            _ => message.DecodeTokens(),
        };
        cmdlet.WriteObject(decoded, enumerateCollection: decoded is int[] or string[]);
    }

    public static byte ByteOf(object? symbol, int position) =>
        symbol switch
        {
            byte value => value,
            not (string or char) when byte.TryParse(ScriptValues.TextOf(symbol), out byte value) => value,
            _ => throw CodeErrors.SymbolKindMismatch.With(
                $"The code is for bytes, but the symbol at position {position} (counting from 0) is {VisibleText.Quote(ScriptValues.TextOf(symbol))}."
            ),
        };

    /// <summary>Null unless every symbol is a whole number, and none was given as text.</summary>
    private static int[]? NumbersIn(List<object?> symbols)
    {
        var numbers = new int[symbols.Count];
        for (int at = 0; at < numbers.Length; at++)
        {
            if (
                symbols[at] is string or char
                || (symbols[at] as int? ?? SymbolValues.NumberIn(ScriptValues.TextOf(symbols[at]))) is not { } number
            )
            {
                return null;
            }

            numbers[at] = number;
        }

        return numbers;
    }
}
