using MarkovPolytope.Chains;

namespace MarkovPolytope.Proofs;

/// <summary>A listed problem as a proof holds it: whole, with the user's own signs, whatever is asked of it.</summary>
internal static class ProblemJson
{
    /// <summary>Column 0 is the one that gave the rows their costs, and the other measures follow.</summary>
    public static object Of(ListedProblem problem)
    {
        var (rows, notes) = (problem.Rows, problem.Annotations);
        return new
        {
            columns = (string[])[notes.CostName ?? "", .. notes.Measures.Select(column => column.Name)],
            continuous = notes.ExitRates is null ? (bool?)null : true,
            states = problem.TypeNames.Select(
                (name, state) =>
                    new
                    {
                        name,
                        actions = Enumerable
                            .Range(rows.FirstRows[state], rows.CountOf(state))
                            .Select(row =>
                            {
                                ExactRow exact = rows.ExactOf(row);
                                return new
                                {
                                    name = rows.NameOf(state, row),
                                    values = (Fraction[])
                                        [
                                            rows.UsesRewards ? -exact.Cost : exact.Cost,
                                            .. notes.Measures.Select(column => column.ExactOf(row)),
                                        ],
                                    to = rows.TargetsOf(row).ToArray(),
                                    weights = Wholes.Of(exact.Probabilities).Values,
                                    rate = notes.ExitRates?.ExactOf(row),
                                };
                            }),
                    }
            ),
            labels = notes.Labels.Count == 0
                ? null
                : notes.Labels.Select(label => new
                {
                    name = label.Name,
                    states = label.States,
                    transitions = label.Entries,
                }),
        };
    }

    public static object QuestionOf(Terms terms, ListedProblem problem)
    {
        List<string?> columns = [.. Column.AllOf(problem).Select(column => column.Name)];
        List<Label> labels = [.. problem.Annotations.Labels];
        object? SetOf(IReadOnlyList<string>? names)
        {
            if (names is null)
            {
                return null;
            }

            Goals set = Goals.Of(problem, names, null);
            int[] states =
            [
                .. Enumerable
                    .Range(0, problem.TypeCount)
                    .Where(state => set.IsGoal[state])
                    .Except(set.Labels.SelectMany(label => label.States)),
            ];
            return new
            {
                states = states.Length == 0 ? null : states,
                labels = set.Labels.Count == 0 ? null : set.Labels.Select(label => labels.IndexOf(label)).Distinct(),
            };
        }

        // Without costs, a total until a goal counts the steps, or the time.
        bool hasMeasure = !terms.IsChance && (terms.Column is not { Name: null } || terms.Question.Until is null);
        double? discount =
            terms.ExitRates is not null && terms.Discount is { } factor ? -Math.Log(factor) : terms.Discount;
        return new
        {
            start = terms.Start ?? 0,
            maximize = terms.Sign < 0 != terms.InRewards,
            measure = hasMeasure ? Math.Max(0, columns.IndexOf(terms.Column?.Name)) : (int?)null,
            per = terms.Per is null ? (int?)null : columns.IndexOf(terms.Per.Name),
            discount = discount is { } given ? Fraction.FromDouble(Math.Min(given, double.MaxValue)) : (Fraction?)null,
            horizon = terms.Question.Horizon,
            until = SetOf(terms.Question.Until),
            reach = SetOf(terms.Question.Reach),
            avoid = SetOf(terms.Question.Avoid),
            limits = terms.Limits.Count == 0
                ? null
                : terms.Limits.Select(limit => new
                {
                    column = columns.IndexOf(limit.Column.Name),
                    most = Fraction.FromDouble(limit.Most),
                }),
        };
    }
}
