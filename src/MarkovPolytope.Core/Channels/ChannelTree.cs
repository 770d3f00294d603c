using MarkovPolytope.Aifv;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Channels;

/// <summary>One tree of a channel code, with a codeword for every symbol. Its type is its index in the code.</summary>
public sealed class ChannelTree : CodeTree
{
    internal ChannelTree(AifvSource source, Channel channel, int type, StoredTree stored)
        : base(type)
    {
        (Channel, State, StateIndex) = (channel, stored.State, channel.IndexOf(stored.State));
        Mode = ResultList.Of(stored.Mode.Order(StringComparer.Ordinal).ToArray());
        var codewords = new ChannelCodeword[source.Count];
        for (int rank = source.Count - 1; rank >= 0; rank--)
        {
            var (letters, next) = stored.Codewords[rank];
            double cost = channel.Walk(StateIndex, letters).Cost;
            codewords[rank] = new(source.Symbols[rank], source.Probabilities[rank], letters, cost, next);
            AverageCost += source.Probabilities[rank] * cost;
        }

        Codewords = ResultList.Of(codewords);
    }

    /// <summary>The name of the channel's state in which the tree's codewords start.</summary>
    public string State { get; }

    /// <summary>The strings, each as long as the code's delay, with which the output from this tree on may start.</summary>
    public IReadOnlyList<string> Mode { get; }

    /// <summary>The mean cost of the tree's codewords.</summary>
    public double AverageCost { get; }

    /// <summary>The codewords, likeliest symbol first.</summary>
    public IReadOnlyList<ChannelCodeword> Codewords { get; }

    internal Channel Channel { get; }

    internal int StateIndex { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"T{Type}");
}

/// <summary>A tree as a file or a search gives it, not yet checked.</summary>
/// <param name="State">The name of its state.</param>
/// <param name="Mode">The strings of its mode.</param>
/// <param name="Codewords">One for each symbol, in the order of the source's symbols.</param>
internal sealed record StoredTree(
    string State,
    IReadOnlyList<string> Mode,
    IReadOnlyList<(string Letters, int NextTree)> Codewords
);
