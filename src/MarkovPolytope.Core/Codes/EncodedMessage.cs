using MarkovPolytope.Aifv;

namespace MarkovPolytope.Codes;

/// <summary>A message in a code of any family. Its output alone may not tell where it ends, so it has a count.</summary>
public abstract partial class EncodedMessage
{
    private protected EncodedMessage(AifvSource source, int symbolCount)
    {
        Source = source;
        SymbolCount = symbolCount;
        IsOfNumbers = source is { IsNumeric: true, SymbolKind: SymbolKind.Token };
    }

    /// <summary>The number of symbols in the message.</summary>
    public int SymbolCount { get; }

    internal AifvSource Source { get; }

    /// <summary>The output as bytes, from which <see cref="LosslessCode.ReadBytes"/> rebuilds the message.</summary>
    internal abstract ReadOnlySpan<byte> Packed { get; }

    /// <summary>What the output costs, in the unit of the code's cost.</summary>
    internal abstract double TotalCost { get; }

    /// <summary>Whether the message was given as numbers. Bare output does not tell, and a string of digits then stays one.</summary>
    internal bool IsOfNumbers { get; private set; }

    /// <summary>Whether the message may hold symbols without a rank, which only <see cref="DecodeValues"/> gives.</summary>
    private protected virtual bool HasEscape => false;

    /// <summary>The message of a code for bytes.</summary>
    public byte[] DecodeBytes()
    {
        MessageSymbols.RequireBytes(Source);
        return HasEscape ? Source.Values.ToBytes(DecodeValues()) : DecodeSymbols();
    }

    /// <summary>The message of a code for characters.</summary>
    public string DecodeText()
    {
        MessageSymbols.RequireCharacters(Source);
        return HasEscape ? Source.Values.ToText(DecodeValues()) : MessageSymbols.TextOf(Source, DecodeSymbols());
    }

    /// <summary>The message of a code for tokens or characters, as a list of symbols.</summary>
    public string[] DecodeTokens()
    {
        MessageSymbols.RequireTokens(Source);
        return HasEscape ? Source.Values.ToTokens(DecodeValues()) : MessageSymbols.TokensOf(Source, DecodeSymbols());
    }

    /// <summary>The message of a code whose symbols are whole numbers.</summary>
    public int[] DecodeNumbers()
    {
        MessageSymbols.RequireNumbers(Source);
        return DecodeValues();
    }

    /// <summary>The message of any code, as <see cref="SymbolValues"/>.</summary>
    internal virtual int[] DecodeValues() => MessageSymbols.ValuesOf(Source, DecodeSymbols());

    /// <summary>Notes the form of a message that has just been made.</summary>
    internal EncodedMessage GivenAs(bool numbers)
    {
        IsOfNumbers = numbers;
        return this;
    }

    /// <summary>Bytes as themselves; any other symbols as their ranks, in two bytes each, the low one first.</summary>
    private protected abstract byte[] DecodeSymbols();
}
