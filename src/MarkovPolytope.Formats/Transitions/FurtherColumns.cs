using MarkovPolytope.Chains;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Makes a table's further columns into the measures and labels of its problem.</summary>
internal sealed class FurtherColumns(
    TransitionRows rows,
    ActionRows actions,
    string[] typeNames,
    StateRows listed,
    ReadContext context
)
{
    private readonly List<Move> moves = [];

    /// <summary>The value of an action in a column, or null if only some of its rows have one.</summary>
    /// <param name="column">The column.</param>
    /// <param name="moves">The action's transitions.</param>
    /// <param name="weights">What their weights refer to.</param>
    /// <param name="isComputed">Is set if the value is a mean, so that its double no longer tells it exactly.</param>
    public static double? ValueOf(ValueColumn column, List<Move> moves, NumberColumn weights, ref bool isComputed)
    {
        var (count, shared) = column.NumbersIn(moves);
        if (count > 1 && count < moves.Count)
        {
            return null;
        }

        if (count == 0 || shared >= 0)
        {
            return count == 0 ? 0 : column.Numbers[shared];
        }

        isComputed = true;
        double weighted = 0,
            sum = 0;
        foreach (Move move in moves)
        {
            double weight = Math.Max(0, weights[move.Weight]);
            weighted += weight * column.Numbers[column[move.Transition]];
            sum += weight;
        }

        return sum > 0 ? weighted / sum : 0;
    }

    public static MarkovPolytopeException PartlyFilled(ValueColumn column, List<Move> moves, string noun) =>
        ChainErrors.InvalidCost.With(
            $"Only {column.NumbersIn(moves).Count} of its {moves.Count} rows have a {noun}. Fill in all of them, or just one."
        );

    public Annotations AddTo(Annotations known)
    {
        MeasureColumn[] measures = [.. rows.Further.Select(MeasureOf).OfType<MeasureColumn>()];
        foreach (FurtherColumn column in rows.Further)
        {
            if (column.Fault is var (cause, line))
            {
                context.Warn($"The column {VisibleText.Quote(column.Header)} was left out. {cause}", line);
            }
        }

        FurtherColumn[] flags = [.. rows.Further.Where(column => column.Flagged is not null)];
        return known with
        {
            Measures = measures,
            Labels = [.. flags.Where(column => !column.IsInitial).GroupBy(column => column.Name).Select(LabelOf)],
            InitialState = Array.Find(flags, column => column.IsInitial)?.Flagged?.ToArray() switch
            {
                null or [] => null,
                [int only] => only,
                var several => throw context.Locate(
                    FormatErrors.InvalidTable.With(
                        $"Both {VisibleText.Quote(typeNames[several[0]])} and {VisibleText.Quote(typeNames[several[1]])} are marked as the initial state."
                    ),
                    0
                ),
            },
        };
    }

    // These two are static so that the problem does not keep the reader's context, and with it a cmdlet, alive.
    private static Func<int, Fraction?> ExactValues(ActionRows actions, ValueColumn column) =>
        action => actions.ExactValueOf(action, column);

    private static Func<MarkovPolytopeException> Maker(MarkovPolytopeException error) =>
        () => error.Kind.With($"{error.Message}");

    private MeasureColumn? MeasureOf(FurtherColumn column)
    {
        if (column.Values is not { } numbers)
        {
            return null;
        }

        var values = new double[actions.Count];
        bool isComputed = false;
        for (int action = 0; action < values.Length; action++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            try
            {
                values[action] = ValueOf(numbers, actions.Gather(action, moves), rows.Weights, ref isComputed)
                    ?? throw PartlyFilled(numbers, moves, "number");
                StateRow.CheckCost(values[action], "value");
            }
            catch (MarkovPolytopeException error)
            {
                column.Reject($"At this line's action: {error.Message}", actions.FirstRunOf(action).Line);
                return null;
            }
        }

        return new(column.Name, values)
        {
            IsReward = MeasureColumn.IsRewardName(column.Name),
            GivenExactly = isComputed || !numbers.Numbers.IsSurelyPlain ? ExactValues(actions, numbers) : null,
        };
    }

    private Label LabelOf(IGrouping<string, FurtherColumn> columns)
    {
        int[] states =
        [
            .. columns.Where(column => column.IsOfStates).SelectMany(column => column.Flagged!).Distinct().Order(),
        ];
        HashSet<int> flagged = [.. columns.Where(column => !column.IsOfStates).SelectMany(column => column.Flagged!)];
        List<int> entries = [];
        for (int action = 0; flagged.Count > 0 && action < actions.Count; action++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (!actions.Gather(action, moves).Exists(move => flagged.Contains(move.Transition)))
            {
                continue;
            }

            // A state that stays where it is may have the rate or count 0.
            bool stays = moves.TrueForAll(move => rows.Weights[move.Weight] <= 0);
            var byTarget = moves.Where(move => stays || rows.Weights[move.Weight] > 0).GroupBy(move => move.Target);
            foreach (var same in byTarget.Where(same => same.Any(move => flagged.Contains(move.Transition))))
            {
                if (!same.All(move => flagged.Contains(move.Transition)))
                {
                    return new(columns.Key, [], []) { Fault = Maker(Contradiction(columns.Key, action, same.Key)) };
                }

                if (listed.TargetsOf(action).BinarySearch(same.Key) is >= 0 and int at)
                {
                    entries.Add(listed.Starts[action] + at);
                }
            }
        }

        return new(columns.Key, states, [.. entries.Order()]);
    }

    private MarkovPolytopeException Contradiction(string label, int action, int target)
    {
        Run run = actions.FirstRunOf(action);
        return context.Locate(
            FormatErrors.InvalidTable.With(
                $"Two rows lead to {VisibleText.Quote(typeNames[target])}, and only one is {VisibleText.Quote(label)}. Let that one lead to a state of its own."
            ),
            run.Line,
            TransitionRows.Describe(typeNames[run.Type], listed.Names?[action])
        );
    }
}
