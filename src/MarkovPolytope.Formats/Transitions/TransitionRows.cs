using MarkovPolytope.Chains;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>One transition. Its numbers are indices in their columns, and a blank cost is −1.</summary>
internal readonly record struct Transition(int Target, int Probability, int Cost);

/// <summary>Neighbouring transitions of one action, up to the next run's first. An action without a name is −1.</summary>
internal readonly record struct Run(int Type, int Action, int First, int Line);

/// <summary>The transitions of a table or a matrix, in the order in which they were read.</summary>
internal sealed class TransitionRows
{
    private (int Type, int Action) current = (-1, -1);

    public BlockList<Transition> Transitions { get; } = new();

    public BlockList<Run> Runs { get; } = new();

    public NumberColumn Probabilities { get; } = new();

    public NumberColumn Costs { get; } = new();

    public bool UsesRewards { get; set; }

    /// <summary>Whether the header speaks of percentages, so that the cells may lack the sign.</summary>
    public bool MayBePercentages { get; set; }

    /// <summary>A state and its action, as the table calls them, for a message.</summary>
    public static string Describe(string state, string? action) =>
        $"state {VisibleText.Quote(state)}{(action is null ? "" : $", action {VisibleText.Quote(action)}")}";

    public static MarkovPolytopeException TooMany() =>
        FormatErrors.InputTooLarge.With($"The table has more than {Limits.Transitions:N0} transitions or lines.");

    /// <summary>Adds a cell to <see cref="Probabilities"/>. Errors do not name the place.</summary>
    public int AddProbability(ReadOnlySpan<char> text, int line, bool isInvariant = false)
    {
        int index = Probabilities.Add(text, line, isInvariant);
        return Probabilities[index] >= -Tolerances.Dust
            ? index
            : throw ChainErrors.InvalidTransitions.With(
                $"The probability {VisibleText.Quote(text.ToString())} is negative; it must be from 0 to 1."
            );
    }

    public void Add(int type, int action, int line, Transition transition)
    {
        if (current != (type, action))
        {
            current = (type, action);
            Runs.Add(new Run(type, action, Transitions.Count, line));
        }

        Transitions.Add(Transitions.Count < Limits.Transitions ? transition : throw TooMany());
    }

    /// <summary>The index after the run's last transition.</summary>
    public int EndOf(int run) => run + 1 < Runs.Count ? Runs[run + 1].First : Transitions.Count;

    /// <summary>Decides what commas and points mean, now that every cell has been seen.</summary>
    public void SettleNumbers(bool trustsPoint, ReadContext context)
    {
        // No probability is in the thousands.
        Probabilities.AssumeNoThousands();
        Probabilities.Settle('\0', trustsPoint, context);
        Costs.Settle(Probabilities.Mark, trustsPoint, context);
    }
}
