namespace MarkovPolytope.Channels;

/// <summary>How one tree of a channel code encodes one symbol.</summary>
public sealed class ChannelCodeword
{
    internal ChannelCodeword(object symbol, double probability, string letters, double cost, int nextTree) =>
        (Symbol, Probability, Letters, Cost, NextTree) = (symbol, probability, letters, cost, nextTree);

    /// <summary>The symbol: a byte or a string.</summary>
    public object Symbol { get; }

    /// <summary>The symbol's probability.</summary>
    public double Probability { get; }

    /// <summary>The letters that are sent; possibly none.</summary>
    public string Letters { get; }

    /// <summary>What the letters cost, from the tree's state.</summary>
    public double Cost { get; }

    /// <summary>The index of the tree that encodes the next symbol.</summary>
    public int NextTree { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{VisibleText.Symbol(Symbol)}={VisibleText.Escape(Letters)}";
}
