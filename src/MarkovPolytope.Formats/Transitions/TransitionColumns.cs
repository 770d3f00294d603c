using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Where the columns of a transition table are, in a CSV header or among a piped row's properties.</summary>
/// <remarks>A column that is absent is −1.</remarks>
internal sealed class TransitionColumns
{
    public const string Rule =
        "A transition table needs a header with state, next and probability, and may have action and cost.";

    // In each list an earlier name wins.
    public static readonly string[] RewardNames = ["Reward", "Profit", "Payoff"];
    public static readonly string[] StateNames =
        "State From FromState StateFrom CurrentState Current Source Src Origin IdStateFrom S Type".Split(' ');
    private static readonly string[] ActionNames = "Action Choice Decision Control Option IdAction Act A".Split(' ');
    private static readonly string[] NextNames = (
        "Next NextState To ToState StateTo NewState Successor Target Destination Dest Dst IdStateTo NextType "
        + "State' S' SNext SPrime"
    ).Split(' ');
    private static readonly string[] ProbabilityNames =
        "Probability Probabilities TransitionProbability Prob P Pr Chance Percent Percentage".Split(' ');

    private readonly IReadOnlyList<string> header;

    public TransitionColumns(IReadOnlyList<string> header)
    {
        this.header = header;
        (State, Action) = (ColumnNames.Find(header, StateNames), ColumnNames.Find(header, ActionNames));
        (Next, Probability) = (ColumnNames.Find(header, NextNames), ColumnNames.Find(header, ProbabilityNames));

        // The paper's words: a type, and then one of its states.
        int type = ColumnNames.Find(header, ["Type"]);
        if (Action < 0 && type >= 0 && type < State && ColumnNames.Is(header[State], "State"))
        {
            (State, Action) = (type, State);
        }

        Cost = ColumnNames.Find(header, ["Cost", .. RewardNames, "C", "R"]);
        UsesRewards = Cost >= 0 && !ColumnNames.Is(header[Cost], "Cost", "C");
    }

    public int State { get; }

    public int Action { get; }

    public int Next { get; }

    public int Probability { get; }

    /// <summary>The column of costs or of rewards.</summary>
    public int Cost { get; }

    public bool UsesRewards { get; }

    /// <summary>Whether the three columns that every transition table needs are there.</summary>
    public bool IsComplete => Missing.Length == 0;

    public bool NamesPercentages =>
        header[Probability].Contains('%', StringComparison.Ordinal)
        || header[Probability].Contains("percent", StringComparison.OrdinalIgnoreCase);

    private string[] Missing =>
        [
            .. new[] { (State, "state"), (Next, "next"), (Probability, "probability") }
                .Where(column => column.Item1 < 0)
                .Select(column => column.Item2),
        ];

    /// <summary>Throws if the columns leave any doubt, and warns if one that was skipped may have been meant.</summary>
    public void Check(int line, ReadContext context)
    {
        int[] used = [State, Action, Next, Probability, Cost];
        string[] others =
        [
            .. header.Where((name, column) => !used.Contains(column) && !string.IsNullOrWhiteSpace(name)),
        ];
        string? repeated = others.FirstOrDefault(name =>
            used.Any(column => column >= 0 && ColumnNames.Is(name, header[column]))
        );
        MarkovPolytopeException? fault =
            !IsComplete ? Lacking()
            : repeated is not null
                ? FormatErrors.InvalidTable.With($"Two columns are named {VisibleText.Quote(repeated)}.")
            : ColumnNames.Find(header, ["Cost"]) >= 0 && ColumnNames.Find(header, RewardNames) >= 0 ? CostAndReward()
            : null;
        if (fault is not null)
        {
            throw context.Locate(fault, line);
        }

        if (others.Length > 0 && (Cost < 0 || Action < 0))
        {
            string absent = Cost < 0 ? "cost or reward, so every cost is 0" : "action, so no state has a choice";
            context.Warn(
                $"No column is named {absent}. Not used: {VisibleText.Quote(string.Join(", ", others))}.",
                line
            );
        }
    }

    /// <summary>Whether a row names all but one of the needed columns, so that it is likely meant as their header.</summary>
    public static bool AreNearlyIn(CsvRow row) => new TransitionColumns(row.Texts).Missing.Length == 1;

    public static MarkovPolytopeException CostAndReward() =>
        FormatErrors.InvalidTable.With($"A table has a cost column or a reward column, not both.");

    public MarkovPolytopeException Lacking() =>
        FormatErrors.InvalidTable.With(
            $"No column is named {string.Join(" or ", Missing)}, among {VisibleText.Quote(string.Join(", ", header))}. {Rule}"
        );
}
