namespace MarkovPolytope.Channels;

/// <summary>A letter that a state of a channel may send.</summary>
/// <param name="letter">The character.</param>
/// <param name="cost">What it costs to send.</param>
/// <param name="next">The name of the state that it leads to.</param>
public sealed class ChannelLetter(char letter, Fraction cost, string next)
{
    /// <summary>The character.</summary>
    public char Letter { get; } = letter;

    /// <summary>What the letter costs to send from its state.</summary>
    public double Cost { get; } = cost.ToDouble();

    /// <summary>The cost as it was given.</summary>
    public Fraction ExactCost { get; } = cost;

    /// <summary>The name of the state that the letter leads to.</summary>
    public string Next { get; } = next ?? throw new ArgumentNullException(nameof(next));

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{VisibleText.Symbol(Letter.ToString())} ({Cost}) to {VisibleText.Escape(Next)}");

    /// <summary>The letter that a user wrote as text, in the named state.</summary>
    internal static char Parse(string text, string state) =>
        text.Length == 1
            ? text[0]
            : throw ChannelErrors.InvalidLetter.With(
                $"State {VisibleText.Quote(state)} has the letter {VisibleText.Quote(text)}. A letter is one character, no higher than U+FFFF."
            );
}
