using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovPolytope.Chains;
using MarkovPolytope.Formats.Transitions;

namespace MarkovPolytope.Formats.Drn;

/// <summary>Takes the states, actions and transitions of a DRN file in their order, and checks them against its header.</summary>
internal sealed class DrnModel
{
    /// <summary>The index of 0 in <see cref="Numbers"/>.</summary>
    public const int Zero = 0;

    private readonly DrnHeader header;
    private readonly ReadContext context;
    private readonly DrnRows rows;
    private readonly DrnNames names;
    private readonly List<int> firstRows = [];
    private int[] stateRewards = [];
    private int[] actionRewards = [];
    private int? exitRate;
    private (int State, int Action) lineOf;
    private bool isInAction;
    private int actionCount;
    private (int Count, int First, int Line) deadlocks;

    public DrnModel(DrnHeader header, ReadContext context)
    {
        (this.header, this.context) = (header, context);
        Numbers.Add("0", 0, isInvariant: true);
        rows = new DrnRows(Numbers, header.Kind == DrnKind.CTMC);
        names = new DrnNames(header.StateCount);
    }

    /// <summary>Every number of the file. The methods here take indices into it.</summary>
    public NumberColumn Numbers { get; } = new();

    private int State => firstRows.Count - 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StartState(int state, int line)
    {
        EndState();
        if (state != firstRows.Count || state == header.StateCount)
        {
            throw firstRows.Count == header.StateCount
                ? FormatErrors.InvalidValue.With($"There are more states than the {header.StateCount} of @nr_states.")
                : FormatErrors.InvalidValue.With($"State {firstRows.Count} is due here, since states go in order.");
        }

        firstRows.Add(rows.Count);
        Array.Clear(stateRewards);
        (exitRate, lineOf.State) = (null, line);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StartAction(ReadOnlySpan<char> name, int line)
    {
        EndAction();
        if (State < 0 || (header.Kind != DrnKind.MDP && rows.Count > firstRows[^1]))
        {
            throw State < 0
                ? FormatErrors.InvalidSyntax.With($"An action needs a state above it.")
                : FormatErrors.InvalidValue.With($"A state of a {header.Kind} has just one action.");
        }

        names.NameAction(rows.Count, rows.Count - firstRows[^1], name);
        (isInAction, lineOf.Action) = (true, line);
        actionCount++;
    }

    /// <summary>Gives the latest state or action its rewards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetRewards(List<int> rewards)
    {
        if (rewards.Count > 0 && rewards.Count != stateRewards.Length)
        {
            DeclareRewards(rewards.Count);
        }

        CollectionsMarshal.AsSpan(rewards).CopyTo(isInAction ? actionRewards : stateRewards);
    }

    public void SetExitRate(int rate) =>
        exitRate =
            header.Kind == DrnKind.CTMC
                ? rate
                : throw DrnHeader.Unsupported($"a Markov automaton, since its {header.Kind} has exit rates");

    public void AddLabel(ReadOnlySpan<char> label) => names.AddLabel(State, label);

    public void AddActionLabel(ReadOnlySpan<char> label) => names.AddActionLabel(rows.Count, label);

    /// <summary>Gives the latest state or action a name that the format could not hold.</summary>
    public void Rename(string name)
    {
        if (isInAction)
        {
            names.RenameAction(rows.Count, name);
        }
        else if (State >= 0)
        {
            names.RenameState(State, name);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransition(int target, int number)
    {
        if (!isInAction || target >= header.StateCount)
        {
            throw isInAction
                ? ChainErrors.UnknownType.With($"There is no state {target}: they are 0 to {header.StateCount - 1}.")
                : FormatErrors.InvalidSyntax.With($"A transition needs an action above it, such as action 0.");
        }

        rows.AddTransition(target, number);
    }

    public ListedProblem Build()
    {
        if (firstRows.Count < header.StateCount)
        {
            throw FormatErrors.InvalidValue.With(
                $"The file ends after {firstRows.Count} of its {header.StateCount} states, so it was cut short."
            );
        }

        // Storm counts a choice for a state without actions, but as the last state it shows a cut.
        bool endsInAction = isInAction;
        EndState();
        if (header.ChoiceCount is { } declared && declared != actionCount && !(declared == rows.Count && endsInAction))
        {
            throw FormatErrors.InvalidValue.With(
                $"The file has {actionCount} actions, not the {declared} of @nr_choices."
            );
        }

        if (stateRewards.Length == 0)
        {
            DeclareRewards(header.NamedRewardCount);
        }

        context.Report();
        Label[] labels = names.Labels();
        int[] initial = Array.Find(labels, label => label.Name == "init")?.States ?? [];
        WarnOfAssumptions(initial);
        var (stateRows, annotations) = rows.Build([.. firstRows, rows.Count]);
        return new ListedProblem(names.OfStates(), stateRows with { Names = names.OfActions(stateRows.FirstRows) })
        {
            Annotations = annotations with
            {
                Labels = labels,
                InitialState = initial is [int first, ..] ? first : null,
                UsesTableWords = true,
            },
        };
    }

    private void DeclareRewards(int count)
    {
        if (stateRewards.Length > 0 || count > Limits.Columns)
        {
            throw stateRewards.Length > 0
                ? FormatErrors.InvalidValue.With(
                    $"The brackets hold {count} numbers, and those above {stateRewards.Length}."
                )
                : FormatErrors.InputTooLarge.With($"There are more than {Limits.Columns:N0} reward models.");
        }

        rows.DeclareRewards(header.RewardNames(count));
        (stateRewards, actionRewards) = (new int[count], new int[count]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndState()
    {
        if (State >= 0 && !isInAction)
        {
            if (header.Kind != DrnKind.CTMC && deadlocks.Count++ == 0)
            {
                (deadlocks.First, deadlocks.Line) = (State, lineOf.State);
            }

            EndRow(lineOf.State, mayStay: true);
        }

        EndAction();
    }

    private void EndAction()
    {
        if (isInAction)
        {
            isInAction = false;
            EndRow(lineOf.Action, mayStay: header.Kind == DrnKind.CTMC);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndRow(int line, bool mayStay)
    {
        try
        {
            if (exitRate is { } declared)
            {
                rows.RequireSum(Numbers[declared]);
            }

            if (mayStay && rows.HasNoTransition)
            {
                // An action that is never taken earns nothing.
                Array.Clear(actionRewards);
                rows.AddTransition(State, Numbers.Add("1", line, isInvariant: true));
            }

            if (rows.EndRow(stateRewards, actionRewards) is { } warning && context.TakesWarnings)
            {
                context.Warn(warning, line, Part(State));
            }

            Array.Clear(actionRewards);
        }
        catch (MarkovPolytopeException error)
        {
            throw context.Locate(error, line, Part(State));
        }
    }

    private static string Part(int state) => string.Create(CultureInfo.InvariantCulture, $"state {state}");

    private void WarnOfAssumptions(int[] initial)
    {
        if (deadlocks.Count > 0)
        {
            string others = deadlocks.Count > 1 ? $" So do others, {deadlocks.Count} in all." : "";
            context.Warn(
                $"The state has no action, so it stays where it is.{others}",
                deadlocks.Line,
                Part(deadlocks.First)
            );
        }

        if (initial.Length > 1)
        {
            context.Warn(
                $"{initial.Length} states have the label init. Unless -Start names another, the start is {Part(initial[0])}.",
                0
            );
        }
    }
}
