using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;
using MarkovPolytope.Contexts;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>Messages as lists of symbols, whatever their kind.</summary>
internal static class Messages
{
    public static object[] Typical(LosslessCode code, int length)
    {
        var random = new Random(length);
        if (code is ContextCode withMemory)
        {
            var (message, context) = (new object[length], withMemory.Contexts[0]);
            for (int at = 0; at < length; at++)
            {
                int rank = random.Next(random.Next(context.NextContexts.Count) + 1);
                (message[at], context) = (
                    context.Source.Symbols[rank],
                    withMemory.Contexts[context.NextContexts[rank]]
                );
            }

            return message;
        }

        return
        [
            .. Enumerable
                .Range(0, length)
                .Select(_ => code.Source.Symbols[random.Next(random.Next(code.SymbolCount) + 1)]),
        ];
    }

    public static EncodedMessage Encode(LosslessCode code, object[] message) =>
        code.SymbolKind == SymbolKind.Byte
            ? code.EncodeBytes([.. message.Cast<byte>()])
            : code.EncodeTokens(message.Cast<string>());

    public static object[] Decode(LosslessCode code, EncodedMessage message) =>
        code.SymbolKind == SymbolKind.Byte ? [.. message.DecodeBytes().Cast<object>()] : [.. message.DecodeTokens()];
}
