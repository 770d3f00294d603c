using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>One row of a transition table, without quotes or padding.</summary>
internal ref struct TransitionCells
{
    public ReadOnlySpan<char> State;
    public ReadOnlySpan<char> Action;
    public ReadOnlySpan<char> Next;
    public ReadOnlySpan<char> Probability;
    public ReadOnlySpan<char> Cost;

    /// <summary>False for a blank cell, which is not the same as the name "".</summary>
    public bool HasState,
        HasAction,
        HasNext;

    /// <summary>True for a script's number, which has a decimal point whatever the other cells have.</summary>
    public bool IsProbabilityInvariant,
        IsCostInvariant;
}

/// <summary>Collects the rows of a transition table, from a file or a pipeline, and makes the problem.</summary>
internal sealed class TransitionTable(ReadContext context)
{
    private readonly TransitionRows rows = new();

    // A place is a name in the state or the next column. It becomes a type when it first appears in the state column.
    private readonly NameTable places = new();
    private readonly NameTable actions = new();
    private readonly BlockList<(int Type, int Line, int Transition)> firstUses = new();
    private readonly List<string> typeNames = [];
    private int type = -1;
    private bool hasCostColumn;

    /// <summary>Checks the columns of the rows that follow. Piped rows need not all have the same.</summary>
    public void Use(TransitionColumns columns, int line)
    {
        columns.Check(line, context);
        rows.MayBePercentages |= columns.NamesPercentages;
        if (columns.Cost >= 0)
        {
            rows.UsesRewards =
                !hasCostColumn || rows.UsesRewards == columns.UsesRewards
                    ? columns.UsesRewards
                    : throw context.Locate(TransitionColumns.CostAndReward(), line);
            hasCostColumn = true;
        }
    }

    public void Add(in TransitionCells cells, int line)
    {
        if (!cells.HasState || !cells.HasNext)
        {
            throw Located(NoName(cells.HasState ? "next state" : "state"), cells, line, null);
        }

        string? column = null;
        try
        {
            type = type >= 0 && cells.State.SequenceEqual(typeNames[type]) ? type : TypeOf(cells.State, line);
            int action = cells.HasAction ? actions.NumberOf(cells.Action) : -1;
            int next = PlaceOf(cells.Next, line);
            column = "probability";
            int probability = rows.AddProbability(cells.Probability, line, cells.IsProbabilityInvariant);
            column = rows.UsesRewards ? "reward" : "cost";
            int cost = cells.Cost.IsEmpty ? -1 : rows.Costs.Add(cells.Cost, line, cells.IsCostInvariant);
            column = null;
            rows.Add(type, action, line, new Transition(next, probability, cost));
        }
        catch (MarkovPolytopeException error)
        {
            throw Located(error, cells, line, column);
        }
    }

    /// <param name="trustsPoint">Whether the cost 1.234 has a decimal point if no other cell shows it.</param>
    public ListedProblem Build(bool trustsPoint)
    {
        if (typeNames.Count == 0)
        {
            throw context.Locate(FormatErrors.InvalidTable.With($"The table has a header, but no rows."), 0);
        }

        rows.SettleNumbers(trustsPoint, context);
        ListedProblem problem = new ProblemAssembler(rows, [.. typeNames], actions.Names, context).Build(
            TypesOfPlaces()
        );
        WarnOfTwins(problem.Rows.Targets);
        return problem;
    }

    private static MarkovPolytopeException NoName(string role) =>
        FormatErrors.InvalidTable.With($"The row has no {role}. Every row needs one, also where cells were merged.");

    private static MarkovPolytopeException TooManyStates() =>
        ChainErrors.TypeCountOutOfRange.With(
            $"The table names more than {MarkovProblem.MaxTypeCount:N0} states, the most that a problem can have."
        );

    private MarkovPolytopeException Located(
        MarkovPolytopeException error,
        in TransitionCells cells,
        int line,
        string? column
    )
    {
        string part = TransitionRows.Describe(cells.State.ToString(), cells.HasAction ? cells.Action.ToString() : null);
        return context.Locate(
            error,
            line,
            !cells.HasState ? null
                : column is null ? part
                : $"{part}, {column}"
        );
    }

    private int PlaceOf(ReadOnlySpan<char> name, int line)
    {
        int place = places.NumberOf(name);
        if (place == firstUses.Count)
        {
            firstUses.Add(
                place < MarkovProblem.MaxTypeCount ? (-1, line, rows.Transitions.Count) : throw TooManyStates()
            );
        }

        return place;
    }

    private int TypeOf(ReadOnlySpan<char> name, int line)
    {
        int place = PlaceOf(name, line);
        if (firstUses[place].Type < 0)
        {
            firstUses[place].Type = typeNames.Count;
            typeNames.Add(places.Names[place]);
        }

        return firstUses[place].Type;
    }

    private int[] TypesOfPlaces()
    {
        int[] types = new int[places.Count];
        Dictionary<string, int>? similar = null;
        for (int place = 0; place < types.Length; place++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            (types[place], int line, int transition) = firstUses[place];
            if (types[place] < 0)
            {
                string name = places.Names[place];
                similar ??= TypesByLooseName();
                types[place] = similar.GetValueOrDefault(Spelling.Loosely(name), -1);
                string meant = types[place] >= 0 ? typeNames[types[place]] : throw WithoutRows(name, line, transition);
                context.Warn(
                    $"The next state {VisibleText.Quote(name)} was taken for {VisibleText.Quote(meant)}.",
                    line
                );
            }
        }

        return types;
    }

    private Dictionary<string, int> TypesByLooseName()
    {
        Dictionary<string, int> types = new(typeNames.Count);
        for (int index = 0; index < typeNames.Count; index++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            string name = Spelling.Loosely(typeNames[index]);
            types[name] = types.ContainsKey(name) ? -1 : index;
        }

        return types;
    }

    /// <summary>A slip in the state column makes a state that nothing leads to, and takes an action from the one meant.</summary>
    private void WarnOfTwins(int[] targets)
    {
        const int MostCompared = 10_000;
        bool[] isReached = new bool[typeNames.Count];
        foreach (int target in targets)
        {
            isReached[target] = true;
        }

        ILookup<string, int> unreached = Enumerable
            .Range(0, typeNames.Count)
            .Where(index => !isReached[index])
            .Take(MostCompared)
            .ToLookup(index => Spelling.Loosely(typeNames[index]));
        for (int meant = 0; meant < typeNames.Count && unreached.Count > 0 && context.TakesWarnings; meant++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (int twin in isReached[meant] ? unreached[Spelling.Loosely(typeNames[meant])] : [])
            {
                context.Warn(
                    $"No row leads to the state {VisibleText.Quote(typeNames[twin])}. It was kept apart from {Spelling.QuoteBeside(typeNames[meant], typeNames[twin])}.",
                    firstUses[places.NumberOf(typeNames[twin])].Line
                );
            }
        }
    }

    private MarkovPolytopeException WithoutRows(string name, int line, int transition)
    {
        Run run = rows.Runs[Enumerable.Range(0, rows.Runs.Count).First(index => rows.EndOf(index) > transition)];
        string nearest = Spelling.Nearest(name, typeNames, context.Cancellation);
        const string Remedy = "If the process ends there, give it a row that leads to itself.";
        return context.Locate(
            ChainErrors.UnknownType.With(
                $"The next state {VisibleText.Quote(name)} has no rows of its own. The nearest name is {nearest}. {Remedy}"
            ),
            line,
            TransitionRows.Describe(typeNames[run.Type], run.Action < 0 ? null : actions.Names[run.Action])
        );
    }
}
