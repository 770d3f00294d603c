using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>What the number of a transition stands for.</summary>
internal enum WeightKind
{
    Probability,
    Count,
    Rate,
}

/// <summary>One transition. Its weight is an index in the column of weights.</summary>
internal readonly record struct Transition(int Target, int Weight);

/// <summary>Neighbouring transitions of one action, up to the next run's first. An action without a name is −1.</summary>
internal readonly record struct Run(int Type, int Action, int First, int Line);

/// <summary>The transitions of a table, a matrix or a log, in the order in which they were read.</summary>
internal sealed class TransitionRows
{
    /// <summary>The type of a run whose action is forbidden.</summary>
    public const int Dropped = -1;

    private (int Type, int Action) current = (-1, -1);

    public BlockList<Transition> Transitions { get; } = new();

    public BlockList<Run> Runs { get; } = new();

    public WeightKind Kind { get; set; }

    public NumberColumn Weights { get; } = new();

    public ValueColumn Costs { get; } = new();

    /// <summary>The header of the costs or rewards, if there is such a column.</summary>
    public string? CostName { get; set; }

    public bool UsesRewards { get; set; }

    /// <summary>Whether the header speaks of percentages, so that the cells may lack the sign.</summary>
    public bool MayBePercentages { get; set; }

    public List<FurtherColumn> Further { get; } = [];

    /// <summary>The runs from this one on were not read, but added for states that stay where they are.</summary>
    public int FirstAddedRun { get; private set; } = int.MaxValue;

    public string CostNoun => UsesRewards ? "reward" : "cost";

    public string WeightNoun =>
        Kind switch
        {
            WeightKind.Rate => "rate",
            WeightKind.Count => "count",
            _ => "probability",
        };

    /// <summary>A state and its action, as the table calls them, for a message.</summary>
    public static string Describe(string state, string? action) =>
        $"state {VisibleText.Quote(state)}{(action is null ? "" : $", action {VisibleText.Quote(action)}")}";

    public static MarkovPolytopeException TooMany() =>
        FormatErrors.InputTooLarge.With($"The table has more than {Limits.Transitions:N0} transitions or lines.");

    /// <summary>Adds a cell to <see cref="Weights"/>. Errors do not name the place.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="line">Its line.</param>
    /// <param name="isInvariant">Whether it was a script's number.</param>
    /// <param name="isDiagonal">Whether it leads back to its own state, for which a table of rates may give minus the others' sum.</param>
    public int AddWeight(ReadOnlySpan<char> text, int line, bool isInvariant, bool isDiagonal)
    {
        int index =
            text is [>= '0' and <= '9', ..] || !NumberText.IsMissing(text)
                ? Weights.Add(text, line, isInvariant)
                : throw FormatErrors.InvalidNumber.With(
                    $"{VisibleText.Quote(text.ToString())} means that the state has no data. If the process ends there, make it an end state: let it lead to itself with 1. Otherwise put a number in its place."
                );
        if (Weights[index] >= -Tolerances.Dust || (isDiagonal && Kind == WeightKind.Rate))
        {
            return index;
        }

        string rule = Kind == WeightKind.Probability ? "from 0 to 1" : "0 or more",
            hint = isDiagonal ? " If these are rates, name the column rate, or let each row of a matrix sum to 0." : "";
        throw ChainErrors.InvalidTransitions.With(
            $"The {WeightNoun} {VisibleText.Quote(text.ToString())} is negative; it must be {rule}.{hint}"
        );
    }

    /// <summary>Adds a transition, with the index of its cost or −1.</summary>
    public void Add(int type, int action, int line, Transition transition, int cost = -1)
    {
        if (current != (type, action))
        {
            current = (type, action);
            Runs.Add(new Run(type, action, Transitions.Count, line));
        }

        if (cost >= 0)
        {
            Costs.Set(Transitions.Count, cost);
        }

        Transitions.Add(Transitions.Count < Limits.Transitions ? transition : throw TooMany());
    }

    /// <summary>Gives a state that has no rows one that stays there. All that was read must have been added and settled.</summary>
    public void AddStay(int type, int target)
    {
        (FirstAddedRun, current) = (Math.Min(FirstAddedRun, Runs.Count), (-1, -1));
        Add(type, -1, 0, new Transition(target, Weights.Add("0", 0, isInvariant: true)));
    }

    /// <summary>The index after the run's last transition.</summary>
    public int EndOf(int run) => run + 1 < Runs.Count ? Runs[run + 1].First : Transitions.Count;

    /// <summary>Decides what commas and points mean, now that every cell has been seen.</summary>
    public void Settle(bool trustsPoint, ReadContext context)
    {
        if (Kind == WeightKind.Probability)
        {
            // No probability is in the thousands.
            Weights.AssumeNoThousands();
        }

        Weights.Settle(Kind == WeightKind.Probability ? '\0' : Costs.Numbers.Mark, trustsPoint, context);
        Costs.Numbers.Settle(Weights.Mark, trustsPoint, context);
        Further.ForEach(column =>
            column.Settle(Weights.Mark != 0 ? Weights.Mark : Costs.Numbers.Mark, trustsPoint, context)
        );
    }
}
