using System.Runtime.InteropServices;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Text;

namespace MarkovPolytope.Formats.Transitions;

/// <summary>Checks each action of a table or a matrix, and lays them out as a problem.</summary>
/// <param name="rows">The transitions, with their numbers settled.</param>
/// <param name="typeNames">The states, each of which has a transition.</param>
/// <param name="actionNames">The names that the runs refer to.</param>
/// <param name="context">For messages.</param>
internal sealed class ProblemAssembler(
    TransitionRows rows,
    string[] typeNames,
    IReadOnlyList<string> actionNames,
    ReadContext context
)
{
    private const string NoData =
        " The row has no data. If the process ends there, make it an end state: let it lead to itself with 1.";

    /// <summary>The share by which a rounded diagonal may miss the sum of a row's other rates.</summary>
    public const double RateRounding = 0.02;

    private const string Normalize = " For counts or weights, give -Normalize.";
    private const int ActionsBetweenReports = 1 << 14;
    private const int ActionsPrefetched = 128;

    private readonly List<Move> moves = [];
    private readonly List<(int Target, double Probability)> entries = [];
    private bool hasWarnedOfBlankCost;

    // Once a number is a sum, a mean or rescaled, its double no longer tells it exactly.
    private bool hasComputed;

    public bool IsMatrix { get; init; }

    /// <summary>Whether the columns of the matrix sum to 1.</summary>
    public bool IsTransposed { get; init; }

    /// <summary>The states that were given no rows, and may not simply end there.</summary>
    public IReadOnlyList<RowlessState> RowlessStates { get; init; } = [];

    /// <param name="typeOfTarget">The type that each transition's target stands for.</param>
    public ListedProblem Build(int[] typeOfTarget)
    {
        var actions = new ActionRows(rows, typeNames.Length, actionNames.Count, typeOfTarget, context);
        if (rows.MayBePercentages && SumOf(actions.Gather(0, moves)) > 2)
        {
            rows.Weights.DivideBy100();
        }

        string?[]? names = actionNames.Count > 0 ? new string?[actions.Count] : null;
        double[]? sums = rows.Kind == WeightKind.Probability ? null : new double[actions.Count];
        var (costs, starts) = (new double[actions.Count], new int[actions.Count + 1]);
        var (targets, probabilities) = (new int[rows.Transitions.Count], new double[rows.Transitions.Count]);
        int count = 0;
        for (int action = 0; action < actions.Count; action++)
        {
            if (action % ActionsBetweenReports == 0)
            {
                context.Report();
            }

            if (action % ActionsPrefetched == 0)
            {
                GC.KeepAlive(actions.Prefetch(action, ActionsPrefetched));
            }

            Run run = actions.FirstRunOf(action);
            names?[action] = NameOf(run);
            actions.Gather(action, moves);
            double sum = 0;
            if (!actions.IsAdded(action))
            {
                costs[action] = rows.UsesRewards ? 0 - CostOf(run) : CostOf(run);
                foreach (var (target, weight) in Checked(run, costs[action], out sum))
                {
                    (targets[count], probabilities[count]) = (target, weight / sum);
                    count++;
                }
            }

            if (sum == 0)
            {
                (targets[count], probabilities[count]) = (run.Type, 1);
                count++;
            }

            // Jumping to the same state, at any rate, is the same as staying.
            sums?[action] = sum == 0 && rows.Kind == WeightKind.Rate ? 1 : sum;
            starts[action + 1] = count;
        }

        Array.Resize(ref targets, count);
        Array.Resize(ref probabilities, count);
        bool isPlain = !hasComputed && rows.Weights.IsSurelyPlain && rows.Costs.Numbers.IsSurelyPlain;
        var listed = new StateRows(actions.FirstOfType, costs, starts, targets, probabilities)
        {
            Names = names,
            UsesRewards = rows.UsesRewards,
            GivenExactly = isPlain ? null : ExactRowsOf(actions, starts, probabilities),
        };
        MeasureColumn? totals = sums is null
            ? null
            : new(rows.WeightNoun, sums) { GivenExactly = ExactSumsOf(actions) };
        var known = new Annotations
        {
            CostName = rows.Costs.Numbers.Count > 0 ? rows.CostName : null,
            ExitRates = rows.Kind == WeightKind.Rate ? totals : null,
            Counts = rows.Kind == WeightKind.Count ? totals : null,
            RowlessStates = RowlessStates,
            UsesTableWords = true,
        };
        return new ListedProblem(typeNames, listed)
        {
            Annotations = new FurtherColumns(rows, actions, typeNames, listed, context).AddTo(known),
        };
    }

    // These two are static so that the problem does not keep the reader's context, and with it a cmdlet, alive.
    private static Func<int, ExactRow?> ExactRowsOf(ActionRows actions, int[] starts, double[] probabilities) =>
        action => actions.ExactOf(action, probabilities.AsSpan(starts[action]..starts[action + 1]));

    private static Func<int, Fraction?> ExactSumsOf(ActionRows actions) =>
        action => actions.ExactSumOf(action) is { Sign: > 0 } sum ? sum : null;

    private string? NameOf(Run run) => run.Action < 0 ? null : actionNames[run.Action];

    private string PartOf(Run run) => TransitionRows.Describe(typeNames[run.Type], NameOf(run));

    private double SumOf(List<Move> some) => some.Sum(move => rows.Weights[move.Weight]);

    private double CostOf(Run run)
    {
        double cost = FurtherColumns.ValueOf(rows.Costs, moves, rows.Weights, ref hasComputed)
            ?? throw context.Locate(
                FurtherColumns.PartlyFilled(rows.Costs, moves, rows.CostNoun),
                run.Line,
                PartOf(run)
            );
        if (
            cost == 0
            && !hasWarnedOfBlankCost
            && rows.Costs.Numbers.Count > 0
            && rows.Costs.NumbersIn(moves).Count == 0
        )
        {
            hasWarnedOfBlankCost = true;
            context.Warn($"The {rows.CostNoun} is blank. Here and below, that counts as 0.", run.Line, PartOf(run));
        }

        return cost;
    }

    /// <summary>The gathered transitions by ascending target, with those to the same target added up.</summary>
    /// <param name="run">The action's first rows.</param>
    /// <param name="cost">Its cost.</param>
    /// <param name="sum">What to divide them by; 0 if there are none, and the state stays where it is.</param>
    private Span<(int Target, double Probability)> Checked(Run run, double cost, out double sum)
    {
        entries.Clear();
        bool isAscending = true;
        foreach (var (target, weight, _) in moves)
        {
            isAscending &= entries.Count == 0 || entries[^1].Target < target;
            entries.Add((target, Math.Max(0, rows.Weights[weight])));
        }

        Span<(int Target, double Probability)> row = CollectionsMarshal.AsSpan(entries);
        row = isAscending ? row : Merged(row);
        hasComputed |= row.Length < entries.Count;
        string? warning = null;
        try
        {
            sum =
                rows.Kind == WeightKind.Probability
                    ? StateRow.Tidy(typeNames, cost, ref row, out warning, inTableWords: true)
                    : StateRow.TidyWeights(typeNames, cost, ref row, inTableWords: true);
        }
        catch (MarkovPolytopeException error)
        {
            string hint =
                error.Kind == ChainErrors.InvalidTransitions && rows.Kind == WeightKind.Probability ? HintFor(run) : "";
            throw context.Locate(error.Kind.With($"{error.Message}{hint}"), run.Line, PartOf(run));
        }

        if (rows.Kind != WeightKind.Probability && FaultOfWeights(run, sum) is { } fault)
        {
            throw context.Locate(fault, run.Line, PartOf(run));
        }

        hasComputed |= sum != 1;
        if (warning is not null && context.TakesWarnings)
        {
            context.Warn(warning, run.Line, PartOf(run));
        }

        return row;
    }

    private MarkovPolytopeException? FaultOfWeights(Run run, double sum)
    {
        if (rows.Kind == WeightKind.Count)
        {
            return sum == 0 && (IsMatrix || moves is not [{ Target: var only }] || only != run.Type)
                ? ChainErrors.InvalidTransitions.With($"The counts sum to 0.{NoData}")
                : null;
        }

        double diagonal = 0;
        foreach (Move move in moves)
        {
            diagonal += Math.Min(0, rows.Weights[move.Weight]);
            if (move.Target != run.Type && rows.Weights[move.Weight] < -Tolerances.Dust)
            {
                return ChainErrors.InvalidTransitions.With(
                    $"The rate to {VisibleText.Quote(typeNames[move.Target])} is negative, as only the diagonal may be."
                );
            }
        }

        return diagonal < -Tolerances.Dust && Math.Abs(sum + diagonal) > RateRounding * sum
            ? ChainErrors.InvalidTransitions.With(
                $"The rate on the diagonal is {diagonal:G12}, but the other rates sum to {sum:G12}. A row of rates sums to 0."
            )
            : null;
    }

    private string HintFor(Run run)
    {
        double total = SumOf(moves);
        return Math.Abs(total - 1) <= Tolerances.RowSum ? ""
            : total == 0 ? NoData
            : Math.Abs(total - 100) < 1 ? $" A percentage needs its % sign.{Normalize}"
            : IsTransposed ? " The columns do. Transpose the matrix, so that a row is the state left."
            : TwinOf(run) is { } twin
                ? $" Other rows spell a name differently ({context.PlaceOf(twin.Line, PartOf(twin))})."
            : Math.Abs(total - 1) <= 0.02
                ? " If the cells were rounded, save them with more decimals, or give -Normalize."
            : IsMatrix ? $"{Normalize} For rates, put minus the sum of a row on its diagonal."
            : $"{Normalize} For rates, name the column rate.";
    }

    /// <summary>Rows that were likely meant for the same action, and whose names differ only in their spelling.</summary>
    private Run? TwinOf(Run run)
    {
        var (state, action) = (Spelling.Roughly(typeNames[run.Type]), Spelling.Roughly(NameOf(run) ?? ""));
        bool[] isTwin = Array.ConvertAll(typeNames, name => Spelling.Roughly(name) == state);
        for (int index = 0; index < rows.Runs.Count; index++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Run other = rows.Runs[index];
            bool isSame = (other.Type, other.Action) == (run.Type, run.Action);
            if (
                other.Type != TransitionRows.Dropped
                && isTwin[other.Type]
                && !isSame
                && Spelling.Roughly(NameOf(other) ?? "") == action
            )
            {
                return other;
            }
        }

        return null;
    }

    private static Span<(int Target, double Probability)> Merged(Span<(int Target, double Probability)> row)
    {
        row.Sort();
        int last = 0;
        foreach (var (target, probability) in row[1..])
        {
            if (target == row[last].Target)
            {
                row[last].Probability += probability;
            }
            else
            {
                row[++last] = (target, probability);
            }
        }

        return row[..(last + 1)];
    }
}
