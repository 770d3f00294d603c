using MarkovPolytope.Channels.Rules;
using MarkovPolytope.Codes.Grammar;

namespace MarkovPolytope.Channels;

/// <summary>A finite graph whose edges are letters, each with a positive cost. The first state is the start.</summary>
public sealed class Channel : IEquatable<Channel>
{
    internal const int MaxStateCount = 1_024;
    internal const int MaxAlphabetSize = 256;
    internal const int MaxEdgeCount = 16_384;

    /// <summary>The name of the one state of a channel that was given by its letters' costs.</summary>
    internal const string OnlyState = "any";

    internal const string DefaultLetters = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

    private readonly Dictionary<string, int> stateIndices;
    private readonly Dictionary<char, ChannelEdge>[] edgesByLetter;
    private readonly Lazy<ChannelPart[]> parts;

    /// <summary>A channel of these states. It is refused unless it can carry information from the first.</summary>
    public Channel(IEnumerable<ChannelState> states)
        : this(states, null) { }

    /// <param name="states">The states.</param>
    /// <param name="placeOf">Where a state, or one of its letters, stands in a file. Both are indices.</param>
    internal Channel(IEnumerable<ChannelState> states, Func<int, int?, string>? placeOf)
    {
        ArgumentNullException.ThrowIfNull(states);
        States = ResultList.Of(states.ToArray());
        var definition = new ChannelDefinition(States, placeOf);
        stateIndices = definition.IndexStates();
        Edges = definition.ResolveLetters(stateIndices);
        edgesByLetter = Array.ConvertAll(Edges, edges => edges.ToDictionary(edge => edge.Letter));
        Alphabet = string.Concat(Edges.SelectMany(edges => edges).Select(edge => edge.Letter).Distinct());
        List<int[]> components = definition.FindCarryingComponents(Edges);
        parts = new(() =>
            [.. components.Select(members => new ChannelPart(Edges, members)).OrderByDescending(part => part.Capacity)]
        );
    }

    /// <summary>Plain bits: the letters 0 and 1, each of cost 1.</summary>
    public static Channel Bits { get; } = FromLetterCosts([1, 1]);

    /// <summary>The states. The first is the start.</summary>
    public IReadOnlyList<ChannelState> States { get; }

    /// <summary>Each letter of the channel once, in the order of their first use.</summary>
    public string Alphabet { get; }

    /// <summary>The most bits that a unit of cost can carry in the long run.</summary>
    public double Capacity => Parts[0].Capacity;

    /// <summary>The letters of each state.</summary>
    internal ChannelEdge[][] Edges { get; }

    /// <summary>The parts in which a code can settle, the highest capacity first. Most channels have one.</summary>
    internal ChannelPart[] Parts => parts.Value;

    /// <summary>The letters of each state after which a choice of letters can still come again and again.</summary>
    internal ChannelEdge[][] LastingEdges =>
        Array.ConvertAll(Edges, edges =>
            Array.FindAll(edges, edge => Array.Exists(Parts, part => part.ClassOf[edge.Target] >= 0))
        );

    /// <summary>The smallest channel whose paths are all the strings that keep some rules, and can go on keeping them.</summary>
    public static Channel FromRules(ChannelRules rules, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(rules);
        return new RuleMachine(rules).ToChannel(cancellation);
    }

    /// <summary>A channel of one state, whose letters are 0 to 9, a to z and A to Z, as far as the costs go.</summary>
    public static Channel FromLetterCosts(IEnumerable<Fraction> costs)
    {
        Fraction[] listed = [.. costs];
        return listed.Length <= DefaultLetters.Length
            ? FromLetters(listed.Select((cost, index) => KeyValuePair.Create(DefaultLetters[index], cost)))
            : throw ChannelErrors.ChannelTooLarge.With(
                $"A list of costs has letters for {DefaultLetters.Length} of them, not {listed.Length:N0}. Give each letter with its cost."
            );
    }

    /// <summary>A channel of one state, with these letters and costs.</summary>
    public static Channel FromLetters(IEnumerable<KeyValuePair<char, Fraction>> costs) =>
        new([new ChannelState(OnlyState, costs.Select(cost => new ChannelLetter(cost.Key, cost.Value, OnlyState)))]);

    /// <summary>Whether both have the same states and letters, in the same order.</summary>
    public bool Equals(Channel? other) =>
        other is not null
        && States.Select(state => state.Name).SequenceEqual(other.States.Select(state => state.Name))
        && Edges.Zip(other.Edges).All(pair => pair.First.SequenceEqual(pair.Second));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Channel);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(States.Count, Alphabet, Edges[0][0]);

    /// <inheritdoc/>
    public override string ToString() =>
        States.Count == 1 && Alphabet.Length <= 4
            ? $"letters {ResultList.Join(Alphabet.Select(letter => VisibleText.Symbol(letter.ToString())))} of cost {ResultList.Join(Edges[0].Select(edge => edge.Cost))}"
            : FormattableString.Invariant(
                $"{Alphabet.Length} letters in {States.Count} {(States.Count == 1 ? "state" : "states")}"
            );

    /// <summary>Two letters in the order in which they play 0 and 1: as they come, unless they are those digits.</summary>
    internal static string AsBits(string letters) => letters == "10" ? "01" : letters;

    internal bool IsLetter(char character) => Alphabet.Contains(character, StringComparison.Ordinal);

    /// <summary>The state's index, or −1.</summary>
    internal int IndexOf(string state) => stateIndices.GetValueOrDefault(state, -1);

    /// <summary>The edge by which a state sends a letter, or null if it may not.</summary>
    internal ChannelEdge? Follow(int state, char letter) => edgesByLetter[state].GetValueOrDefault(letter);

    /// <summary>Follows letters as far as the channel allows.</summary>
    /// <returns>How many letters it allowed, the state after them, and their cost.</returns>
    internal (int Length, int State, double Cost) Walk(int state, ReadOnlySpan<char> letters)
    {
        int length = 0;
        double cost = 0;
        for (; length < letters.Length && Follow(state, letters[length]) is { } edge; length++)
        {
            (state, cost) = (edge.Target, cost + edge.Cost);
        }

        return (length, state, cost);
    }

    /// <summary>The cost of a path of the channel.</summary>
    internal Fraction ExactCostOf(int state, string path)
    {
        Fraction cost = 0;
        foreach (char letter in path)
        {
            ChannelEdge edge = edgesByLetter[state][letter];
            (state, cost) = (edge.Target, cost + edge.ExactCost);
        }

        return cost;
    }

    /// <summary>Every path of a given length from a state. There may be very many, so they are made one by one.</summary>
    internal IEnumerable<string> PathsFrom(int state, int length) =>
        length == 0
            ? [""]
            : Edges[state].SelectMany(edge => PathsFrom(edge.Target, length - 1).Select(path => edge.Letter + path));
}
