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
    private const int ActionsBetweenReports = 1 << 14;

    private readonly List<Transition> gathered = [];
    private readonly List<(int Target, double Probability)> entries = [];
    private bool hasWarnedOfBlankCost;

    // Once a number is a sum, a mean or rescaled, its double no longer tells it exactly.
    private bool hasComputed;

    /// <summary>Added to the error for probabilities that do not sum to 1.</summary>
    public string SumHint { get; init; } = "";

    private string CostNoun => rows.UsesRewards ? "reward" : "cost";

    /// <param name="typeOfTarget">The type that each transition's target stands for.</param>
    public ListedProblem Build(int[] typeOfTarget)
    {
        var actions = new ActionRows(rows, typeNames.Length, actionNames.Count, typeOfTarget, context);
        actions.Gather(0, gathered);
        if (rows.MayBePercentages && gathered.Sum(transition => rows.Probabilities[transition.Probability]) > 2)
        {
            rows.Probabilities.DivideBy100();
        }

        string?[]? names = actionNames.Count > 0 ? new string?[actions.Count] : null;
        var (costs, starts) = (new double[actions.Count], new int[actions.Count + 1]);
        var (targets, probabilities) = (new int[rows.Transitions.Count], new double[rows.Transitions.Count]);
        int count = 0;
        for (int action = 0; action < actions.Count; action++)
        {
            if (action % ActionsBetweenReports == 0)
            {
                context.Report();
            }

            Run run = actions.FirstRunOf(action);
            names?[action] = NameOf(run);
            actions.Gather(action, gathered);
            costs[action] = rows.UsesRewards ? 0 - CostOf(run, actions) : CostOf(run, actions);
            foreach (var (target, probability) in Checked(run, costs[action], out double sum))
            {
                (targets[count], probabilities[count]) = (target, probability / sum);
                count++;
            }

            starts[action + 1] = count;
        }

        Array.Resize(ref targets, count);
        Array.Resize(ref probabilities, count);
        bool isPlain = !hasComputed && rows.Probabilities.IsSurelyPlain && rows.Costs.IsSurelyPlain;
        return new ListedProblem(
            typeNames,
            new StateRows(actions.FirstOfType, costs, starts, targets, probabilities)
            {
                Names = names,
                UsesRewards = rows.UsesRewards,
                GivenExactly = isPlain ? null : ExactRowsOf(actions, starts, probabilities),
            }
        );
    }

    // It is static so that the problem does not keep the reader's context, and with it a cmdlet, alive.
    private static Func<int, ExactRow?> ExactRowsOf(ActionRows actions, int[] starts, double[] probabilities) =>
        action => actions.ExactOf(action, probabilities.AsSpan(starts[action]..starts[action + 1]));

    private string? NameOf(Run run) => run.Action < 0 ? null : actionNames[run.Action];

    private string PartOf(Run run) => TransitionRows.Describe(typeNames[run.Type], NameOf(run));

    private double CostOf(Run run, ActionRows actions)
    {
        var (count, shared) = actions.CostsIn(gathered);
        if (count > 1 && count < gathered.Count)
        {
            throw context.Locate(
                ChainErrors.InvalidCost.With(
                    $"Only {count} of its {gathered.Count} rows have a {CostNoun}. Fill in all of them, or just one."
                ),
                run.Line,
                PartOf(run)
            );
        }

        if (count == 0 && rows.Costs.Count > 0 && !hasWarnedOfBlankCost)
        {
            hasWarnedOfBlankCost = true;
            context.Warn($"The {CostNoun} is blank. Here and below, that counts as 0.", run.Line, PartOf(run));
        }

        if (count == 0 || shared >= 0)
        {
            return count == 0 ? 0 : rows.Costs[shared];
        }

        hasComputed = true;
        double weighted = 0,
            sum = 0;
        foreach (Transition transition in gathered)
        {
            double probability = Math.Max(0, rows.Probabilities[transition.Probability]);
            weighted += probability * rows.Costs[transition.Cost];
            sum += probability;
        }

        return sum > 0 ? weighted / sum : 0;
    }

    /// <summary>The gathered transitions by ascending target, with those to the same target added up.</summary>
    private Span<(int Target, double Probability)> Checked(Run run, double cost, out double sum)
    {
        entries.Clear();
        bool isAscending = true;
        foreach (var (target, index, _) in gathered)
        {
            isAscending &= entries.Count == 0 || entries[^1].Target < target;
            entries.Add((target, Math.Max(0, rows.Probabilities[index])));
        }

        Span<(int Target, double Probability)> row = CollectionsMarshal.AsSpan(entries);
        row = isAscending ? row : Merged(row);
        hasComputed |= row.Length < entries.Count;
        try
        {
            sum = StateRow.Tidy(typeNames, cost, ref row, out string? warning);
            hasComputed |= sum != 1;
            if (warning is not null && context.TakesWarnings)
            {
                context.Warn(warning, run.Line, PartOf(run));
            }

            return row;
        }
        catch (MarkovPolytopeException error)
        {
            double total = gathered.Sum(transition => rows.Probabilities[transition.Probability]);
            string hint =
                error.Kind != ChainErrors.InvalidTransitions || Math.Abs(total - 1) <= Tolerances.RowSum ? ""
                : Math.Abs(total - 100) < 1 ? " A percentage needs its % sign."
                : SumHint.Length > 0 ? SumHint
                : TwinOf(run) is { } twin
                    ? $" Other rows spell a name differently ({context.PlaceOf(twin.Line, PartOf(twin))})."
                : Math.Abs(total - 1) <= 0.02 ? " If the cells were rounded, save them with more decimals."
                : "";
            throw context.Locate(error.Kind.With($"{error.Message}{hint}"), run.Line, PartOf(run));
        }
    }

    /// <summary>Rows that were likely meant for the same action, and whose names differ only in their spelling.</summary>
    private Run? TwinOf(Run run)
    {
        var (state, action) = (Spelling.Loosely(typeNames[run.Type]), Spelling.Loosely(NameOf(run) ?? ""));
        bool[] isTwin = Array.ConvertAll(typeNames, name => Spelling.Loosely(name) == state);
        for (int index = 0; index < rows.Runs.Count; index++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Run other = rows.Runs[index];
            bool isSame = (other.Type, other.Action) == (run.Type, run.Action);
            if (isTwin[other.Type] && !isSame && Spelling.Loosely(NameOf(other) ?? "") == action)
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
