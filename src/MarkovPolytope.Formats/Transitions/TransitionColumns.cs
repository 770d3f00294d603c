using MarkovPolytope.Formats.Tables;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Where the columns of a transition table are, in a CSV header or among a piped row's properties.</summary>
/// <remarks>A column that is absent is −1.</remarks>
internal sealed class TransitionColumns
{
    public const string Rule =
        "A transition table needs a header with state, next and probability, and may have action and cost.";

    public const string LogHint = "For a log with one row an event, give -StateColumn.";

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

    private static readonly string[] RateNames = ["Rate", "TransitionRate", "Intensity"];
    private static readonly string[] CountNames = "Count Frequency Freq Occurrences N".Split(' ');

    // These hold counts only under -Normalize, since they may as well be a graph's distances.
    private static readonly string[] WeightNames = ["Weight", "Value"];

    private readonly IReadOnlyList<string> header;
    private readonly bool countsRows;

    public TransitionColumns(IReadOnlyList<string> header, bool normalizes = false)
    {
        this.header = header;
        (State, Action) = (ColumnNames.Find(header, StateNames), ColumnNames.Find(header, ActionNames));
        Next = ColumnNames.Find(header, NextNames);
        (Weight, Kind) =
            ColumnNames.Find(header, ProbabilityNames) is >= 0 and int shares
                ? (shares, normalizes ? WeightKind.Count : WeightKind.Probability)
            : ColumnNames.Find(header, RateNames) is >= 0 and int rates
                ? (rates, normalizes ? WeightKind.Count : WeightKind.Rate)
            : (ColumnNames.Find(header, normalizes ? [.. CountNames, .. WeightNames] : CountNames), WeightKind.Count);

        // The paper's words: a type, and then one of its states.
        int type = ColumnNames.Find(header, ["Type"]);
        if (Action < 0 && type >= 0 && type < State && ColumnNames.Is(header[State], "State"))
        {
            (State, Action) = (type, State);
        }

        int named = header.ToList().FindIndex(name => NameOfCosts(name) is not null);
        Cost = ColumnNames.Find(
            [.. header.Select(name => NameOfCosts(name) is null ? name : "")],
            ["Cost", .. RewardNames, "C", "R"]
        );
        (Cost, CostName, UsesRewards) =
            Cost >= 0 ? (Cost, header[Cost].Trim(), !ColumnNames.Is(header[Cost], "Cost", "C"))
            : named >= 0 ? (named, NameOfCosts(header[named]), header[named][0] is 'r' or 'R')
            : (-1, null, false);

        // Without counts, each row is one transition that was seen.
        (int Index, string Name)[] others = normalizes && Weight < 0 ? [.. Others] : [default, default];
        (Weight, GuessedWeight) = others is [var only] ? (only.Index, only.Name) : (Weight, null);
        countsRows = others.Length == 0;
    }

    public int State { get; }

    public int Action { get; }

    public int Next { get; }

    /// <summary>The column of probabilities, rates or counts.</summary>
    public int Weight { get; }

    public WeightKind Kind { get; }

    /// <summary>The name of the one further column, if that was taken for the counts.</summary>
    public string? GuessedWeight { get; }

    /// <summary>The column of costs or of rewards.</summary>
    public int Cost { get; }

    /// <summary>The header of the costs, or what follows the colon in one such as <c>cost:time</c>.</summary>
    public string? CostName { get; }

    public bool UsesRewards { get; }

    /// <summary>The columns that have a name, and are none of the five above.</summary>
    public IEnumerable<(int Index, string Name)> Others =>
        header
            .Select((name, index) => (Index: index, Name: name))
            .Where(column => !Used.Contains(column.Index) && FurtherColumn.IsName(column.Name));

    /// <summary>Whether the three columns that every transition table needs are there.</summary>
    public bool IsComplete => Missing.Length == 0;

    public bool NamesPercentages =>
        Kind == WeightKind.Probability
        && (
            header[Weight].Contains('%', StringComparison.Ordinal)
            || header[Weight].Contains("percent", StringComparison.OrdinalIgnoreCase)
        );

    private int[] Used => [State, Action, Next, Weight, Cost];

    private string[] Missing =>
        [
            .. new[] { (State, "state"), (Next, "next"), (countsRows ? 0 : Weight, "probability") }
                .Where(column => column.Item1 < 0)
                .Select(column => column.Item2),
        ];

    /// <summary>Throws if the columns leave any doubt.</summary>
    public void Check(int line, ReadContext context)
    {
        if (!IsComplete)
        {
            throw context.Locate(Lacking(), line);
        }

        foreach (var (_, name) in Others)
        {
            if (
                new FurtherColumn(name).Name == name
                && Array.Exists(Used, column => column >= 0 && ColumnNames.Is(name, header[column]))
            )
            {
                throw context.Locate(
                    FormatErrors.InvalidTable.With($"Two columns are named {VisibleText.Quote(name)}."),
                    line
                );
            }
        }
    }

    /// <summary>Whether a row names all but one of the needed columns, so that it is likely meant as their header.</summary>
    public static bool AreNearlyIn(CsvRow row) => new TransitionColumns(row.Texts).Missing.Length == 1;

    private static string? NameOfCosts(string header) =>
        header.Split(':', 2) is [var kind, [not (' ' or '(' or '['), ..] name]
        && kind.ToUpperInvariant() is "COST" or "REWARD"
            ? name
            : null;

    public MarkovPolytopeException Lacking()
    {
        string hint = Missing is ["probability"]
            ? "Name a column probability, rate or count. For weights, or a row for each transition that was seen, give -Normalize."
            : $"{Rule} {LogHint}";
        return FormatErrors.InvalidTable.With(
            $"No column is named {string.Join(" or ", Missing)}, among {VisibleText.Quote(string.Join(", ", header))}. {hint}"
        );
    }
}
