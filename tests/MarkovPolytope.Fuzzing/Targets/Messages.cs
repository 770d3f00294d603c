using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Fuzzing.Targets;

/// <summary>Messages as lists of symbols, whatever their kind.</summary>
internal static class Messages
{
    public static object[] Typical(LosslessCode code, int length)
    {
        var random = new Random(length);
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
