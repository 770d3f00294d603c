using System.Numerics;
using System.Text.Json.Nodes;

namespace MarkovPolytope.Reference;

/// <summary>
/// The truth about a proof of a listed problem, from its JSON and without its certificate. Every policy is tried, and is
/// evaluated under a discount so near 1 that its values are right to <see cref="Error"/>.
/// </summary>
internal sealed class EnumeratedQuestion(JsonNode proof)
{
    public static readonly Fraction Error = new(1, BigInteger.Pow(10, 18));

    private static readonly Fraction Leak = new(1, BigInteger.Pow(10, 50));

    private readonly JsonNode question = proof["question"]!;
    private readonly JsonNode[][] actions =
    [
        .. proof["problem"]!["states"]!.AsArray().Select(state => Items(state!["actions"])),
    ];

    private int Sign => (bool)question["maximize"]! ? -1 : 1;

    private int Start => (int)question["start"]!;

    private bool IsReach => question["reach"] is not null;

    private bool IsMean => ((string[])["until", "reach", "discount", "horizon"]).All(key => question[key] is null);

    private string GoalKey => IsReach ? "reach" : "until";

    /// <summary>The best value of any policy that counts, and the value of the proof's own; null if that does not count.</summary>
    public (Fraction Optimum, Fraction? Answer) Values()
    {
        JsonNode answer = proof["answer"]!;
        int[] own = [.. Items(answer["actions"]).Select(action => (int)action)];
        if (question["horizon"] is { } horizon)
        {
            int At(int step, int state) =>
                Items(answer["changes"]).LastOrDefault(change => (int)change[0]! <= step && (int)change[1]! == state)
                    is { } last
                    ? (int)last[2]!
                    : own[state];
            return (
                Induct((int)horizon, (_, state) => Enumerable.Range(0, actions[state].Length)),
                Induct((int)horizon, (step, state) => [At(step, state)])
            );
        }

        Fraction[][] lots = [.. own.Select((action, state) => Certain(state, action))];
        foreach (JsonNode mix in Items(answer["mixes"]))
        {
            int state = (int)mix["state"]!;
            lots[state] = Certain(state, -1);
            foreach (var (action, share) in Items(mix["actions"]).Zip(Shares(mix["weights"])))
            {
                lots[state][(int)action] += share;
            }
        }

        // With one limit, the best policy draws lots between two that draw none.
        JsonNode? limit = Items(question["limits"]).SingleOrDefault();
        (Fraction Cost, Fraction Excess)? Point(Fraction[][] policy) =>
            Evaluate(policy, null) is { } cost
                ? (cost, limit is null ? 0 : Evaluate(policy, (int)limit["column"]!)!.Value - Number(limit["most"]))
                : null;
        (Fraction Cost, Fraction Excess)[] points =
        [
            .. Enumerable
                .Range(0, actions.Length)
                .Aggregate(
                    (IEnumerable<Fraction[][]>)
                        [
                            [],
                        ],
                    (policies, state) =>
                        policies.SelectMany(policy =>
                            actions[state].Select((_, action) => (Fraction[][])[.. policy, Certain(state, action)])
                        )
                )
                .Select(Point)
                .OfType<(Fraction, Fraction)>(),
        ];
        Fraction least = (
            from within in points
            where within.Excess <= Error
            from other in points.Where(point => point.Excess > Error).Append(within)
            select other == within
                ? within.Cost
                : within.Cost + ((other.Cost - within.Cost) * within.Excess / (within.Excess - other.Excess))
        ).Min();
        return (Sign * least, Point(lots) is var (value, excess) && excess <= Error ? Sign * value : (Fraction?)null);
    }

    public static JsonNode[] Items(JsonNode? list) => [.. list?.AsArray().OfType<JsonNode>() ?? []];

    public static Fraction Number(JsonNode? text) => Fraction.Parse((string)text!);

    private static Fraction[] Shares(JsonNode? weights) =>
        [.. Items(weights).Select(weight => Number(weight) / Items(weights).Select(Number).Aggregate((a, b) => a + b))];

    private Fraction[] Certain(int state, int action) =>
        [.. actions[state].Select((_, at) => (Fraction)(at == action ? 1 : 0))];

    private bool IsIn(string set, string part, int index) =>
        Items(question[set]?["labels"])
            .SelectMany(label => Items(proof["problem"]!["labels"]![(int)label]![part]))
            .Concat(Items(question[set]?[part]))
            .Any(member => (int)member == index);

    /// <summary>What an action costs, how long it takes, and the chance of going on in each state.</summary>
    private (Fraction Cost, Fraction Time, Fraction[] Chances) Step(int state, int index, int? column)
    {
        var (action, chances) = (actions[state][index], new Fraction[actions.Length]);
        if (IsIn(GoalKey, "states", state) || IsIn("avoid", "states", state))
        {
            return (IsReach && IsIn(GoalKey, "states", state) ? Sign : 0, 1, chances);
        }

        Fraction rate = action["rate"] is null ? 1 : Number(action["rate"]),
            cost = IsReach
                ? 0
                : (column is null ? Sign : 1)
                    * ((column ?? (int?)question["measure"]) is { } at ? Number(action["values"]![at]) : 1)
                    / rate;
        int transition = actions
            .SelectMany(all => all)
            .TakeWhile(other => other != action)
            .Sum(other => Items(other["to"]).Length);
        foreach (
            var (target, share) in Items(action["to"]).Select(target => (int)target).Zip(Shares(action["weights"]))
        )
        {
            bool arrives = IsIn(GoalKey, "states", target) || IsIn(GoalKey, "transitions", transition);
            cost += arrives && IsReach ? Sign * share : 0;
            chances[target] +=
                arrives || IsIn("avoid", "states", target) || IsIn("avoid", "transitions", transition)
                    ? 0
                    : share * (question["discount"] is null ? 1 : Number(question["discount"]));
            transition++;
        }

        return (cost, (question["per"] is { } per ? Number(action["values"]![(int)per]) : 1) / rate, chances);
    }

    private Fraction Induct(int steps, Func<int, int, IEnumerable<int>> choices)
    {
        var values = new Fraction[actions.Length];
        for (int step = Math.Max(steps, IsIn(GoalKey, "states", Start) ? 1 : 0) - 1; step >= 0; step--)
        {
            values =
            [
                .. values.Select(
                    (_, state) =>
                        choices(step, state)
                            .Select(action => Step(state, action, null))
                            .Min(move =>
                                move.Chances.Zip(values, (p, v) => p * v).Aggregate(move.Cost, (a, b) => a + b)
                            )
                ),
            ];
        }

        return Sign * values[Start];
    }

    /// <summary>Null for a policy that may never stop where it must, or may let time stand still.</summary>
    private Fraction? Evaluate(Fraction[][] lots, int? column)
    {
        int count = actions.Length;
        Fraction[][] rows = [.. actions.Select(_ => new Fraction[count + 2])];
        for (int state = 0; state < count; state++)
        {
            rows[state][state] = 1;
            foreach (var (action, share) in lots[state].Index().Where(lot => lot.Item.Sign > 0))
            {
                var (cost, time, chances) = Step(state, action, column);
                Fraction kept = 1 - (Leak * (IsMean ? time + (Error * Error) : 1));
                rows[state] =
                [
                    .. rows[state]
                        .Zip([.. chances.Select(chance => -kept * chance), cost, time], (sum, term) =>
                            sum + (share * term)
                        ),
                ];
            }
        }

        for (int pivot = 0; pivot < count; pivot++)
        {
            Fraction[] own = rows[pivot];
            rows =
            [
                .. rows.Select(row =>
                    row == own ? row : [.. row.Zip(own, (a, b) => a - (b * row[pivot] / own[pivot]))]
                ),
            ];
        }

        var (total, spent) = (
            rows[Start][count] / rows[Start][Start],
            Leak * rows[Start][count + 1] / rows[Start][Start]
        );
        return IsMean ? (spent > 1 - Error ? Leak * total : (Fraction?)null)
            : IsReach || spent < Error ? total
            : (Fraction?)null;
    }
}
