namespace MarkovPolytope.Codes;

/// <summary>What a code costs on data other than that for which it was designed.</summary>
public sealed class CodeMeasurement
{
    internal CodeMeasurement(double cost, double entropy, object[] unknownSymbols) =>
        (Cost, Entropy, UnknownSymbols) = (cost, entropy, ResultList.Of(unknownSymbols));

    /// <summary>The mean cost of a symbol, among those that can be encoded: on a sample as it stands, or on weights in the long run.</summary>
    public double Cost { get; }

    /// <summary>The entropy of those symbols' frequencies, in bits a symbol.</summary>
    public double Entropy { get; }

    /// <summary>The cost less the least that the entropy allows. It is below 0 if the code profits from a sample's order.</summary>
    public double Redundancy { get; internal init; }

    /// <summary>The symbols of the data that have no codeword of their own, most frequent first.</summary>
    public IReadOnlyList<object> UnknownSymbols { get; }

    /// <summary>Their share of the data.</summary>
    public double UnknownShare { get; internal init; }

    /// <summary>Whether every symbol has a codeword, or fits the escape.</summary>
    public bool CanEncode { get; internal init; }

    /// <summary>The number of symbols in the sample; null for weights.</summary>
    public long? SymbolCount { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Cost:0.######} a symbol");
}
