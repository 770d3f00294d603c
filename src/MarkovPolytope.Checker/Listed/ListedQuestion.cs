namespace MarkovPolytope.Checker;

/// <summary>What is asked of a listed problem. It turns the user's actions into moves, and bounds the answer.</summary>
internal sealed class ListedQuestion
{
    private readonly ListedModel problem;
    private readonly (bool[] States, bool[] Transitions) goal,
        avoided;
    private readonly int? measure,
        per;
    private readonly Ratio? discount;
    private readonly bool needsGoal;

    public ListedQuestion(Field listed, Field question)
    {
        problem = new ListedModel(listed);
        question.Only(
            "start",
            "maximize",
            "measure",
            "per",
            "discount",
            "horizon",
            "until",
            "reach",
            "avoid",
            "limits"
        );
        Start = question["start"].Index(problem.States.Length);
        Maximizes = question["maximize"].Flag();
        IsReach = question.Find("reach") is not null;
        measure = question.Find("measure")?.Index(problem.ColumnCount);
        per = question.Find("per")?.Index(problem.ColumnCount);
        discount = question.Find("discount")?.Fraction();
        Horizon = question.Find("horizon")?.Index();
        goal = problem.Mark(question.Find("reach") ?? question.Find("until"));
        avoided = problem.Mark(question.Find("avoid"));
        Horizon = Horizon == 0 && goal.States[Start] ? 1 : Horizon;
        Limits = question
            .Find("limits")
            ?.List(limit =>
                (limit.Only("column", "most")["column"].Index(problem.ColumnCount), limit["most"].Fraction())
            )
            ?? [];
        needsGoal = question.Find("until") is not null && discount is null && Horizon is null;
        IsMean = !IsReach && question.Find("until") is null && discount is null && Horizon is null;
        Refutation.Unless(
            (
                IsReach
                    ? measure is null && discount is null && question.Find("until") is null
                    : question.Find("avoid") is null
            )
                && (per is null || IsMean)
                && (Limits.Length == 0 || (!IsReach && Horizon is null))
                && (discount is not { } factor || (factor.Sign >= 0 && (problem.IsContinuous || factor <= 1)))
                && !(problem.IsContinuous && Horizon is not null),
            $"The question has no meaning."
        );
    }

    public int Start { get; }

    public bool Maximizes { get; }

    public bool IsMean { get; }

    public bool IsReach { get; }

    public int? Horizon { get; }

    public (int Column, Ratio Most)[] Limits { get; }

    /// <summary>Whether the total is infinite, since no policy reaches the goal surely.</summary>
    public bool IsHopeless => needsGoal && !Priced([]).CanStopSurely()[Start];

    /// <summary>The moves, whose costs are the measure, negated if it is to be greatest, plus the priced columns.</summary>
    public Model Priced(Ratio[] prices) =>
        ModelOf(action =>
        {
            Ratio cost = measure is { } column ? action.Values[column] : 1;
            cost = Maximizes ? -cost : cost;
            return prices.Length == 0
                ? cost
                : prices
                    .Zip(Limits, (price, limit) => price * action.Values[limit.Column])
                    .Aggregate(cost, (a, b) => a + b);
        });

    public Model OfColumn(int column) => ModelOf(action => action.Values[column]);

    public (Ratio? Lower, Ratio? Upper) Bounds(Field answer, Field certificate)
    {
        Model model = Priced([]);
        var policy = new ListedPolicy(answer, model, Horizon is not null);
        Ratio upper = UpperBound(model, policy, certificate["answer"]);
        Field[] ofLimits = certificate.Find("limits")?.List(item => item) ?? [];
        Refutation.Unless(ofLimits.Length == Limits.Length, $"Each limit needs a certificate.");
        foreach (var ((column, most), ofLimit) in Limits.Zip(ofLimits))
        {
            Refutation.Unless(
                UpperBound(OfColumn(column), policy, ofLimit) <= most,
                $"The policy is not shown to keep the limit on column {column}."
            );
        }

        Ratio? lower = null;
        if (certificate.Find("optimum") is { } optimum)
        {
            Ratio[] prices = certificate.Find("prices")?.List(price => price.Fraction(), Limits.Length) ?? [];
            Refutation.Unless(prices.All(price => price.Sign >= 0), $"A price is below 0.");
            lower = prices
                .Zip(Limits, (price, limit) => price * limit.Most)
                .Aggregate(Bound(prices.Length == 0 ? model : Priced(prices), optimum), (a, b) => a - b);
        }

        return Maximizes ? (-upper, -lower) : (lower, upper);
    }

    public Ratio Bound(Model model, Field certificate) =>
        Horizon is { } steps ? LowerBound.OfHorizon(model, steps, certificate, (_, state) => model.Moves[state])
        : IsMean ? LowerBound.OfMean(model, certificate)
        : LowerBound.OfTotal(model, certificate, mustStop: !IsReach);

    private Ratio UpperBound(Model model, ListedPolicy policy, Field certificate)
    {
        if (Horizon is { } steps)
        {
            Model negated = policy.Negated(model);
            return -LowerBound.OfHorizon(negated, steps, certificate, (step, state) =>
                [negated.Moves[state][policy.ActionAt(step, state)]]
            );
        }

        Model chain = policy.Against(model);
        bool[]? takesTime = per is null ? null : chain.CanReach(move => move.Time.Sign > 0, _ => true);
        Refutation.Unless(
            takesTime is null || chain.Reached(_ => true).All(at => takesTime[at.State]),
            $"Under the policy, time may stand still for ever."
        );
        return -Bound(chain, certificate);
    }

    private Model ModelOf(Func<ListedAction, Ratio> costOf) =>
        new(
            [
                .. problem.States.Select(
                    (actions, state) => Array.ConvertAll(actions, action => MoveOf(state, action, costOf(action)))
                ),
            ],
            Start
        );

    private Move MoveOf(int state, ListedAction action, Ratio cost)
    {
        Work.Spend(200 + (32L * action.Targets.Length));
        if (goal.States[state] || avoided.States[state])
        {
            // Only the start can be here, since a transition to such a state is a stop.
            return Move.Stop(IsReach && goal.States[state] ? (Maximizes ? -1 : 1) : 0);
        }

        Ratio time = per is { } column ? action.Values[column] : 1;
        Refutation.Unless(time.Sign >= 0, $"An action of state {state} takes a negative time.");
        Ratio factor = discount ?? 1;
        if (action.Rate is { } rate)
        {
            // In continuous time the discount is one more rate, that of stopping.
            Ratio leaving = rate + (discount ?? 0);
            (cost, time, factor) = (cost / leaving, time / leaving, discount is null ? 1 : rate / leaving);
        }

        BigInteger total = action.Weights.Aggregate(Work.Plus),
            arriving = 0;
        if (IsMean)
        {
            return new Move(cost, time, action.Targets, action.Weights, total, CanStop: false);
        }

        var (targets, weights) = (new List<int>(), new List<BigInteger>());
        for (int i = 0; i < action.Targets.Length; i++)
        {
            var (target, transition) = (action.Targets[i], action.FirstTransition + i);
            if (goal.States[target] || goal.Transitions[transition])
            {
                arriving = Work.Plus(arriving, action.Weights[i]);
            }
            else if (!avoided.States[target] && !avoided.Transitions[transition] && factor.Sign > 0)
            {
                Work.Spend(Work.OfKeeping(factor.Denominator.GetBitLength()));
                targets.Add(target);
                weights.Add(Work.Times(action.Weights[i], factor.Numerator));
            }
        }

        cost = IsReach ? new Ratio(Maximizes ? -arriving : arriving, total) : cost;
        return new Move(
            cost,
            time,
            [.. targets],
            [.. weights],
            Work.Times(total, factor.Denominator),
            targets.Count < action.Targets.Length || factor < 1
        );
    }
}
