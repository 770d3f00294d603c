using MarkovPolytope.Chains;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>Picks the states, actions and transitions that a diagram has room for, and words them.</summary>
internal sealed class DiagramBuilder
{
    public const int UsualStateCount = 30;
    public const int MostStates = 200;

    private const int MostActions = 5;
    private const int ArrowsForEachState = 4;

    private readonly Behaviour behaviour;
    private readonly ChainWords? answer;
    private readonly StateRows rows;
    private readonly int[] states;
    private readonly Dictionary<int, int> boxOfState;
    private readonly string? costNoun;
    private readonly List<DiagramBox> actionBoxes = [];
    private readonly List<DiagramArrow> arrows = [];
    private readonly List<string> omissions = [];
    private bool hasChoices;
    private bool hasCutActions;

    private DiagramBuilder(Behaviour behaviour, ChainWords? answer, int most, CancellationToken cancellation)
    {
        (this.behaviour, this.answer, rows) = (behaviour, answer, behaviour.Rows);
        states =
            behaviour.StateCount <= most
                ? [.. Enumerable.Range(0, behaviour.StateCount)]
                : MostVisited(most, cancellation);
        boxOfState = Enumerable.Range(0, states.Length).ToDictionary(box => states[box]);
        costNoun = Array.Exists(rows.Costs, cost => cost != 0) ? Labels.Name(behaviour.CostName) : null;
    }

    private int RestBox => states.Length;

    private bool IsCut => states.Length < behaviour.StateCount;

    public static StateDiagram Of(
        ListedProblem problem,
        int most = UsualStateCount,
        CancellationToken cancellation = default
    ) => new DiagramBuilder(Behaviour.Uniform(problem), null, most, cancellation).Build(most);

    public static StateDiagram Of(
        MarkovChain chain,
        int most = UsualStateCount,
        CancellationToken cancellation = default
    )
    {
        var answer = new ChainWords(chain);
        return new DiagramBuilder(answer.Behaviour, answer, most, cancellation).Build(most);
    }

    private static string Counted(int count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The start, then the states with the greatest long-run share, then those that a run meets early.</summary>
    private int[] MostVisited(int count, CancellationToken cancellation)
    {
        double[] visits = TransientDistribution.EarlyVisits(behaviour, cancellation);
        return
        [
            .. rows.OutwardOrder(Enumerable.Range(0, behaviour.StateCount).Prepend(behaviour.Start))
                .OrderByDescending(state => (state == behaviour.Start, answer?.ShareOf(state) ?? 0, visits[state]))
                .Take(count)
                .Order(),
        ];
    }

    private StateDiagram Build(int most)
    {
        List<DiagramBox> boxes = [.. states.Select(BoxOf)];
        if (IsCut)
        {
            int others = behaviour.StateCount - states.Length;
            string under = answer is null && !rows.IsChain ? " when actions are taken at random" : "";
            omissions.Add(
                FormattableString.Invariant(
                    $"Of {behaviour.StateCount:N0} states, only the start and the {states.Length - 1} most visited{under} are drawn."
                )
            );
            boxes.Add(new(BoxKind.Rest, [(LineKind.Faint, Counted(others, "other state"))]));
        }

        if (hasCutActions)
        {
            omissions.Add($"At most {MostActions} actions of a state are drawn.");
        }

        CutArrows(ArrowsForEachState * Math.Max(most, UsualStateCount));
        string size = rows.IsChain
            ? $"Chain of {Counted(rows.TypeCount, "state")}"
            : $"Problem of {Counted(rows.TypeCount, "state")} and {Counted(rows.Count, "action")}";
        string title = answer is null || (rows.IsChain && costNoun is null && !answer.IsChance) ? size : answer.Title;
        return new(title, [.. Legend(boxes)], [.. omissions], [.. boxes, .. actionBoxes], [.. arrows]);
    }

    private IEnumerable<string> Legend(List<DiagramBox> boxes)
    {
        yield return (
            behaviour.ExitRates is null ? "Arrows give chances."
            : costNoun is null ? "Arrows give rates."
            : "Arrows give rates, and amounts are for a unit of time."
        )
            + " The start is blue."
            + (boxes.Exists(box => box.Kind == BoxKind.End) ? " Runs end in a green state." : "");
        if (hasChoices)
        {
            yield return answer is null ? "Orange boxes are actions."
            : !behaviour.DependsOnStep ? "Chosen actions are orange, and only their arrows are drawn."
            : "Actions that are chosen at some step are orange, and only their arrows are drawn.";
        }
    }

    private DiagramBox BoxOf(int state)
    {
        string name = behaviour.Problem.TypeNames[state];
        List<(LineKind, string)> lines = [(LineKind.Name, Labels.Name(name))];
        int[] taken = [.. behaviour.RowsEverTaken(state).Take(MostActions + 1)];
        int[] all = [.. Enumerable.Range(rows.FirstRows[state], taken.Length == 0 ? 0 : rows.CountOf(state))];
        hasChoices |= all.Length > 1;
        hasCutActions |= taken.Length > MostActions;
        if (taken is [int only])
        {
            lines.Add(
                (all.Length > 1 && answer is not null ? LineKind.Chosen : LineKind.Plain, ActionText(state, only, ", "))
            );
            AddTransitions(boxOfState[state], only, "1");
        }
        else
        {
            Array.ForEach(taken[..Math.Min(taken.Length, MostActions)], row => AddActionBox(state, row));
        }

        int[] others = answer is null ? [] : [.. all.Except(behaviour.RowsEverTaken(state))];
        lines.AddRange(
            others.Length < MostActions
                ? others.Select(row => (LineKind.Faint, ActionText(state, row, ", ")))
                : [(LineKind.Faint, Counted(others.Length, "other action"))]
        );
        lines.AddRange(answer?.FiguresOf(state).Select(figure => (LineKind.Plain, figure)) ?? []);
        BoxKind kind =
            state == behaviour.Start ? BoxKind.Start
            : taken.Length == 0 ? BoxKind.End
            : BoxKind.State;
        return new(kind, [.. lines.Where(line => line.Item1 == LineKind.Name || line.Item2.Length > 0)]);
    }

    private void AddActionBox(int state, int row)
    {
        int box = states.Length + (IsCut ? 1 : 0) + actionBoxes.Count;
        actionBoxes.Add(
            new(BoxKind.Action, [.. ActionText(state, row, "\n").Split('\n').Select(line => (LineKind.Plain, line))])
        );
        double? weight = answer is null
            ? null
            : behaviour.MixtureAt?.Invoke(state)?.First(part => part.Row == row).Weight;
        arrows.Add(new(boxOfState[state], box, weight is { } chance ? Labels.Number(chance) : "", null));
        AddTransitions(box, row, "");
    }

    /// <summary>The action's name, unless it has only the number 0 and no rival, and its cost.</summary>
    private string ActionText(int state, int row, string separator)
    {
        string name = Labels.Name(rows.NameOf(state, row));
        name =
            name == "0" && rows.CountOf(state) == 1 ? ""
            : name.All(char.IsAsciiDigit) ? $"action {name}".TrimEnd()
            : name;
        string cost = costNoun is null ? "" : $"{costNoun} {Labels.Number(behaviour.ShownSign * rows.Costs[row])}";
        return name.Length > 0 && cost.Length > 0 ? name + separator + cost : name + cost;
    }

    private void AddTransitions(int box, int row, string labelIfSure)
    {
        double? rate = behaviour.ExitRates?[row];
        arrows.AddRange(
            from entry in Enumerable.Range(rows.Starts[row], rows.Starts[row + 1] - rows.Starts[row])
            let target = boxOfState.GetValueOrDefault(rows.Targets[entry], RestBox)
            group rows.Probabilities[entry] by (
                Box: target,
                Ends: behaviour.Arrivals?.Contains(entry) == true
            ) into chances
            // In continuous time, a jump from a state to itself changes nothing.
            where rate is null || chances.Key != (box, false)
            let chance = chances.Sum()
            let number = rate is null ? Labels.Chance(chance) : Labels.Number(chance * rate.Value)
            let label = chances.Key.Ends ? $"{number}, ends"
            : rate is null && number == "1" ? labelIfSure
            : number
            select new DiagramArrow(box, chances.Key.Box, label, chance)
        );
    }

    /// <summary>Keeps the likeliest arrow of each box, and as many of the likeliest others as there is room for.</summary>
    private void CutArrows(int room)
    {
        DiagramArrow[] cut =
        [
            .. arrows
                .Where(arrow => arrow.Chance is not null)
                .OrderByDescending(arrow => arrow.Chance)
                .GroupBy(arrow => arrow.From)
                .SelectMany(own => own.Skip(1))
                .OrderByDescending(arrow => arrow.Chance)
                .Skip(room),
        ];
        if (cut.Length > 0)
        {
            arrows.RemoveAll(cut.ToHashSet().Contains);
            omissions.Add(
                FormattableString.Invariant(
                    $"{cut.Length:N0} arrows with chances of at most {Labels.Number(cut[0].Chance!.Value)} are left out."
                )
            );
        }
    }
}
