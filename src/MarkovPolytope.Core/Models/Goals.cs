using System.Text.RegularExpressions;

namespace MarkovPolytope.Chains;

/// <summary>Where a run ends. What is both a goal and avoided counts as a goal.</summary>
/// <param name="IsGoal">For each state.</param>
/// <param name="IsAvoided">For each state.</param>
/// <param name="Arrivals">The transitions that reach the goal whatever their target, as ascending entries.</param>
/// <param name="AvoidedArrivals">The same for what is avoided.</param>
internal sealed record Goals(bool[] IsGoal, bool[] IsAvoided, int[] Arrivals, int[] AvoidedArrivals)
{
    /// <summary>The labels that the goals were named by.</summary>
    public IReadOnlyList<Label> Labels { get; init; } = [];

    private bool HasArrivals => Arrivals.Length + AvoidedArrivals.Length > 0;

    public static Goals Of(ListedProblem problem, IReadOnlyList<string> goal, IReadOnlyList<string>? avoid)
    {
        var labels = new List<Label>();
        var (isGoal, arrivals) = Find(problem, goal, labels);
        var (isAvoided, avoided) = Find(problem, avoid ?? [], labels);
        return new(
            isGoal,
            [.. isAvoided.Zip(isGoal, (avoids, wins) => avoids && !wins)],
            arrivals,
            [.. avoided.Except(arrivals).Where(entry => !isGoal[problem.Rows.Targets[entry]])]
        )
        {
            Labels = labels,
        };
    }

    /// <summary>What is paid on reaching each state of an <see cref="Extend">extended</see> form; NaN where a run goes on.</summary>
    public double[] Payoffs(double atGoal) =>
        [
            .. IsGoal.Select(
                (isGoal, state) =>
                    isGoal ? atGoal
                    : IsAvoided[state] ? 0
                    : double.NaN
            ),
            .. HasArrivals ? [atGoal, 0] : Array.Empty<double>(),
        ];

    /// <summary>The same form, in which any arrivals lead to two more states: a goal, and one that is avoided.</summary>
    public StandardForm Extend(StandardForm form)
    {
        if (!HasArrivals)
        {
            return form;
        }

        var (rows, count) = (form.Rows, form.Rows.Count);
        int[] targets = [.. rows.Targets];
        Array.ForEach(Arrivals, entry => targets[entry] = rows.TypeCount);
        Array.ForEach(AvoidedArrivals, entry => targets[entry] = rows.TypeCount + 1);
        return form with
        {
            Rows = new(
                [.. rows.FirstRows, count + 1, count + 2],
                [.. rows.Costs, 0, 0],
                [.. rows.Starts, rows.EntryCount, rows.EntryCount],
                targets,
                rows.Probabilities
            )
            {
                GivenExactly = row => row < count ? rows.ExactOf(row) : new(0, []),
            },
            Weights = form.Weights is null ? null : [.. form.Weights, 1, 1],
            ExactWeight = row => form.ExactWeight(Math.Min(row, count - 1)),
        };
    }

    /// <summary>A name counts as it is written if anything has it. Otherwise it is a pattern, in either letter case.</summary>
    private static (bool[] States, int[] Entries) Find(
        ListedProblem problem,
        IReadOnlyList<string> names,
        List<Label> used
    )
    {
        var (states, entries, all) = (new bool[problem.TypeCount], new SortedSet<int>(), problem.Annotations.Labels);
        var (wanted, found) = (names.ToHashSet(), new HashSet<string>());
        void Mark(Func<string, bool> matches, Action<string> note)
        {
            foreach (int state in Enumerable.Range(0, states.Length).Where(state => matches(problem.TypeNames[state])))
            {
                states[state] = true;
                note(problem.TypeNames[state]);
            }

            foreach (Label label in all.Where(label => matches(label.Name)))
            {
                used.Add(label.Fault is null ? label : throw label.Fault());
                Array.ForEach(label.States, state => states[state] = true);
                entries.UnionWith(label.Entries);
                note(label.Name);
            }
        }

        Mark(wanted.Count > 0 ? wanted.Contains : _ => false, name => found.Add(name));
        foreach (string name in wanted.Except(found).ToArray())
        {
            Mark(PatternOf(name).IsMatch, _ => found.Add(name));
            if (!found.Contains(name))
            {
                string labels =
                    all.Count == 0
                        ? "The problem has no labels"
                        : $"The labels are {VisibleText.List(all.Select(label => label.Name))}";
                throw ChainErrors.UnknownGoal.With(
                    $"No state or label matches {VisibleText.Quote(name)}. {labels}, and the states are {VisibleText.List(problem.TypeNames)}."
                );
            }
        }

        return (states, [.. entries]);
    }

    private static Regex PatternOf(string name)
    {
        string pattern = Regex.Replace(
            name,
            @"\[[\w-]+\]|.",
            part =>
                part.Value switch
                {
                    "*" => ".*",
                    "?" => ".",
                    ['[', _, ..]
                        when !Regex
                            .Matches(part.Value, @"(\w)-(?=(\w))")
                            .Any(range => range.Groups[1].Value[0] > range.Groups[2].Value[0])
                            && !part.Value.Contains("--") => part.Value,
                    var text => Regex.Escape(text),
                },
            RegexOptions.Singleline
        );
        return new(
            $@"\A{pattern}\z",
            RegexOptions.IgnoreCase
                | RegexOptions.CultureInvariant
                | RegexOptions.Singleline
                | RegexOptions.NonBacktracking
        );
    }
}
