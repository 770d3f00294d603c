namespace MarkovPolytope.Channels;

/// <summary>A state of a channel, and the letters that it may send.</summary>
/// <param name="name">What the letters of the channel call this state.</param>
/// <param name="letters">The letters.</param>
public sealed class ChannelState(string name, IEnumerable<ChannelLetter> letters)
{
    /// <summary>The state's name.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>The letters, in the order in which they were given.</summary>
    public IReadOnlyList<ChannelLetter> Letters { get; } = ResultList.Of(letters.ToArray());

    /// <inheritdoc/>
    public override string ToString() => Name;
}
