namespace MarkovPolytope.Channels;

/// <summary>What the strings on a channel must keep to. <see cref="Channel.FromRules"/> finds the states.</summary>
public sealed record ChannelRules
{
    /// <summary>The letters, each one character.</summary>
    public string Letters { get; init; } = "01";

    /// <summary>The cost of each letter, in their order; null if all cost 1.</summary>
    public IReadOnlyList<Fraction>? LetterCosts { get; init; }

    /// <summary>The most times that any letter may come in a row.</summary>
    public int? MaxRun { get; init; }

    /// <summary>The words that may occur nowhere.</summary>
    public IReadOnlyList<string> Forbid { get; init; } = [];

    /// <summary>With two letters, the d of a (d, k) run-length limit: the fewest zeros before each one.</summary>
    public int? MinZeros { get; init; }

    /// <summary>With two letters, the k of a (d, k) run-length limit: the most zeros in a row.</summary>
    public int? MaxZeros { get; init; }

    /// <summary>The letters that <see cref="MaxImbalance"/> counts against the others. With two letters it may be left out.</summary>
    public string? Balance { get; init; }

    /// <summary>The most by which the two counts may differ, at every place from the start on.</summary>
    public int? MaxImbalance { get; init; }
}
