namespace MarkovPolytope.Contexts;

/// <summary>How one tree of a context code encodes one symbol.</summary>
public sealed class ContextCodeword
{
    internal ContextCodeword(object symbol, double probability, string bits, int nextMode, int nextTree) =>
        (Symbol, Probability, Bits, NextMode, NextTree) = (symbol, probability, bits, nextMode, nextTree);

    /// <summary>The symbol: a byte or a string.</summary>
    public object Symbol { get; }

    /// <summary>The symbol's probability in the tree's context.</summary>
    public double Probability { get; }

    /// <summary>The bits that are sent; possibly none.</summary>
    public string Bits { get; }

    /// <summary>The mode of the next tree.</summary>
    public int NextMode { get; }

    /// <summary>The index of the tree that encodes the next symbol.</summary>
    public int NextTree { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{VisibleText.Symbol(Symbol)}={Bits}";
}
