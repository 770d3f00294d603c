using MarkovPolytope.Chains;

namespace MarkovPolytope.Solvers;

/// <summary>Checks that a question has a meaning for a problem, and looks up its names.</summary>
internal static class QuestionReader
{
    public static Terms Read(MarkovProblem problem, Question? asked, int? start, double? discount, bool exact)
    {
        Question question = asked ?? new();
        Check(question, discount);
        if (start < 0 || start >= problem.TypeCount)
        {
            throw ChainErrors.UnknownType.With(
                $"There is no {problem.Words.Type} {start} to start in: the {problem.Words.Type}s are 0 to {problem.TypeCount - 1}."
            );
        }

        if (problem is not ListedProblem listed)
        {
            return question.IsEmpty
                ? new(problem, question, start, discount)
                : throw Refused($"A problem whose states are not listed takes only -Start and -Discount.");
        }

        Column[] columns = [.. Column.AllOf(listed)];
        var terms = new Terms(
            problem,
            question,
            start ?? listed.Annotations.InitialState ?? (question.Limits?.Count > 0 ? 0 : null),
            discount
        )
        {
            Goals = (question.Until ?? question.Reach) is { } goal ? Goals.Of(listed, goal, question.Avoid) : null,
            Per = question.Per is { } per ? Find(columns, per, "-Per").AsGiven : null,
            Limits =
            [
                .. question.Limits?.Select(limit => (Find(columns, limit.Key, "-Limit").AsGiven, limit.Value)) ?? [],
            ],
        };
        Column column = Measured(terms, listed, columns);
        terms = terms with
        {
            Column = column,
            Sign = (question.Maximize ?? (column.IsReward || terms.IsChance)) == column.IsReward ? 1 : -1,
        };
        CheckTime(terms, listed, exact);
        CheckRowlessStates(terms, listed);
        WarnOfUnusedColumns(terms, listed);
        return terms;
    }

    /// <summary>What can be checked without the problem.</summary>
    public static void Check(Question question, double? discount)
    {
        if (discount is not (null or (>= 0 and < 1)))
        {
            throw ChainErrors.InvalidDiscount.With(
                $"The discount must be at least 0 and less than 1, not {discount}. {(discount == 1 ? "Leave it out for the long-run mean, or for the plain total with -Until or -Horizon." : "It is the weight of the next step, such as 0.95.")}"
            );
        }

        (string Name, bool IsGiven) until = ("-Until", question.Until is not null),
            reach = ("-Reach", question.Reach is not null),
            horizon = ("-Horizon", question.Horizon is not null),
            per = ("-Per", question.Per is not null),
            limit = ("-Limit", question.Limits is not null),
            discounted = ("-Discount", discount is not null),
            measure = ("-Measure", question.Measure is not null);
        var clashes = new[] { until, discounted, per, limit, measure }
            .Select(other => (reach, other))
            .Concat(new[] { until, horizon, discounted }.Select(other => (per, other)))
            .Append((limit, horizon));
        foreach (var (one, other) in clashes.Where(pair => pair.Item1.IsGiven && pair.Item2.IsGiven))
        {
            throw Refused($"{one.Name} cannot be combined with {other.Name}. {ReasonAgainst(one.Name)}");
        }

        MarkovPolytopeException? fault =
            question.Avoid is not null && !reach.IsGiven
                ? Refused($"-Avoid needs -Reach, the goal to reach before those states.")
            : (question.Until ?? question.Reach) is [] ? Refused($"A goal needs at least one state or label.")
            : question.Horizon < 0 ? Refused($"The horizon must be 0 or more steps, not {question.Horizon}.")
            : question.Limits?.FirstOrDefault(one => !double.IsFinite(one.Value)) is { Key: { } name }
                ? Refused($"The limit on {VisibleText.Quote(name)} must be a finite number.")
            : null;
        if (fault is not null)
        {
            throw fault;
        }
    }

    private static string ReasonAgainst(string parameter) =>
        parameter switch
        {
            "-Reach" => "A chance takes only -Avoid and -Horizon.",
            "-Per" => "A cost for each unit is a long-run mean.",
            _ => "Limits hold in the long run, under a discount, or until a goal.",
        };

    private static MarkovPolytopeException Refused(FormattableString reason) =>
        ChainErrors.InvalidQuestion.With(reason);

    private static Column Find(Column[] columns, string name, string parameter)
    {
        string[] names = [.. columns.Select(column => column.Name).OfType<string>()];
        return Array.Find(columns, column => column.Name == name)
            ?? Array.Find(columns, column => name.Equals(column.Name, StringComparison.OrdinalIgnoreCase))
            ?? throw ChainErrors.UnknownColumn.With(
                $"{parameter} names {VisibleText.Quote(name)}, which is no numeric column of the problem. {(names.Length == 0 ? "It has none" : $"It has {VisibleText.List(names)}")}."
            );
    }

    private static Column Measured(Terms terms, ListedProblem problem, Column[] columns)
    {
        var (question, others) = (terms.Question, columns.Skip(1).Select(column => column.Name!).ToArray());
        if (terms.IsChance || question.Measure is not null || columns[0].Name is not null)
        {
            return terms.IsChance ? Column.Constant(0, problem.StateCount)
                : question.Measure is { } name ? Find(columns, name, "-Measure")
                : columns[0];
        }

        if (others.Length > 0 && !question.IsPlain)
        {
            throw Refused(
                $"The problem has no column of costs or rewards. Name the one to measure with -Measure: it has {VisibleText.List(others)}."
            );
        }

        if (question.Until is not null)
        {
            terms.Warnings.Add(
                $"The problem has no costs, so the answer is the {(terms.ExitRates is null ? "number of steps" : "time")} until the goal."
            );
            return Column.Constant(1, problem.StateCount);
        }

        if (!problem.Rows.IsChain)
        {
            terms.Warnings.Add(
                "The problem has choices but no costs, so every policy costs 0 and is as good as any other. Add a column named cost or reward, or ask for a goal with -Reach or -Until."
            );
        }

        return columns[0];
    }

    private static void CheckTime(Terms terms, ListedProblem problem, bool exact)
    {
        if (
            terms.ExitRates is not null
            && (terms.Question.Horizon is not null || (exact && terms.Discount is not null))
        )
        {
            throw terms.Question.Horizon is not null
                ? Refused($"-Horizon counts steps, and this problem has rates, so its time is continuous.")
                : SolverErrors.ExactNotSupported.With(
                    $"In continuous time a discount acts through its logarithm, which is no fraction, so there is no exact answer."
                );
        }

        if (terms.Per is { } per && Array.FindIndex(per.Costs, units => units < 0) is >= 0 and int row)
        {
            int state = problem.Rows.StateOfRow(row);
            throw Refused(
                $"-Per needs a column without negative numbers, and {VisibleText.Quote(per.Name!)} is {per.Costs[row]} for {VisibleText.Quote(problem.Rows.NameOf(state, row))} in {problem.Describe(state)}."
            );
        }
    }

    /// <summary>A state without rows is mostly a slip of the pen. Only a question with an end can take it for one.</summary>
    private static void CheckRowlessStates(Terms terms, ListedProblem problem)
    {
        RowlessState[] rowless =
        [
            .. problem.Annotations.RowlessStates.Where(one =>
                terms.Goals?.IsGoal[one.State] != true
                && terms.Goals?.IsAvoided[one.State] != true
                && !IsOnlyArrivedAt(one.State)
            ),
        ];
        if (rowless.Length > 0)
        {
            terms.Warnings.Add(
                terms is { Goals: null, Question.Horizon: null }
                    ? throw rowless[0].Fault()
                    : $"There are no rows for {VisibleText.List(rowless, one => problem.Describe(one.State))}, so a run that gets there stays there at no cost."
            );
        }

        bool IsOnlyArrivedAt(int state) =>
            terms.Goals is { Arrivals.Length: > 0 } goals
            && problem.Rows.Targets.AsSpan(0, problem.Rows.EntryCount).Count(state)
                <= 1
                    + goals.Arrivals.Concat(goals.AvoidedArrivals).Count(entry => problem.Rows.Targets[entry] == state);
    }

    private static void WarnOfUnusedColumns(Terms terms, ListedProblem problem)
    {
        // A model checker's file has many reward models, of which each question is known to need one at most.
        Annotations given = problem.Annotations;
        string?[] used = [terms.Column!.Name, terms.Per?.Name, .. terms.Limits.Select(limit => limit.Column.Name)];
        bool isModel =
            given.Labels.Any(label => label is { Name: "init", States.Length: > 0 })
            && (terms.IsChance || terms.Column.Name is not null);
        string[] numeric =
            [.. given.Measures.Select(column => column.Name).Where(name => !isModel && !used.Contains(name))],
            flags =

            [
                .. given
                    .Labels.Where(label =>
                        label.States.Length == 0 && !isModel && terms.Goals?.Labels.Contains(label) != true
                    )
                    .Select(label => label.Name),
            ];
        string[] parts =
        [
            .. numeric.Length == 0
                ? []
                : (string[])[$"{VisibleText.List(numeric)}, which -Measure, -Per or -Limit would use"],
            .. flags.Length == 0
                ? []
                : (string[])[$"{VisibleText.List(flags)}, which -Until or -Reach would take as the goal"],
        ];
        if (parts.Length > 0)
        {
            terms.Warnings.Add(
                $"The answer does not use the {(numeric.Length + flags.Length > 1 ? "columns" : "column")} {string.Join(", or ", parts)}."
            );
        }
    }
}
