using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>One row of a transition table, without quotes or padding.</summary>
internal ref struct TransitionCells
{
    public ReadOnlySpan<char> State;
    public ReadOnlySpan<char> Action;
    public ReadOnlySpan<char> Next;
    public ReadOnlySpan<char> Weight;
    public ReadOnlySpan<char> Cost;

    /// <summary>False for a blank cell, which is not the same as the name "".</summary>
    public bool HasState,
        HasAction,
        HasNext;

    /// <summary>True for a script's number, which has a decimal point whatever the other cells have.</summary>
    public bool IsWeightInvariant,
        IsCostInvariant;
}

/// <summary>Collects the rows of a transition table, from a file or a pipeline, and makes the problem.</summary>
internal sealed class TransitionTable(ReadContext context)
{
    /// <summary>In place of a probability, this says that the row only declares a state, which has no transitions.</summary>
    public const string NoWeight = "none";

    private readonly TransitionRows rows = new();

    // A place is a name in the state or the next column. It becomes a type when it first appears in the state column.
    private readonly NameTable places = new();
    private readonly NameTable actions = new();
    private readonly BlockList<(int Type, int Line, int Transition)> firstUses = new();
    private readonly List<string> typeNames = [];
    private readonly ForbiddenActions forbidden = new();
    private (int Type, int Transition, int Line) latest;
    private (TransitionColumns Columns, int Line)? first;

    /// <summary>Checks the columns of the rows that follow, and gives the further ones. Piped rows need not all have the same.</summary>
    public (int Index, FurtherColumn Column)[] Use(TransitionColumns columns, int line)
    {
        columns.Check(line, context);
        if (first is null && columns.GuessedWeight is { } guessed)
        {
            context.Warn($"No column is named count, so {VisibleText.Quote(guessed)} was taken for it.", line);
        }

        first ??= (columns, line);
        string? clash =
            columns.Kind != first.Value.Columns.Kind ? "probabilities, rates or counts, and not two of them"
            : columns.Cost >= 0 && rows.CostName is not null && rows.UsesRewards != columns.UsesRewards
                ? "a cost or a reward, not both"
            : null;
        if (clash is not null)
        {
            throw context.Locate(FormatErrors.InvalidTable.With($"The rows must all have {clash}."), line);
        }

        rows.Kind = columns.Kind;
        rows.MayBePercentages |= columns.NamesPercentages;
        if (rows.CostName is null)
        {
            (rows.CostName, rows.UsesRewards) = (columns.CostName, columns.UsesRewards);
        }

        List<(int Index, FurtherColumn Column)> further = [];
        foreach (var (index, name) in columns.Others)
        {
            if (further.Exists(earlier => earlier.Column.Header == name))
            {
                context.Warn($"Two columns are named {VisibleText.Quote(name)}. The second was left out.", line);
                continue;
            }

            if (!rows.Further.Exists(column => column.Header == name))
            {
                if (rows.Further.Count == Limits.Columns)
                {
                    context.Warn(
                        $"The column {VisibleText.Quote(name)} and those after it were left out, as too many.",
                        line
                    );
                    break;
                }

                rows.Further.Add(new FurtherColumn(name));
            }

            further.Add((index, rows.Further.Find(column => column.Header == name)!));
        }

        return [.. further];
    }

    public void Add(in TransitionCells cells, int line)
    {
        bool declares = cells.Next.IsEmpty && cells.Weight is NoWeight;
        bool isForbidden = NumberText.IsInfinite(cells.Cost, isNegative: rows.UsesRewards);
        if (!cells.HasState || !(cells.HasNext || declares || isForbidden))
        {
            throw Located(NoName(cells.HasState ? "next state" : "state"), cells, line, null);
        }

        string? column = null;
        try
        {
            // The two lookups stand together so that their cache misses overlap.
            int from = PlaceOf(cells.State, line),
                next = declares || isForbidden ? -1 : PlaceOf(cells.Next, line),
                type = TypeOf(from);
            int action = cells.HasAction ? actions.NumberOf(cells.Action) : -1;
            latest = (type, declares || isForbidden ? -1 : rows.Transitions.Count, line);
            if (isForbidden)
            {
                forbidden.Add(type, action, cells.Weight, line);
            }
            else if (!declares)
            {
                column = rows.WeightNoun;
                bool isDiagonal = cells.Weight is ['-' or '\u2212', ..] && cells.Next.SequenceEqual(cells.State);
                int weight = rows.AddWeight(cells.Weight, line, cells.IsWeightInvariant, isDiagonal);
                column = rows.CostNoun;
                int cost = cells.Cost.IsEmpty ? -1 : rows.Costs.Numbers.Add(cells.Cost, line, cells.IsCostInvariant);
                column = null;
                rows.Add(type, action, line, new Transition(next, weight), cost);
            }
        }
        catch (MarkovPolytopeException error)
        {
            throw Located(error, cells, line, column);
        }
    }

    /// <summary>Adds a cell of a further column to the row that was added last.</summary>
    public void Add(FurtherColumn column, ReadOnlySpan<char> cell, bool isInvariant = false) =>
        column.Add(cell, isInvariant, latest);

    /// <param name="trustsPoint">Whether the cost 1.234 has a decimal point if no other cell shows it.</param>
    public ListedProblem Build(bool trustsPoint)
    {
        if (typeNames.Count == 0)
        {
            throw context.Locate(FormatErrors.InvalidTable.With($"The table has a header, but no rows."), 0);
        }

        forbidden.DropFrom(rows);
        rows.Settle(trustsPoint, context);
        WarnOfMissingColumns();
        int[] types = TypesOfPlaces();
        RowlessState[] rowless = AddRowless();
        ListedProblem problem = new ProblemAssembler(rows, [.. typeNames], actions.Names, context)
        {
            RowlessStates = rowless,
        }.Build(types);
        WarnOfTwins(problem.Rows.Targets);
        return problem;
    }

    private static MarkovPolytopeException NoName(string role) =>
        FormatErrors.InvalidTable.With($"The row has no {role}. Every row needs one, also where cells were merged.");

    public static MarkovPolytopeException TooManyStates() =>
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

    private int TypeOf(int place)
    {
        if (firstUses[place].Type < 0)
        {
            firstUses[place].Type = typeNames.Count;
            typeNames.Add(places.Names[place]);
        }

        return firstUses[place].Type;
    }

    /// <summary>A column of text may have been meant as the actions or the costs, under a name that is not known.</summary>
    private void WarnOfMissingColumns()
    {
        var (columns, line) = first!.Value;
        string[] unused = [.. rows.Further.Where(column => column.IsText).Select(column => column.Header)];
        if (unused.Length > 0 && (rows.CostName is null || columns.Action < 0))
        {
            string absent = rows.CostName is null
                ? "cost or reward, so every cost is 0"
                : "action, so no state has a choice";
            context.Warn(
                $"No column is named {absent}. Not used: {VisibleText.Quote(string.Join(", ", unused))}.",
                line
            );
        }
    }

    /// <summary>Makes types of the names that stand only in the next column, unless just forbidden actions lead there.</summary>
    private int[] TypesOfPlaces()
    {
        bool[]? isUsed = forbidden.HasAny ? new bool[places.Count] : null;
        for (int run = 0; isUsed is not null && run < rows.Runs.Count; run++)
        {
            for (int at = rows.Runs[run].First; at < rows.EndOf(run); at++)
            {
                isUsed[rows.Transitions[at].Target] |= rows.Runs[run].Type != TransitionRows.Dropped;
            }
        }

        int[] types = new int[places.Count];
        Dictionary<string, int>? similar = null;
        for (int place = 0; place < types.Length; place++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            (types[place], int line, _) = firstUses[place];
            if (types[place] >= 0 || isUsed?[place] == false)
            {
                continue;
            }

            string name = places.Names[place];
            similar ??= TypesByLooseName();
            int meant = similar.GetValueOrDefault(Spelling.Loosely(name), -1);
            types[place] = meant >= 0 ? meant : TypeOf(place);
            if (meant >= 0)
            {
                context.Warn(
                    $"The next state {VisibleText.Quote(name)} was taken for {VisibleText.Quote(typeNames[meant])}.",
                    line
                );
            }
        }

        return types;
    }

    private RowlessState[] AddRowless()
    {
        bool[] hasRows = new bool[typeNames.Count];
        for (int run = 0; run < rows.Runs.Count; run++)
        {
            if (rows.Runs[run].Type is not TransitionRows.Dropped and int kept)
            {
                hasRows[kept] = true;
            }
        }

        List<RowlessState> rowless = [];
        var faults = new RowlessFaults(typeNames, hasRows, context.Detached());
        for (int state = 0, run = 0; state < hasRows.Length; state++)
        {
            if (hasRows[state])
            {
                continue;
            }

            if (forbidden.LineOf(state) is { } forbiddenLine)
            {
                throw context.Locate(
                    ChainErrors.InvalidCost.With(
                        $"Every action is forbidden by an infinite {rows.CostNoun}. Allow one, or remove the state and the actions that lead to it."
                    ),
                    forbiddenLine,
                    TransitionRows.Describe(typeNames[state], null)
                );
            }

            int place = places.NumberOf(typeNames[state]);
            var (_, line, transition) = firstUses[place];
            bool isNext = transition < rows.Transitions.Count && rows.Transitions[transition].Target == place;
            while (isNext && rows.EndOf(run) <= transition)
            {
                run++;
            }

            Run? from = isNext && rows.Runs[run] is { Type: >= 0 } found && found.First <= transition ? found : null;
            rowless.Add(
                faults.Of(state, line, from?.Type, from?.Action is >= 0 and int action ? actions.Names[action] : null)
            );
        }

        rowless.ForEach(added => rows.AddStay(added.State, places.NumberOf(typeNames[added.State])));
        return [.. rowless];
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
            .ToLookup(index => Spelling.Roughly(typeNames[index]));
        for (int meant = 0; meant < typeNames.Count && unreached.Count > 0 && context.TakesWarnings; meant++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (
                int twin in unreached[Spelling.Roughly(typeNames[meant])]
                    .Where(twin => isReached[meant] || twin > meant)
            )
            {
                context.Warn(
                    $"No row leads to the state {VisibleText.Quote(typeNames[twin])}. It was kept apart from {Spelling.QuoteBeside(typeNames[meant], typeNames[twin])}.",
                    firstUses[places.NumberOf(typeNames[twin])].Line
                );
            }
        }
    }
}
