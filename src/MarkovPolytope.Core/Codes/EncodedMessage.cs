using MarkovPolytope.Aifv;

namespace MarkovPolytope.Codes;

/// <summary>A message in a code of any family. Its output alone may not tell where it ends, so it has a count.</summary>
public abstract class EncodedMessage
{
    private protected EncodedMessage(AifvSource source, int symbolCount)
    {
        Source = source;
        SymbolCount = symbolCount;
    }

    /// <summary>The number of symbols in the message.</summary>
    public int SymbolCount { get; }

    internal AifvSource Source { get; }

    /// <summary>The output as bytes, from which <see cref="LosslessCode.ReadBytes"/> rebuilds the message.</summary>
    internal abstract ReadOnlySpan<byte> Packed { get; }

    /// <summary>The message of a code for bytes.</summary>
    public byte[] DecodeBytes()
    {
        MessageSymbols.RequireBytes(Source);
        return DecodeSymbols();
    }

    /// <summary>The message of a code for characters.</summary>
    public string DecodeText()
    {
        MessageSymbols.RequireCharacters(Source);
        return MessageSymbols.TextOf(Source, DecodeSymbols());
    }

    /// <summary>The message of a code for tokens or characters, as a list of symbols.</summary>
    public string[] DecodeTokens()
    {
        MessageSymbols.RequireTokens(Source);
        return MessageSymbols.TokensOf(Source, DecodeSymbols());
    }

    /// <summary>Bytes as themselves; any other symbols as their ranks, in two bytes each, the low one first.</summary>
    private protected abstract byte[] DecodeSymbols();
}
